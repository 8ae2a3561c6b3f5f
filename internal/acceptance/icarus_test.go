package acceptance

import (
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

// Icarus has no PIT. One request a second over links of a microsecond leaves ours idle. Some policies
// have not converged at these lengths, so the durations are part of the figures.
var icarusScenarios = map[string]string{
	"single": `
warmup: 100000s
duration: 200000s
topology: {line: {routers: 1}, links: {delay: 1us}}
routers: {capacity: 100}
producers: [{prefix: /p, at: r0, contents: 1000}]
clients: [{prefix: /p, at: r0, rate: 1/s, popularity: {name: zipf, alpha: 0.8}}]`,
	"line5": `
warmup: 100000s
duration: 200000s
topology: {line: {routers: 5}, links: {delay: 1us}}
routers: {capacity: 50}
producers: [{prefix: /p, at: r4, contents: 1000}]
clients: [{prefix: /p, at: r0, rate: 1/s, popularity: {name: zipf, alpha: 0.8}}]`,
	"tree7": `
warmup: 12500s
duration: 25000s
topology: {tree: {fanout: 2, depth: 3}, links: {delay: 1us}}
routers: {capacity: 25}
producers: [{prefix: /p, at: root, contents: 1000}]
clients: [{prefix: /p, at: leaves, per_router: 2, rate: 1/s, popularity: {name: zipf, alpha: 1}}]`,
}

// The figures were measured with Icarus 0.8.1, as means of three seeds. The bounds are those that the
// README and docs/validation.md state.
func TestPoliciesAgreeWithIcarus(t *testing.T) {
	for _, c := range []struct {
		scenario, placement, eviction string
		hitRatio, hops                float64
	}{
		{"single", "lce", "lru", 0.3791, 1.621},
		{"single", "lce", "fifo", 0.3353, 1.665},
		{"single", "lce", "random", 0.3352, 1.665},
		{"single", "lce", "lfu", 0.47, 1.53},
		{"single", "lce", "climb", 0.5122, 1.488},
		{"single", "lce", "slru", 0.4381, 1.562},
		{"single", "lce", "perfect-lfu", 0.5229, 1.477},
		{"line5", "lce", "lru", 0.2746, 4.64},
		{"line5", "lcd", "lru", 0.5217, 3.741},
		{"line5", "{name: prob, p: 0.2}", "lru", 0.4853, 3.94},
		{"line5", "{name: prob, p: 0.5}", "lru", 0.3847, 4.263},
		{"line5", "probcache-plus", "lru", 0.5444, 3.779},
		{"line5", "random-choice", "lru", 0.5081, 3.904},
		{"line5", "edge", "lru", 0.2631, 4.685},
		{"tree7", "lce", "lru", 0.4235, 2.834},
		{"tree7", "lcd", "lru", 0.5417, 2.475},
		{"tree7", "{name: prob, p: 0.2}", "lru", 0.5074, 2.622},
		{"tree7", "{name: prob, p: 0.5}", "lru", 0.4667, 2.731},
		{"tree7", "probcache-plus", "lru", 0.5562, 2.59},
		{"tree7", "random-choice", "lru", 0.4981, 2.65},
		{"tree7", "edge", "lru", 0.3515, 2.946},
		{"tree7", "cl4m", "lru", 0.5077, 2.515},
	} {
		t.Run(c.scenario+" "+c.placement+" "+c.eviction, func(t *testing.T) {
			t.Parallel()
			run := testkit.Run(t, icarusScenarios[c.scenario], "routers.placement="+c.placement, "routers.eviction="+c.eviction).Runs[0]
			t.Logf("hit ratio %.4f (Icarus %+.4f), hops %.3f (Icarus %+.3f)", run.HitRatio, c.hitRatio-run.HitRatio, run.MeanHops, c.hops-run.MeanHops)
			testkit.Near(t, "hit ratio", run.HitRatio, c.hitRatio, 0.003)
			testkit.Near(t, "mean hops", run.MeanHops, c.hops, 0.01)
		})
	}
}
