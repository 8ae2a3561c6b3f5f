package cluster_test

import (
	"fmt"
	"io"
	"math"
	"net/http"
	"strconv"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

// scrape gives the metrics by name and labels.
func scrape(t *testing.T, url string) map[string]float64 {
	t.Helper()
	client := http.Client{Transport: &http.Transport{DisableKeepAlives: true, DisableCompression: true}}
	response, err := client.Get(url)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	if err != nil {
		t.Fatal(err)
	}
	values := map[string]float64{}
	for line := range strings.Lines(string(text)) {
		if fields := strings.Fields(line); len(fields) == 2 {
			values[fields[0]], _ = strconv.ParseFloat(fields[1], 64)
		}
	}
	return values
}

// footprint is the least that a node holds over some scrapes, which leaves out the scrapes' own garbage.
type footprint struct{ goroutines, heap, files float64 }

func measure(t *testing.T, url string) footprint {
	least := footprint{math.Inf(1), math.Inf(1), math.Inf(1)}
	for range 15 {
		now := scrape(t, url)
		least = footprint{min(least.goroutines, now["go_goroutines"]), min(least.heap, now["go_memstats_heap_alloc_bytes"]), min(least.files, now["process_open_fds"])}
	}
	return least
}

func TestNodesDoNotGrowFromRunToRun(t *testing.T) {
	t.Parallel()
	nodes := testkit.Nodes{nodeWith(t, "GOGC", "10", "--metrics-listen=127.0.0.1:0"), testkit.StartNodes(t, 1)[0]}
	url := nodes[0].Await(`url=(\S+)`)[1]
	idle := measure(t, url)
	// The plan is large, so that keeping one shows. Its actors are few, since Proto.Actor's registry makes
	// each of its 32,768 small maps at first use, which would pass for a leak until all are there.
	scenario := []string{testkit.File(t, "small.yaml", fmt.Sprintf(`
topology: {grid: {rows: 30, columns: 30}, links: {delay: 20ms}}
producers: [{prefix: /a, at: r0}]
clients: [{at: r1, rate: 100/s, trace: {file: %q}}]
`, testkit.File(t, "trace.txt", strings.Repeat("a\nb\nc\nd\ne\n", 2))))}
	const warmUp, controllers, repeats = 5, 3, 30
	run(t, scenario, nodes.Flag(), "--split", fmt.Sprint("--set=repeats=", warmUp))
	warm := measure(t, url)
	for range controllers {
		run(t, scenario, nodes.Flag(), "--split", fmt.Sprint("--set=repeats=", repeats))
	}
	// That is under 5 kB a run, less than a plan or a connection takes.
	const slack = 400 << 10
	testkit.Eventually(t, func() (bool, string) {
		now := measure(t, url)
		return now.goroutines <= idle.goroutines && now.files <= idle.files && now.heap <= warm.heap+slack,
			fmt.Sprintf("the node holds %+v; it held %+v when new and %+v after its first runs", now, idle, warm)
	})
	if counted := scrape(t, url)[`ndnemu_runs_total{outcome="finished"}`]; counted != warmUp+controllers*repeats || idle.goroutines == 0 || warm.heap == 0 {
		t.Errorf("the node counts %v runs, and held %+v", counted, warm)
	}
}

func TestTheControllerSeesTheCountsOfARunUnderWay(t *testing.T) {
	t.Parallel()
	gate := newGate(t)
	nodes := gate.nodes(t, 2)
	c := start(t, grid("--set=clients.0.rate=2000/s"), nodes.Flag(), "--metrics-listen=127.0.0.1:0")
	url := c.Await(`url=(\S+)`)[1]
	gate.await(t, c, nodes)
	testkit.Eventually(t, func() (bool, string) {
		now := scrape(t, url)
		return now[`ndnemu_packets_total{eviction="lru",placement="probe",policy="probe/lru"}`] > 0, fmt.Sprint("no packet is counted: ", now)
	})
}
