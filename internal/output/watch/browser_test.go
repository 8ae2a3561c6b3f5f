package watch_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
	"github.com/ndnemu/ndnemu/internal/testkit/browser"
)

// The colours of a full store, and of what is down.
const full, red = 0x440154, 0xD7191C

const hostile = "<img src=x onerror=injected=1>"

func checkSafety(t *testing.T, page *browser.Page, address string) {
	t.Helper()
	if browser.Value[bool](page, `"injected" in window || document.images.length > 0`) {
		t.Error("a name became markup")
	}
	for _, asked := range page.Requests {
		if asked != address && !strings.HasPrefix(asked, address+"events?") {
			t.Errorf("the page asked for %s", asked)
		}
	}
	if len(page.Requests) < 2 {
		t.Errorf("the browser tells only of %v", page.Requests)
	}
}

func TestLivePageInChromium(t *testing.T) {
	page := browser.Start(t)
	net := testkit.File(t, "net.gml", fmt.Sprintf(`graph [ node [ id 0 label "r0" x 0 y 0 ] node [ id 1 label %q x 1 y 0 ] node [ id 2 label "r2" x 2 y 0 ]
		node [ id 3 label "r3" x 3 y 0 ] edge [ source 0 target 1 ] edge [ source 1 target 2 ] edge [ source 2 target 3 ] ]`, hostile))
	// The first run is short, the second has a queue that outgrows the memory, and the third goes on.
	file := testkit.File(t, "live.yaml", strings.Replace(endless, "{line: {routers: 3}}", fmt.Sprintf("{file: %q}", net), 1)+fmt.Sprintf(`
events: [{at: 100ms, link: [r2, r3], state: down}]
sweep:
  case:
    - {label: %q, duration: 1s}
    - {label: flood, clients.0.rate: 20000/s, clients.0.popularity: uniform, producers.0.contents: 1e8, topology.links: {bandwidth: 1Mbps, queue: 1e9}}
    - {label: long, routers.placement: lce}`, hostile))
	process, address := start(t, "run", file, "--watch", "--memory", "48MiB", "--jobs", "1", "--shards", "1")
	page.Open(address)
	page.AwaitText("#status", "1 of 3 runs finished · 1 given up")
	page.AwaitText("#rows", `case flood, seed 1\s+Given up: .*48 MiB[^]*case `+hostile+`, seed 1\s+\d+\.\d\d\s`)
	page.AwaitText("#shown", "case long, seed 1, at [1-9]")
	page.Await(fmt.Sprintf(`document.getElementById("shown").innerText !== %q`, page.Text("#shown")))
	page.AwaitText("#nodes", `this machine\s+1 run\s.*[1-9].* packet-hops/s · \d+ MiB of 48 MiB`)
	page.Do(`document.querySelector("[value=occupancy]").click()`)
	page.AwaitText(".map p", `Mean of 3 routers: 100%\. 1 link down`)
	page.CheckWidths("live", "body")

	interrupt(t, process)
	page.AwaitText("#ending", "The command has ended: interrupted with 1 of 3 runs finished")
	if page.Pixels(full) < 100 || page.Pixels(red) == 0 || !strings.Contains(page.Text("#rows"), hostile) {
		t.Error("the page has not kept its rows, and its map of full stores and a link that is down")
	}
	page.Do(`const canvas = document.querySelector("canvas"), box = canvas.getBoundingClientRect();
		canvas.dispatchEvent(new PointerEvent("pointermove", {clientX: box.left + 26 + (box.width - 52) / 3, clientY: box.top + box.height / 2}))`)
	page.AwaitText(".map p", "^"+hostile+": 100% full")
	checkSafety(t, page, address)
}

func TestLivePageOfAClusterInChromium(t *testing.T) {
	page, nodes := browser.Start(t), testkit.StartNodes(t, 2)
	file := testkit.File(t, "grid.yaml", endless+`
events: [{at: 0s, link: {random: 15}, state: down}, {at: 0s, router: r100, state: down}]
routing: {reconverge: 0s}
sweep: {routers.placement: [lce, none]}`)
	process, address := start(t, "run", "--watch", "127.0.0.1:0", file, nodes.Flag(), "--set", "topology={grid: {rows: 30, columns: 30}}",
		"--set", "clients.0.at={random: 60}", "--set", "clients.0.rate=20/s", "--set", "producers.0.at=[r465]")
	page.Open(address)
	page.AwaitText("#nodes", `(127\.0\.0\.1:\d+\s+1 run\s+1 core · [1-9].* packet-hops/s · \d+ MiB.*\s*){2}`)
	page.Do(`document.querySelector("[value=occupancy]").click()`)
	for _, c := range []struct{ placement, occupancy string }{{"none", "0"}, {"lce", `(100|9\d\.?\d?)`}} {
		page.Do(fmt.Sprintf(`const choice = document.getElementById("choice");
			[...choice.options].find(option => option.text.includes(%q)).selected = true;
			choice.dispatchEvent(new Event("change"))`, c.placement))
		page.AwaitText("#shown", "placement "+c.placement)
		page.AwaitText(".map p", `Mean of \d\d\d routers: `+c.occupancy+`%\. 1 router and 15 links down`)
	}
	page.Do(`document.querySelector("[value=load]").click()`)
	page.CheckWidths("live-cluster", "body")

	if err := nodes[1].Kill(); err != nil {
		t.Fatal(err)
	}
	if page.AwaitText("#nodes .trouble", nodes[1].Address+`\s+lost`); !strings.Contains(page.Text("#nodes li:not(.trouble)"), nodes[0].Address) {
		t.Errorf("the node that lives is not shown so: %s", page.Text("#nodes"))
	}
	page.CheckWidths("live-lost", "body")
	if err := process.Kill(); err != nil {
		t.Fatal(err)
	}
	page.AwaitText("#ending", "does not answer")
	checkSafety(t, page, address)
}
