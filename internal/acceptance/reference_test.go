package acceptance

import (
	"math"
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

// cheHitRatio is Che's approximation for one LRU cache under Zipf requests.
func cheHitRatio(contents int, alpha, capacity float64) float64 {
	shares, total := make([]float64, contents), 0.0
	for i := range shares {
		shares[i] = math.Pow(float64(i+1), -alpha)
		total += shares[i]
	}
	var hitRatio float64
	for low, high := 0.0, 1e9; high-low > 1e-6; {
		lifetime, occupancy := (low+high)/2, 0.0
		hitRatio = 0
		for _, share := range shares {
			present := 1 - math.Exp(-share/total*lifetime)
			occupancy, hitRatio = occupancy+present, hitRatio+share/total*present
		}
		if occupancy < capacity {
			low = lifetime
		} else {
			high = lifetime
		}
	}
	return hitRatio
}

func TestOneLRUCacheAgreesWithChe(t *testing.T) {
	got := testkit.Run(t, `
warmup: 10s
duration: 200s
topology: {line: {routers: 1}}
producers: [{prefix: /p, at: r0, contents: 2000}]
clients: [{prefix: /p, at: r0, rate: 1000/s}]
sweep: {clients.0.popularity.alpha: [0.6, 1.0], routers.capacity: [50, 500]}`)
	for i, c := range [][2]float64{{0.6, 50}, {0.6, 500}, {1, 50}, {1, 500}} {
		testkit.Near(t, got.Runs[i].ID+" hit ratio", got.Runs[i].HitRatio, cheHitRatio(2000, c[0], c[1]), 0.005)
	}
}

// The figures were measured with ndnSIM 2.8. The bounds are those that the README and docs/validation.md state.
func TestGridAgreesWithNdnSIM(t *testing.T) {
	got := testkit.RunFile(t, testkit.Root("examples", "grid30.yaml"), 1)
	run, between := got.Runs[0], 0.0
	for _, link := range got.Table(0, "links.csv") {
		if link["kind"] == "network" {
			between += link.Number("interests") + link.Number("data")
		}
	}
	t.Logf("mean delay %.2f ms; %.1f%% reach the producer; %.0f hops between routers", run.DelayMillis.Mean, 100*float64(run.ProducerInterests)/float64(run.Requests), between)
	testkit.Near(t, "mean delay", run.DelayMillis.Mean, 30.5, 0.02*30.5)
	testkit.Near(t, "share at the producer", float64(run.ProducerInterests)/float64(run.Requests), 0.849, 0.01)
	testkit.Near(t, "hops between routers", between, 5.44e6, 0.02*5.44e6)
}
