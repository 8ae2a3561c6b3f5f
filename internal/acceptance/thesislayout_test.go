package acceptance

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

// thesisSystems shortens an example of each system.
var thesisSystems = map[string]struct {
	plotted string
	sets    []string
}{
	"rezazad-ccndns.yaml": {"Skip fraction", []string{
		"warmup=2s", "duration=3s", "routers.capacity=100", "routers.placement=ccndns", "routers.eviction={name: file, victim: random}",
		"producers.*.files.chunks=20", "clients.*.rate=5/s", "clients.*.chunk_rate=50/s", "topology.links.loss=0.01", "metrics.request_log=true",
	}},
	"rezazad-sla-paths.yaml": {"Hops to reserved files", []string{
		"warmup=1s", "duration=2s", "topology.links.delay=2ms", "routers.reservations.0={files: [1, 2], capacity: 60, at: [r0, r1, r2]}",
	}},
	"rezazad-partitions.yaml": {"equation 5.1", []string{
		"warmup=400ms", "duration=100ms", "topology.links.delay=2ms", "routers.partition={name: min-miss, epochs: 4}",
		"routers.overrides={at: [x2, y1], partition: {name: fair, epochs: 4}}",
	}},
	"rezazad-memory.yaml": {"Saturates at", []string{
		"warmup=20us", "duration=50us", "topology.links.delay=1us", "routers.placement=ccndns", "routers.memory=parallel", "sweep.clients.*.rate=[2000/s, 9000/s]",
	}},
}

func TestTheThesisSystemsGiveTheSameBytesOnAnyLayout(t *testing.T) {
	t.Parallel()
	nodes := testkit.StartNodes(t, 2)
	for example, system := range thesisSystems {
		t.Run(example, func(t *testing.T) {
			path, sets := testkit.Root("examples", example), append([]string{"repeats=1"}, system.sets...)
			one := testkit.RunFile(t, path, 1, sets...)
			if one.Runs[0].FromCache == 0 {
				t.Fatal("no store was hit")
			}
			for _, shards := range []int{2, 3} {
				testkit.SameResults(t, one.Dir, testkit.RunFile(t, path, shards, sets...).Dir)
			}
			split := t.TempDir()
			args := []string{"run", path, "--out", split, nodes.Flag(), "--split"}
			for _, set := range sets {
				args = append(args, "--set", set)
			}
			if out := testkit.Controller(t, args...); out.Status != 0 {
				t.Fatal(out.Stderr)
			}
			testkit.SameResults(t, one.Dir, split)
			if timing := testkit.Read(t, split).Timings[0]; timing.Nodes != 2 {
				t.Errorf("the run was on %d nodes", timing.Nodes)
			}
			if page := testkit.Text(t, filepath.Join(split, "report.html")); !strings.Contains(page, system.plotted) {
				t.Errorf("the report has no plot of %q", system.plotted)
			}
		})
	}
}
