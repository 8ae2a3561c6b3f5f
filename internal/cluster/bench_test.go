package cluster_test

import (
	"slices"
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

// BenchmarkSplit runs the grid on one one-core node and on two, in turn, and reports the medians. The
// cost of a window is what each adds to half of one node's time, so it includes uneven shares of work.
func BenchmarkSplit(b *testing.B) {
	nodes := testkit.StartNodes(b, 2)
	for _, delay := range []string{"1ms", "10ms"} {
		b.Run("links="+delay, func(b *testing.B) {
			scenario := []string{testkit.Root("examples", "grid30.yaml"), "--set=topology.links.delay=" + delay}
			var alone, split []float64
			var windows, packets float64
			for b.Loop() {
				one, two := run(b, scenario, nodes[:1].Flag()), run(b, scenario, nodes.Flag())
				testkit.SameResults(b, one.dir, two.dir)
				got := testkit.Read(b, two.dir)
				alone, split = append(alone, testkit.Read(b, one.dir).Timings[0].RunSeconds), append(split, got.Timings[0].RunSeconds)
				windows, packets = float64(got.Timings[0].Windows), float64(got.Runs[0].PacketHops)
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(median(alone), "one-node-s")
			b.ReportMetric(median(split), "two-nodes-s")
			b.ReportMetric(median(alone)/median(split), "speed-up")
			b.ReportMetric((median(split)-median(alone)/2)/windows*1e6, "µs/window")
			b.ReportMetric(packets/windows, "packets/window")
		})
	}
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }
