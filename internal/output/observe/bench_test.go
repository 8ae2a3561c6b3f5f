package observe_test

import (
	"slices"
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

// BenchmarkProfilingCost gives the CPU time of a whole controller process with each flag over that with
// none. The ratios are medians over rounds whose order rotates; off/off shows the noise.
func BenchmarkProfilingCost(b *testing.B) {
	variants := []struct {
		name  string
		flags []string
	}{
		{"base", nil},
		{"off", nil},
		{"profile", []string{"--profile"}},
		{"pyroscope", []string{"--pyroscope", newReceiver(b).URL}},
	}
	ratios := make([][]float64, len(variants))
	for round := 0; b.Loop(); round++ {
		seconds := make([]float64, len(variants))
		for turn := range variants {
			i := (round + turn) % len(variants)
			args := []string{"run", testkit.Root("examples", "grid30.yaml"), "--out", b.TempDir(), "--shards", "1", "--set", "warmup=0s", "--set", "duration=20s"}
			command := testkit.Command(b, "controller", append(args, variants[i].flags...)...)
			if output := testkit.Finish(b, command); output.Status != 0 {
				b.Fatal(output.Stderr)
			}
			seconds[i] = (command.ProcessState.UserTime() + command.ProcessState.SystemTime()).Seconds()
		}
		for i := range variants {
			ratios[i] = append(ratios[i], seconds[i]/seconds[0])
		}
	}
	for i := 1; i < len(variants); i++ {
		slices.Sort(ratios[i])
		b.ReportMetric(ratios[i][len(ratios[i])/2], variants[i].name+"/off")
	}
}
