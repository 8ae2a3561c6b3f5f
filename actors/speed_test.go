//go:build unix

package actors

import (
	"slices"
	"syscall"
	"testing"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/model/plan"
)

// cost is the nanoseconds that one packet-hop took.
type cost struct{ cpu, wall float64 }

func processTime() time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		panic(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// compare takes the contenders in turn, so that noise hits them alike, and gives their median costs.
func compare(b *testing.B, contenders ...func() int64) []cost {
	cpu, wall := make([][]float64, len(contenders)), make([][]float64, len(contenders))
	for b.Loop() {
		for i, run := range contenders {
			began, used := time.Now(), processTime()
			packets := float64(run())
			cpu[i], wall[i] = append(cpu[i], float64(processTime()-used)/packets), append(wall[i], float64(time.Since(began))/packets)
		}
	}
	b.ReportMetric(0, "ns/op")
	median := func(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }
	costs := make([]cost, len(contenders))
	for i := range costs {
		costs[i] = cost{median(cpu[i]), median(wall[i])}
	}
	return costs
}

func withActors(b *testing.B, p *plan.Plan, shards int) func() int64 {
	return func() int64 {
		_, usage, err := Run(b.Context(), p, onShards(shards))
		if err != nil {
			b.Fatal(err)
		}
		return usage.Packets
	}
}

func BenchmarkOneShard(b *testing.B) {
	b.ReportMetric(1e3/compare(b, withActors(b, gridPlan(b), 1))[0].cpu, "Mhops/cpu-s")
}

func BenchmarkShards(b *testing.B) {
	p := gridPlan(b)
	costs := compare(b, withActors(b, p, 1), withActors(b, p, 2), withActors(b, p, 8))
	b.ReportMetric(1e3/costs[0].wall, "1-shard-Mhops/s")
	b.ReportMetric(costs[0].wall/costs[1].wall, "2-shards-speedup")
	b.ReportMetric(costs[0].wall/costs[2].wall, "8-shards-speedup")
	b.ReportMetric(costs[2].cpu/costs[0].cpu, "8-shards-times-the-cpu")
}

func BenchmarkPolicies(b *testing.B) {
	for kind, policies := range [][]caching.Info{caching.Placements(), caching.Evictions()} {
		for _, policy := range policies {
			if key := []string{"placement", "eviction"}[kind]; policy.Name != faultyName {
				b.Run(key+"="+policy.Name, func(b *testing.B) {
					costs := compare(b, withActors(b, gridPlan(b), 1), withActors(b, gridPlan(b, "routers."+key+"="+policy.Name), 1))
					b.ReportMetric(costs[0].cpu, "lce-lru-ns/hop")
					b.ReportMetric(costs[1].cpu/costs[0].cpu, "times-the-cost")
				})
			}
		}
	}
}
