package acceptance

import (
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

// thesisSystems shortens an example of each system.
var thesisSystems = map[string][]string{
	"rezazad-ccndns.yaml": {"warmup=100s", "duration=200s", "routers.capacity=100", "routers.placement=ccndns", "routers.eviction={name: file, victim: random}",
		"producers.*.files.chunks=20", "clients.*.rate=0.1/s", "clients.*.chunk_rate=100/s", "topology.links.loss=0.01", "metrics.request_log=true"},
	"rezazad-sla-paths.yaml":  {"warmup=1s", "duration=2s", "routers.reservations.0={files: [1, 2], capacity: 60, at: [r0, r1, r2]}"},
	"rezazad-partitions.yaml": {"warmup=500ms", "duration=100ms", "sweep.routers.partition=[min-miss, fair]"},
	"rezazad-memory.yaml":     {"warmup=20us", "duration=50us", "routers.placement=ccndns", "clients.*.rate=4000/s", "sweep.routers.memory=[serial, parallel]"},
}

func TestTheThesisSystemsGiveTheSameBytesOnAnyShards(t *testing.T) {
	for example, sets := range thesisSystems {
		t.Run(example, func(t *testing.T) {
			path, sets := testkit.Root("examples", example), append(sets, "repeats=1")
			one := testkit.RunFile(t, path, 1, sets...)
			if one.Runs[0].FromCache == 0 {
				t.Fatal("no store was hit")
			}
			for _, shards := range []int{2, 3} {
				testkit.SameResults(t, one.Dir, testkit.RunFile(t, path, shards, sets...).Dir)
			}
		})
	}
}
