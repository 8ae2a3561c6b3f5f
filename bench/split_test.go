//go:build linux

package bench

import (
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"syscall"
	"testing"

	"github.com/ndnemu/ndnemu/internal/model/layout"
	"github.com/ndnemu/ndnemu/internal/output/results"
	"github.com/ndnemu/ndnemu/internal/testkit"
)

// onNodes is what a run took on new one-core nodes.
type onNodes struct {
	spent
	timing results.Timing
	// nodeCPU is in seconds, of all nodes. The memories are in MiB, of the largest.
	nodeCPU, peakMemory, idleMemory float64
}

// splitter builds both programs, and gives a function that runs a scenario on so many nodes.
func splitter(b *testing.B) func(nodes int, args ...string) onNodes {
	controller, node := today(b), buildCommand(b, testkit.Root(), "ndnemu-node")
	return func(count int, args ...string) (got onNodes) {
		var nodes testkit.Nodes
		var commands []*exec.Cmd
		for range count {
			command := exec.Command(node, "--listen", "127.0.0.1:0")
			command.Env = append(os.Environ(), "GOMAXPROCS=1")
			nodes, commands = append(nodes, testkit.StartNode(b, command)), append(commands, command)
		}
		got.idleMemory = peakMemory(b, nodes[0].Pid)
		got.spent = runWith(b, controller, 2, append([]string{nodes.Flag()}, args...)...)
		got.timing = got.Timings[0]
		for i, node := range nodes {
			got.peakMemory = max(got.peakMemory, peakMemory(b, node.Pid))
			if err := node.Signal(syscall.SIGTERM); err != nil {
				b.Fatal(err)
			}
			node.End()
			got.nodeCPU += (commands[i].ProcessState.UserTime() + commands[i].ProcessState.SystemTime()).Seconds()
		}
		return got
	}
}

func peakMemory(b *testing.B, process int) (mebibytes float64) {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", process))
	if err != nil {
		b.Fatal(err)
	}
	kibibytes, _ := strconv.ParseFloat(regexp.MustCompile(`VmHWM:\s*(\d+)`).FindStringSubmatch(string(status))[1], 64)
	return kibibytes / 1024
}

// BenchmarkTwoNodes has one node and two take turns.
func BenchmarkTwoNodes(b *testing.B) {
	split := splitter(b)
	for _, grid := range grids {
		b.Run(grid.name, func(b *testing.B) {
			figures := map[string][]float64{}
			for b.Loop() {
				one, two := split(1, grid.args...), split(2, grid.args...)
				testkit.SameResults(b, one.Dir, two.Dir)
				for name, value := range map[string]float64{
					"times-as-fast": one.inRuns() / two.inRuns(), "whole-times-as-fast": one.wall / two.wall, "one-node-s": one.inRuns(),
					"MiB": two.peakMemory, "times-the-memory": two.peakMemory / one.peakMemory,
					"times-the-memory-above-idle": (two.peakMemory - two.idleMemory) / (one.peakMemory - one.idleMemory),
					"µs/window":                   (two.inRuns() - one.inRuns()/2) / float64(two.timing.Windows) * 1e6,
				} {
					figures[name] = append(figures[name], value)
				}
			}
			for name, values := range figures {
				b.ReportMetric(median(values), name)
			}
			b.ReportMetric(0, "ns/op")
		})
	}
}

// BenchmarkWindow gives what a window costs a node, beyond its packets. A shorter run is taken off, which
// leaves out starting and ending.
func BenchmarkWindow(b *testing.B) {
	split := splitter(b)
	cpuOf := func(nodes int) (seconds, windows, batches float64) {
		short, long := split(nodes, grid30, "--set", "duration=4s"), split(nodes, grid30, "--set", "duration=14s")
		for i, node := range long.timing.PerNode {
			batches += float64(node.BatchesSent - short.timing.PerNode[i].BatchesSent)
		}
		return long.nodeCPU - short.nodeCPU, float64(long.timing.Windows - short.timing.Windows), batches
	}
	for _, nodes := range []int{2, 4, 8, 16} {
		b.Run(fmt.Sprint(nodes, "-nodes"), func(b *testing.B) {
			var perWindow, perBatch []float64
			for b.Loop() {
				alone, _, _ := cpuOf(1)
				seconds, windows, batches := cpuOf(nodes)
				perWindow, perBatch = append(perWindow, (seconds-alone)/windows/float64(nodes)), append(perBatch, (seconds-alone)/batches)
				b.ReportMetric(batches/windows/float64(nodes), "batches/window/node")
			}
			b.ReportMetric(median(perWindow)*1e6, "cpu-µs/window/node")
			b.ReportMetric(median(perBatch)*1e6, "cpu-µs/batch")
			b.ReportMetric(0, "ns/op")
		})
	}
}

// BenchmarkNeighbours lays large grids out on more nodes than one machine can run, for the projection.
func BenchmarkNeighbours(b *testing.B) {
	for _, side := range []int{316, 1000} {
		var sets []string
		for pair := range slices.Chunk(largeGrid(side, "2s")[1:], 2) {
			sets = append(sets, pair[1])
		}
		plan := testkit.Prepare(b, grid30, sets...).First
		for _, nodes := range []int{2, 8, 32, 128} {
			b.Run(fmt.Sprintf("%dx%d/%d-nodes", side, side, nodes), func(b *testing.B) {
				for b.Loop() {
					spread, neighbours := layout.Spread(plan, nodes), make([]float64, nodes)
					for _, cut := range spread.Cuts {
						neighbours[cut.A]++
						neighbours[cut.B]++
					}
					b.ReportMetric(slices.Max(neighbours), "most-neighbours")
					b.ReportMetric(slices.Max(spread.Loads)*spread.Window.Seconds(), "most-packets/window")
					b.ReportMetric(layout.PacketsPerWindow(spread), "all-packets/window")
				}
				b.ReportMetric(0, "ns/op")
			})
		}
	}
}
