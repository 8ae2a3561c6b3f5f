//go:build linux

package bench

import (
	"bufio"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/testkit"
)

// largeGrid has 1,000 clients at 30 requests a second.
func largeGrid(side int, duration string, more ...string) []string {
	return append([]string{
		grid30, "--set", fmt.Sprintf("topology.grid={rows: %d, columns: %d}", side, side), "--set", "clients.0.at={random: 1000}",
		"--set", "producers.0.at={random: 1}", "--set", "clients.0.rate=30/s", "--set", "clients.0.lifetime=10s", "--set", "duration=" + duration,
	}, more...)
}

var grids = []struct {
	name string
	args []string
}{
	{"30x30", []string{grid30, "--set", "duration=60s"}},
	{"316x316", largeGrid(316, "2s", "--set", "packets=null")},
}

func onShards(args []string, shards string) []string {
	return append([]string{"--shards", shards}, args...)
}

// oneCache replays 5 million requests for 100,000 numbered names, by a Zipf law of 0.8.
func oneCache(b *testing.B) []string {
	const requests, names = 5_000_000, 100_000
	// A child's peak memory is at least its parent's, so the trace is not built in memory.
	file, err := os.Create(filepath.Join(b.TempDir(), "trace.txt"))
	if err != nil {
		b.Fatal(err)
	}
	trace := bufio.NewWriter(file)
	random := rand.New(rand.NewPCG(1, 2))
	for range requests {
		fmt.Fprintln(trace, int(math.Pow(1+random.Float64()*(math.Pow(names+1, 0.2)-1), 5))*7919%names)
	}
	if err := errors.Join(trace.Flush(), file.Close()); err != nil {
		b.Fatal(err)
	}
	return []string{testkit.File(b, "trace.yaml", "{topology: {line: 1}, routers: {capacity: 10000}, producers: {prefix: /p, at: r0}, "+
		"clients: {at: r0, trace: "+file.Name()+"}}")}
}

// againstRelease has the latest release and this checkout take turns.
func againstRelease(b *testing.B, args []string) {
	release := build(b, testkit.ReleaseSource(b))
	today(b)
	var costs, speedups, memories, shares []float64
	for b.Loop() {
		before, now := runWith(b, release, 2, args...), run(b, 2, args...)
		costs, speedups = append(costs, now.perPacket()), append(speedups, before.perPacket()/now.perPacket())
		memories, shares = append(memories, now.mebibytes), append(shares, now.mebibytes/before.mebibytes)
		b.ReportMetric(now.Timings[0].SetupSeconds, "setup-s")
		b.ReportMetric(now.wall, "whole-s")
	}
	b.ReportMetric(median(costs), "cpu-ns/packet")
	b.ReportMetric(median(speedups), "times-as-fast")
	b.ReportMetric(median(memories), "MiB")
	b.ReportMetric(median(shares), "times-the-memory")
}

func BenchmarkGrid(b *testing.B) {
	for _, grid := range grids {
		b.Run(grid.name, func(b *testing.B) { againstRelease(b, onShards(grid.args, "1")) })
	}
}

func BenchmarkMillionRouters(b *testing.B) { againstRelease(b, largeGrid(1000, "5s")) }

func BenchmarkCongested(b *testing.B) {
	againstRelease(b, []string{testkit.Root("examples", "mapc-grid-congested.yaml")})
}

func BenchmarkTrace(b *testing.B) { againstRelease(b, oneCache(b)) }

// BenchmarkTwoShards also runs one shard twice at once, since two cores that slow each other down put a
// ceiling on any program.
func BenchmarkTwoShards(b *testing.B) {
	for _, grid := range grids {
		b.Run(grid.name, func(b *testing.B) {
			var speedups, ceilings []float64
			today(b)
			for b.Loop() {
				one, two := run(b, 2, onShards(grid.args, "1")...), run(b, 2, onShards(grid.args, "2")...)
				testkit.SameResults(b, one.Dir, two.Dir)
				other := testkit.Start(b, exec.Command(today(b), append([]string{"run", "--out", b.TempDir()}, onShards(grid.args, "1")...)...))
				beside := run(b, 2, onShards(grid.args, "1")...)
				other.End()
				speedups, ceilings = append(speedups, one.inRuns()/two.inRuns()), append(ceilings, 2*one.inRuns()/beside.inRuns())
			}
			b.ReportMetric(median(speedups), "times-as-fast")
			b.ReportMetric(median(ceilings), "ceiling")
		})
	}
}

func BenchmarkPolicies(b *testing.B) {
	for _, grid := range grids {
		for kind, policies := range [][]caching.Info{caching.Placements(), caching.Evictions()} {
			for _, policy := range policies {
				// Betweenness takes too long on the large grid, so cl4m refuses it. Caches in a row cannot look ahead.
				if set := []string{"placement=", "eviction="}[kind] + policy.Name; !policy.NeedsFuture && (policy.MaxRouters == 0 || grid.name == "30x30") {
					b.Run(grid.name+"/"+set, func(b *testing.B) { comparePolicy(b, onShards(grid.args, "1"), "routers."+set) })
				}
			}
		}
	}
}

func comparePolicy(b *testing.B, args []string, set string) {
	var ratios []float64
	today(b)
	for b.Loop() {
		ratios = append(ratios, run(b, 2, append([]string{"--set", set}, args...)...).perPacket()/run(b, 2, args...).perPacket())
	}
	b.ReportMetric(median(ratios), "times-lce-lru")
}

// BenchmarkNFD compares whole runs, since NFD also sends more packets.
func BenchmarkNFD(b *testing.B) {
	var ratios []float64
	args := onShards([]string{grid30}, "1")
	today(b)
	for b.Loop() {
		ratios = append(ratios, run(b, 2, append([]string{"--set", "routers.forwarder=nfd"}, args...)...).cpu/run(b, 2, args...).cpu)
	}
	b.ReportMetric(median(ratios), "times-simple")
}
