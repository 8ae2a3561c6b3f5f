//go:build linux

package bench

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"syscall"
	"testing"
	"time"

	"github.com/ndnemu/ndnemu/internal/research/stress"
	"github.com/ndnemu/ndnemu/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

var grid30 = testkit.Root("examples", "grid30.yaml")

// spent is what one `ndnemu run` took, result files and report included.
type spent struct {
	wall, cpu, mebibytes float64
	testkit.Results
}

// build compiles the command of a source tree as users do, which is with its profile if it has one.
func build(b *testing.B, source string) string { return buildCommand(b, source, "ndnemu") }

func buildCommand(b *testing.B, source, name string) string {
	program := filepath.Join(b.TempDir(), name)
	command := exec.CommandContext(b.Context(), "go", "build", "-buildvcs=false", "-trimpath", "-o", program, "./cmd/"+name)
	if command.Dir = source; testkit.Finish(b, command).Status != 0 {
		b.Fatalf("%s does not build", source)
	}
	return program
}

// run takes this checkout's program.
func run(b *testing.B, cores int, args ...string) spent { return runWith(b, today(b), cores, args...) }

var programs = map[*testing.B]string{}

func today(b *testing.B) string {
	if programs[b] == "" {
		programs[b] = build(b, testkit.Root())
	}
	return programs[b]
}

func runWith(b *testing.B, program string, cores int, args ...string) spent {
	out := b.TempDir()
	command := exec.CommandContext(b.Context(), program, append([]string{"run", "--out", out}, args...)...)
	command.Env = append(os.Environ(), fmt.Sprint("GOMAXPROCS=", cores))
	began := time.Now()
	if got := testkit.Finish(b, command); got.Status != 0 {
		b.Fatal(got.Stderr)
	}
	state := command.ProcessState
	b.ReportMetric(0, "ns/op")
	return spent{time.Since(began).Seconds(), (state.UserTime() + state.SystemTime()).Seconds(), float64(state.SysUsage().(*syscall.Rusage).Maxrss) / 1024, testkit.Read(b, out)}
}

func (s spent) inRuns() (seconds float64) {
	for _, timing := range s.Timings {
		seconds += timing.RunSeconds
	}
	return seconds
}

// perPacket is the nanoseconds of CPU time for each packet delivered, measured or not.
func (s spent) perPacket() float64 {
	var packets int64
	for _, timing := range s.Timings {
		for _, node := range timing.PerNode {
			packets += node.Packets
		}
	}
	return 1e9 * s.cpu / float64(packets)
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

func BenchmarkMainExample(b *testing.B) {
	for b.Loop() {
		got := run(b, 2, testkit.Root("examples", "mapc-grid.yaml"))
		b.ReportMetric(got.wall, "s")
		b.ReportMetric(got.mebibytes, "MiB")
	}
}

func BenchmarkSweep(b *testing.B) {
	sweep := []string{grid30, "--set", "repeats=2", "--set", "sweep={routers.placement: [lce, prob, lcd]}"}
	var alone, speedups, ofRuns []float64
	for b.Loop() {
		one, two := run(b, 1, sweep...), run(b, 2, sweep...)
		testkit.SameResults(b, one.Dir, two.Dir)
		alone, speedups = append(alone, one.wall), append(speedups, one.wall/two.wall)
		ofRuns = append(ofRuns, one.inRuns()/two.inRuns())
	}
	b.ReportMetric(median(alone), "1-core-s")
	b.ReportMetric(median(speedups), "2-cores-speedup")
	// Two cores that slow each other down put a ceiling on any program.
	b.ReportMetric(2*median(ofRuns), "ceiling")
}

// BenchmarkBusyMachine runs two controllers at once, each of which takes itself to have both cores.
func BenchmarkBusyMachine(b *testing.B) {
	pair := func(args ...string) spent {
		other := exec.CommandContext(b.Context(), today(b), append([]string{"run", "--out", b.TempDir()}, args...)...)
		if err := other.Start(); err != nil {
			b.Fatal(err)
		}
		got := run(b, 2, args...)
		if err := other.Wait(); err != nil {
			b.Fatal(err)
		}
		return got
	}
	var walls, cpus []float64
	for b.Loop() {
		one, two := pair(grid30, "--shards", "1"), pair(grid30)
		walls, cpus = append(walls, two.wall/one.wall), append(cpus, two.cpu/one.cpu)
	}
	b.ReportMetric(median(walls), "default-shards-times-the-time")
	b.ReportMetric(median(cpus), "default-shards-times-the-cpu")
}

func compareWithGrid30(b *testing.B, set string) {
	var ratios []float64
	for b.Loop() {
		usual, changed := run(b, 2, grid30, "--shards", "1"), run(b, 2, grid30, "--shards", "1", "--set", set)
		ratios = append(ratios, changed.Timings[0].RunSeconds/usual.Timings[0].RunSeconds)
		b.ReportMetric(usual.mebibytes, "usual-MiB")
		b.ReportMetric(changed.mebibytes, "MiB")
	}
	b.ReportMetric(median(ratios), "times-the-time")
}

func BenchmarkDuration(b *testing.B)  { compareWithGrid30(b, "duration=200s") }
func BenchmarkCatalogue(b *testing.B) { compareWithGrid30(b, "producers.0.contents=100000000") }

func BenchmarkStress(b *testing.B) {
	for b.Loop() {
		out := b.TempDir()
		if got := testkit.Controller(b, "run", grid30, "--out", out, "--clock", "realtime", "--set", "clients.0.rate=900/s"); got.Status != 0 {
			b.Fatal(got.Stderr)
		}
		late := testkit.Read(b, out).Timings[0].Realtime.LateMillis
		b.ReportMetric(late.P50, "3x-median-late-ms")
		b.ReportMetric(late.P99, "3x-p99-late-ms")
		var findings []stress.Finding
		if err := json.Unmarshal([]byte(testkit.Controller(b, "stress", grid30, "--json").Stdout), &findings); err != nil || findings[0].Sustained == nil {
			b.Fatalf("no load was sustained: %v", err)
		}
		b.ReportMetric(findings[0].Sustained.Load, "sustained-load")
		b.ReportMetric(0, "ns/op")
	}
}
