package acceptance

import (
	"os"
	"os/exec"
	"slices"
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

// arithmetic uses all that computes with more than + - * /: each law of popularity, arrivals and sizes, CUBIC, random
// events, a ring's places, and the policies with powers.
const arithmetic = `
duration: 2s
topology: {ring: 7, links: {bandwidth: 20Mbps, queue: 20, loss: 0.01}}
routers: {capacity: 30}
producers:
  - {prefix: /lognormal, at: r0, contents: 5000, payload: {name: lognormal, median: 1KB, sigma: 1}}
  - {prefix: /pareto, at: r1, contents: 500, payload: {name: pareto, min: 50B, shape: 1.2, max: 5KB}}
  - {prefix: /files, at: r2, contents: 50, files: {chunks: 8, lengths: geometric}}
clients:
  - {prefix: /lognormal, at: all, rate: 100/s, rate_skew: 0.7, popularity: {name: zipf, alpha: 0.8}}
  - {prefix: /lognormal, at: r3, rate: 200/s, popularity: {name: shot-noise, lifespan: 1s, profile: exponential}}
  - {prefix: /pareto, at: r4, rate: 20/s, popularity: {name: rounds, alpha: 0.7, c: 0.8}}
  - {prefix: /pareto, at: r5, arrivals: window, window: cubic}
  - {prefix: /files, at: r6, rate: 20/s, popularity: {name: zipf, alpha: 1}}
events: [{link: {random: 2}, fail: {up: 500ms, down: 50ms}}]
metrics: {request_log: true}
sweep:
  routers.placement: [mapc, probcache-plus, cost]
`

// studiesOfArithmetic gives the arguments of run for each.
func studiesOfArithmetic(t *testing.T) map[string][]string {
	t.Helper()
	learners := "fair"
	if os.Getenv("NDNEMU_TEST_FULL") != "" {
		learners += ", min-miss"
	}
	places := testkit.Root("topologies", "samples", "alpine.gml")
	path := testkit.File(t, "arithmetic.yaml", arithmetic)
	return map[string][]string{
		"laws":   {path},
		"places": {testkit.File(t, "places.yaml", smallSweep), "--set", "topology={file: '" + places + "'}", "--set", "producers.0.at={random: 1}", "--set", "clients.0.at=all"},
		// The learner magnifies the last bit: with math.Pow, this seed's hit ratio under fair moved by 1.5 points.
		"learner": {testkit.Root("examples", "rezazad-partitions.yaml"), "--set", "repeats=1", "--set", "seed=2", "--set", "sweep={routers.partition: [" + learners + "]}"},
	}
}

func runWith(t *testing.T, command func(args ...string) *exec.Cmd, study []string) (dir string) {
	t.Helper()
	dir = t.TempDir()
	if output := testkit.Finish(t, command(slices.Concat([]string{"run", "--out", dir}, study)...)); output.Status != 0 {
		t.Fatalf("exit status %d:\n%s", output.Status, output.Stderr)
	}
	return dir
}

func withDebug(t *testing.T, setting string) func(args ...string) *exec.Cmd {
	t.Helper()
	return func(args ...string) *exec.Cmd {
		command := testkit.Command(t, "controller", args...)
		command.Env = append(command.Env, "GODEBUG="+setting)
		return command
	}
}

func TestResultsAreTheSameWithoutFusedMultiplyAdd(t *testing.T) {
	t.Parallel()
	for name, study := range studiesOfArithmetic(t) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			testkit.SameResults(t, runWith(t, withDebug(t, ""), study), runWith(t, withDebug(t, "cpu.fma=off"), study))
		})
	}
}
