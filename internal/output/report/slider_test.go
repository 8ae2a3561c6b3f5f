package report_test

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/output/report"
	"github.com/ndnemu/ndnemu/internal/testkit"
	"github.com/ndnemu/ndnemu/internal/testkit/browser"
)

// The colours of an empty store, a full one, and what is down.
const empty, full, red = 0xFDE725, 0x440154, 0xD7191C

// pointAt moves the pointer over the first map, at a share of its width and halfway down.
const pointAt = `const canvas = document.querySelector("canvas"), box = canvas.getBoundingClientRect();
	canvas.dispatchEvent(new PointerEvent("pointermove", {clientX: box.left + 26 + %v * (box.width - 52), clientY: box.top + box.height / 2}))`

func TestSliderInChromium(t *testing.T) {
	const hostile = "</script><img src=x onerror=injected=1>"
	net := testkit.File(t, "net.gml", fmt.Sprintf(`graph [ node [ id 0 label "r0" x 0 y 0 ] node [ id 1 label %q x 1 y 0 ] node [ id 2 label "r2" x 2 y 0 ]
		edge [ source 0 target 1 ] edge [ source 1 target 2 ] ]`, hostile))
	r := testkit.Run(t, line+fmt.Sprintf(`sweep: {routers.placement: [lce, lcd]}
events:
  - {at: 3s, router: %q, state: down}
  - {at: 3500ms, router: %[1]q, state: up}
  - {at: 4s, link: [%[1]q, r2], state: down}
  - {at: 4200ms, link: [%[1]q, r2], state: up}`, hostile), fmt.Sprintf("topology={file: %q}", net), "clients.0.arrivals=constant", "clients.0.lifetime=100ms")
	address := "file://" + pageOf(t, r.Dir).Path
	page := browser.Start(t)
	page.Open(address)
	at := func(key string, code, times int, now, caption string) {
		t.Helper()
		for range times {
			page.Press(key, code)
		}
		if got := page.Text("#slider-now") + ": " + page.Text(".map p"); got != now+": "+caption {
			t.Errorf("the slider says %q, want %q and %q", got, now, caption)
		}
	}
	page.Do(`document.getElementById("slider-time").focus()`)
	at("End", 35, 1, "6 s", "Mean of 3 routers: 100%.")
	if page.Pixels(full) < 100 || page.Pixels(red) > 0 {
		t.Error("the last map does not show full stores with nothing down")
	}
	if at("Home", 36, 1, "0 s", "Nothing is stored."); page.Pixels(full) > 0 {
		t.Error("the first map shows a full store")
	}
	at("ArrowRight", 39, 20, "2 s (warm-up)", "Mean of 3 routers: 100%.")
	at("ArrowRight", 39, 10, "3 s", "Mean of 3 routers: 100%.")
	if at("ArrowRight", 39, 1, "3.1 s", "Mean of 3 routers: 66.7%. 1 router down."); page.Pixels(red) == 0 || page.Pixels(empty) == 0 {
		t.Error("the map does not show the router down and empty")
	}
	page.CheckWidths("slider", "#slider")
	if at("ArrowRight", 39, 10, "4.1 s", "Mean of 3 routers: 100%. 1 link down."); page.Pixels(red) == 0 {
		t.Error("the map does not show the link down")
	}
	page.Do(fmt.Sprintf(pointAt, 0.5))
	page.AwaitText(".map p", "^"+hostile+": 100% full")

	// The first router's values are those of the file.
	page.Do(fmt.Sprintf(pointAt, 0))
	rows := r.Table(0, "router_timeseries.csv")
	row := rows[slices.IndexFunc(rows, func(row testkit.Row) bool { return row["time_s"] == "1" && row["router"] == "r0" })]
	at("ArrowLeft", 37, 31, "1 s (warm-up)", fmt.Sprintf("r0: 100%% full, %v%% hits, 400 Interests a second.", 100*row.Number("hits")/40))
	before := page.Pixels(full)
	if page.Do(`document.querySelector("[value=hits]").click()`); page.Pixels(full) >= before || !strings.Contains(page.Text(".key"), "Look-ups that hit") {
		t.Error("choosing the hit rate does not change the map")
	}
	page.Do(`document.getElementById("slider-play").click()`)
	page.AwaitText("#slider-now", `^(1\.|[2-6])`)

	if browser.Value[bool](page, `"injected" in window || document.images.length > 0`) || !slices.Equal(page.Requests, []string{address}) {
		t.Errorf("a name became markup, or the page asked for more than itself: %v", page.Requests)
	}
	const shown = `["#slider", "#figure-map-load"].map(id => document.querySelector(id).checkVisibility())`
	if page.Print(); !slices.Equal(browser.Value[[]bool](page, shown), []bool{false, true}) {
		t.Error("a printed page does not have the fixed maps alone")
	}
}

func TestSliderOfALargeNetwork(t *testing.T) {
	r := testkit.Run(t, line+"events: [{at: 100ms, link: {random: 20}, state: down}]", "topology={grid: {rows: 60, columns: 60}}",
		"clients.0.at=all", "clients.0.rate=5/s", "clients.0.lifetime=200ms", "clients.0.retries=0", "warmup=0s", "duration=200ms", "producers.0.at=[r1830]", "routers.capacity=5")
	with := pageOf(t, r.Dir)
	page := browser.Start(t)
	page.Open("file://" + with.Path)
	if page.AwaitText("#slider", `(?:Each cell pools)[^]*Mean of [12],\d+ cells: .* 20 links down`); page.Pixels(red) == 0 {
		t.Error("the map does not show the links that are down")
	}
	page.CheckWidths("slider-large", "#slider")
	page.DisableScripts()
	page.Open("file://" + with.Path + "?again")
	if text := page.Text("#network"); strings.Contains(text, "Move the slider") || !strings.Contains(text, "With JavaScript") {
		t.Errorf("without scripts the page says %.300q", text)
	}

	file := r.RunFile(r.Runs[0].ID, "router_timeseries.csv")
	if err := os.WriteFile(file, []byte(strings.Replace(testkit.Text(t, file), "\n0.02,", "\n0.09,", 1)), 0o666); err != nil {
		t.Fatal(err)
	}
	if err := report.Write(r.Dir); !badinput.Is(err) || !strings.Contains(err.Error(), "router_timeseries.csv: is not in order") {
		t.Errorf("rows out of order give %v", err)
	}
	// The folders of the first release have no such file, and do not list it.
	list := r.RunFile(r.Runs[0].ID, "tables.json")
	unlisted := strings.Replace(testkit.Text(t, list), "router_timeseries", "other", 1)
	if err := errors.Join(os.Remove(file), os.WriteFile(list, []byte(unlisted), 0o666)); err != nil {
		t.Fatal(err)
	}
	without := pageOf(t, r.Dir)
	if added := len(with.html) - len(without.html); strings.Contains(without.html, "<script") || without.figure("map-load") != with.figure("map-load") || added > 250_000 {
		t.Errorf("a folder without the samples has a script or other maps, or the slider adds too much: %d bytes", added)
	}
}
