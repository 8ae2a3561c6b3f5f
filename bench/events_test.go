//go:build linux

package bench

import (
	"os/exec"
	"slices"
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

// BenchmarkFailures lets links fail one by one, each at a time of its own, and stay down.
func BenchmarkFailures(b *testing.B) {
	failures := []string{"--shards", "1", grid30, "--set", "routing.reconverge=100ms", "--set", "events=[{link: {random: 100}, fail: {up: 3s, down: 1000d}}]"}
	var ratios []float64
	for b.Loop() {
		without, with := run(b, 1, failures[:3]...), run(b, 1, failures...)
		ratios = append(ratios, with.cpu/without.cpu)
	}
	b.ReportMetric(median(ratios), "times-the-cpu")
}

// BenchmarkRerouting gives what each of a thousand failures adds to the planning of a grid of 99,856 routers.
func BenchmarkRerouting(b *testing.B) {
	plan := func(more ...string) float64 {
		args := slices.Concat([]string{"check"}, largeGrid(316, "2s"), more)
		command := exec.CommandContext(b.Context(), today(b), args...)
		if got := testkit.Finish(b, command); got.Status != 0 {
			b.Fatal(got.Stderr)
		}
		return command.ProcessState.UserTime().Seconds()
	}
	var plain, each []float64
	for b.Loop() {
		without, with := plan(), plan("--set", "routing.reconverge=100ms", "--set", "events=[{link: {random: 1000}, fail: {up: 1s, down: 1000d}}]")
		plain, each = append(plain, 1000*without), append(each, with-without)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(plain), "ms-without")
	b.ReportMetric(median(each), "ms/failure")
}
