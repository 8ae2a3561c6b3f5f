package acceptance

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/output/results"
	"github.com/ndnemu/ndnemu/internal/testkit"
)

func oneShardEach(nodes int) []int { return slices.Repeat([]int{1}, nodes) }

func TestResultsDoNotDependOnTheNodes(t *testing.T) {
	t.Parallel()
	for seed := range uint64(12) {
		random := rand.New(rand.NewPCG(seed, 7))
		text, shards := randomScenario(random), oneShardEach(2+int(seed))
		for node := range shards {
			shards[node] += random.IntN(3) / 2
		}
		path := testkit.File(t, "random.yaml", text)
		if testkit.SameResults(t, testkit.RunFile(t, path, 1).Dir, testkit.RunSplit(t, path, shards).Dir); t.Failed() {
			t.Fatalf("seed %d on %v:%s", seed, shards, text)
		}
	}
}

const busyLine = `
duration: 3s
topology: {line: 60, links: {delay: 1ms}}
routers: {capacity: 0}
producers: [{prefix: /p, at: r0, contents: 100000}]
clients: [{at: r59, rate: 500/s, popularity: uniform}]
`

// splitLine also checks the results against those of one shard.
func splitLine(t *testing.T, shards []int, sets ...string) results.Timing {
	t.Helper()
	path := testkit.File(t, "line.yaml", busyLine)
	split := testkit.RunSplit(t, path, shards, sets...)
	testkit.SameResults(t, testkit.RunFile(t, path, 1, sets...).Dir, split.Dir)
	return split.Timings[0]
}

func TestAWindowCostsMessagesToNeighboursOnly(t *testing.T) {
	t.Parallel()
	for _, nodes := range []int{4, 28} {
		// The difference leaves out what starting and ending a run costs.
		short, long := splitLine(t, oneShardEach(nodes), "duration=1s"), splitLine(t, oneShardEach(nodes))
		for i, node := range long.PerNode {
			each := float64(node.BatchesSent-short.PerNode[i].BatchesSent) / float64(long.Windows-short.Windows)
			if node.Neighbours > 2 || each < 0.5 || each > float64(node.Neighbours)+0.1 {
				t.Errorf("of %d nodes, one has %d neighbours and sends %.2f batches a window", nodes, node.Neighbours, each)
			}
		}
	}
}

func TestNodesThatShareOnlyALongLinkSwapSeldom(t *testing.T) {
	t.Parallel()
	// The long link is a little off the middle, where an even cut would fall.
	var edges []string
	for from := range 59 {
		edges = append(edges, fmt.Sprintf("{between: [r%d, r%d], delay: %s}", from, from+1, map[bool]string{false: "1ms", true: "20ms"}[from == 30]))
	}
	timing := splitLine(t, []int{2, 2}, "topology={edges: ["+strings.Join(edges, ", ")+"]}")
	if each := float64(timing.PerNode[0].BatchesSent) / float64(timing.Windows); timing.WindowMillis != 1 || each < 0.05 || each > 0.2 {
		t.Errorf("windows of %v ms cost a node %.2f batches each", timing.WindowMillis, each)
	}
}

func TestNodesSkipIdleTime(t *testing.T) {
	t.Parallel()
	// Each of the 20 requests keeps the line busy for 120 windows, of the 100 million that the run would hold.
	timing := splitLine(t, oneShardEach(10), "duration=100000s", "clients.0.rate=0.0002/s", "clients.0.arrivals=constant")
	if timing.Windows > 20*250 {
		t.Errorf("the run took %d windows", timing.Windows)
	}
}
