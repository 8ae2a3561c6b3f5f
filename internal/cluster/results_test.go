package cluster_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/testkit"
)

func TestGridSplitOverThreeNodesWithTLS(t *testing.T) {
	t.Parallel()
	tls := "--tls=" + certificates(t)
	nodes := testkit.StartNodes(t, 3, tls)
	// With no load after the measured time, every packet that is delivered is a measured one.
	scenario := grid("--set=topology.links.delay=1ms", "--set=clients.0.stop=500ms")
	for _, shards := range []string{"--shards=0", "--shards=2"} {
		got := run(t, scenario, nodes.Flag(), tls, shards).ends(t, 0, "will be slow", "run it on one machine").sameAsLocal(t, scenario)
		timing, packets := got.Timings[0], int64(0)
		for i, node := range timing.PerNode {
			if packets += node.Packets; node.Node != nodes[i].Address || node.Entities == 0 || node.PacketsCrossedNodes == 0 || node.WaitingSeconds == 0 {
				t.Errorf("node %d has no share in the run: %+v", i, node)
			}
		}
		if timing.Nodes != 3 || packets != got.Runs[0].PacketHops || int64(len(got.Table(0, "requests.csv"))) != got.Runs[0].Requests {
			t.Errorf("%d nodes delivered %d of %d packets, or the log lacks requests", timing.Nodes, packets, got.Runs[0].PacketHops)
		}
	}
	run(t, grid("--set=topology.links.delay=10ms"), nodes.Flag(), tls).neverSays(t, "will be slow")
}

// spread runs a sweep side by side and split, and holds both against a local run.
func spread(t *testing.T, nodes testkit.Nodes, scenario ...string) {
	t.Helper()
	sideBySide, split := run(t, scenario, nodes.Flag()), run(t, scenario, nodes.Flag(), "--split")
	testkit.SameResults(t, sideBySide.dir, split.dir)
	used, timings := map[string]bool{}, sideBySide.sameAsLocal(t, scenario).Timings
	for i, timing := range testkit.Read(t, split.dir).Timings {
		if used[timings[i].PerNode[0].Node] = true; timings[i].Nodes != 1 || timing.Nodes != len(nodes) {
			t.Errorf("run %s was on %d nodes, and with --split on %d", timing.ID, timings[i].Nodes, timing.Nodes)
		}
	}
	if len(used) < 2 {
		t.Errorf("only %v made runs", used)
	}
}

func TestEveryPolicyGivesTheSameBytesOnNodes(t *testing.T) {
	t.Parallel()
	nodes := testkit.StartNodes(t, 3)
	for key, policies := range map[string][]caching.Info{"placement": caching.Placements(), "eviction": caching.Evictions(), "strategy": forwarding.Strategies()} {
		var names []string
		for _, policy := range policies {
			if !policy.NeedsFuture { // it is refused behind another cache
				names = append(names, policy.Name)
			}
		}
		spread(t, nodes, testkit.File(t, "policies.yaml", fmt.Sprintf(`
duration: 500ms
topology: {grid: {rows: 5, columns: 5}, links: {delay: 10ms, bandwidth: 10Mbps, loss: 0.01}}
routers: {capacity: 10}
producers: [{prefix: /a, at: [r0, r14], contents: 100, hold: split}]
clients: [{at: {random: 8}, rate: 300/s, private_share: 0.1, lifetime: 200ms}, {name: few, at: {random: 3}, rate: 30/s}]
sweep: {routers.%s: [%s]}
`, key, strings.Join(names, ", "))))
	}
}

func TestNacksFreshnessAndWindowsCrossNodes(t *testing.T) {
	t.Parallel()
	spread(t, testkit.StartNodes(t, 2), testkit.File(t, "nfd.yaml", `
duration: 1s
topology: {grid: {rows: 3, columns: 3}, links: {delay: 10ms, bandwidth: 2Mbps}}
routing: {next_hops: all}
routers: {forwarder: nfd, capacity: 10, pit_size: 200}
producers: [{prefix: /a, at: r8, contents: 500, freshness: 50ms}]
clients: [{at: [r0, r2], rate: 300/s, must_be_fresh: true, unanswered_share: 0.1, lifetime: 500ms, retries: 1}, {at: r3, rate: 300/s, retries: 0, lifetime: 200ms},
  {at: r1, window: {name: cubic, max: 20}, retransmit_after: adaptive, retries: 1, lifetime: 200ms}]
sweep: {routers.strategy: [best-route, multicast, asf]}
`))
}

func TestRandomEventsGiveTheSameBytesOnTwoNodes(t *testing.T) {
	t.Parallel()
	var ways []string
	for seed, way := range []string{"strategy: best-route", "strategy: nearest-replica", "strategy: hash-multicast", "forwarder: nfd, strategy: multicast", "forwarder: nfd, strategy: asf"} {
		// Each window is a round of messages between the nodes, and is no longer than the least delay.
		events := strings.ReplaceAll(testkit.RandomEvents(rand.New(rand.NewPCG(uint64(seed), 4))), "100us", "500us")
		ways = append(ways, fmt.Sprintf("{label: way%d, routers: {capacity: 10, %s}, events: %s}", seed, way, events))
	}
	ways = append(ways, "{label: stepped, routers: {capacity: 10}, steppable: true, stopped_at: 250ms, events: "+testkit.RandomEvents(rand.New(rand.NewPCG(9, 4)))+"}")
	scenario := []string{testkit.File(t, "events.yaml", `
duration: 400ms
topology: {barabasi_albert: 20, links: {delay: 3ms, bandwidth: 10Mbps}, access_links: {delay: 1ms}}
routing: {next_hops: all, reconverge: 15ms}
producers: [{name: origin, prefix: /a, at: {random: 2}, contents: 50, hold: split}]
clients: [{at: {random: 6}, rate: 300/s, lifetime: 60ms, retransmit_after: 25ms, retries: 2}]
sweep: {way: [`+strings.Join(ways, ", ")+`]}`)}
	split := run(t, scenario, testkit.StartNodes(t, 2).Flag(), "--split")
	split.sameAsLocal(t, scenario)
	for _, timing := range testkit.Read(t, split.dir).Timings {
		if timing.PerNode[0].PacketsCrossedNodes == 0 {
			t.Errorf("no packet of run %s left the first node", timing.ID)
		}
	}
}

func TestTopologyAndTraceComeFromTheController(t *testing.T) {
	t.Parallel()
	// Long names make the topology take several chunks, and the trace more than a gRPC message may hold.
	var edges, requests strings.Builder
	padding := strings.Repeat("x", 150)
	for i := 1; i < 4000; i++ {
		fmt.Fprintf(&edges, "n%s%d n%s%d\n", padding, i/20, padding, i)
	}
	for i := range 30000 {
		fmt.Fprintf(&requests, "%s-%d\n", padding, i%28000)
	}
	scratch := t.TempDir()
	nodes := testkit.Nodes{nodeWith(t, "TMPDIR", scratch), nodeWith(t, "TMPDIR", scratch), nodeWith(t, "TMPDIR", scratch)}
	spread(t, nodes, testkit.File(t, "files.yaml", fmt.Sprintf(`
repeats: 2
metrics: {request_log: true}
topology: {file: %q, links: {delay: 20ms}}
producers: [{prefix: /a, at: {random: 1}}]
clients: [{at: {random: 6}, rate: 5000/s, trace: {file: %q}}]
`, testkit.File(t, "edges.txt", edges.String()), testkit.File(t, "requests.txt", requests.String()))))
	spread(t, nodes, testkit.Root("examples", "trace-replay.yaml"))
	spread(t, nodes, testkit.File(t, "sizes.yaml", fmt.Sprintf(`
repeats: 2
topology: {tree: {fanout: 2, depth: 3}}
routers: {capacity: 100B, placement: edge, eviction: belady}
producers: [{prefix: /a, at: r0}]
clients: [{at: leaves, rate: 5/s, trace: {file: %q, size_column: bytes}}]
`, testkit.File(t, "sized.csv", "name,bytes\n"+strings.Repeat("a,30\nb,50\nc,45\nd,7\ne,101\n", 20)))))
	spread(t, nodes, testkit.File(t, "budget.yaml", fmt.Sprintf(`
duration: {requests: 500}
topology: {tree: {fanout: 2, depth: 3}}
routers: {budget: {total: 50%%, spread: betweenness}}
producers: [{prefix: /a, at: r0, contents: 50}]
clients:
  - {at: leaves, rate: 5/s, trace: %q}
  - {at: leaves, rate: 50/s, rate_skew: 1, popularity: {name: shot-noise, lifespan: 1s}}
repeats: 2
`, testkit.File(t, "names.txt", strings.Repeat("a\nb\nc\n", 20)))))
	testkit.Eventually(t, func() (bool, string) {
		left, err := os.ReadDir(scratch)
		return err == nil && len(left) == 0, fmt.Sprint("the nodes left files: ", left, err)
	})
}

func TestANodeWithSeveralCoresTakesSeveralRuns(t *testing.T) {
	t.Parallel()
	gate := newGate(t)
	command := testkit.NodeCommand(t)
	command.Env = append(command.Env, "GOMAXPROCS=3", gateVariable+"="+string(gate))
	node := testkit.Nodes{testkit.StartNode(t, command)}
	sweep := start(t, grid("--set=repeats=4"), node.Flag())
	node[0].Await(`(?s)(run started.*){3}`)
	if gate.await(t, sweep, node); strings.Count(node[0].Log(), "run started") != 3 {
		t.Errorf("three cores have more than three runs:\n%s", node[0].Log())
	}
	gate.open(t)
	sweep.ends(t, 0)
	if alone := testkit.Read(t, run(t, grid(), node.Flag()).dir).Timings[0]; alone.Shards != 3 {
		t.Errorf("a single run has %d shards on three cores", alone.Shards)
	}
}

// It is not parallel, so that the other tests cannot make it late.
func TestRealTimeOverNodesAgreesWithVirtualTime(t *testing.T) {
	scenario := []string{testkit.File(t, "slow.yaml", `
repeats: 2
duration: 2s
topology: {line: {routers: 6}}
routers: {capacity: 2000}
producers: [{prefix: /a, at: r5, contents: 2000}]
clients: [{at: [r0, r1], rate: 200/s, popularity: uniform, lifetime: 30s}]
`)}
	virtual := testkit.Read(t, run(t, scenario).dir)
	got := testkit.Read(t, run(t, scenario, "--clock=realtime", testkit.StartNodes(t, 2).Flag()).dir)
	for i, timing := range got.Timings {
		if timing.Nodes != 2 || timing.Realtime == nil || timing.RunSeconds < 1.9 || timing.PerNode[0].PacketsCrossedNodes == 0 {
			t.Fatalf("run %s was not split in real time: %+v", timing.ID, timing)
		}
		// Lateness changes only which requests for one content overlap, and few do within 50 ms.
		if late := timing.Realtime; late.LateMillis.P99 > 50 || late.ShedRequests+late.ShedPackets > 0 {
			t.Logf("the host fell far behind in run %s, so its hit ratio is not compared: %+v", timing.ID, late)
			continue
		}
		testkit.Near(t, "the hit ratio", got.Runs[i].HitRatio, virtual.Runs[i].HitRatio, 0.01)
	}
}

func TestProfilesComeFromEveryNode(t *testing.T) {
	t.Parallel()
	nodes := testkit.StartNodes(t, 2)
	got := run(t, grid(), nodes.Flag(), "--profile")
	got.sameAsLocal(t, grid())
	got.neverSays(t, "missing")
	for _, node := range nodes {
		for _, kind := range []string{"cpu", "heap"} {
			testkit.Text(t, filepath.Join(got.dir, "profiles", strings.ReplaceAll(node.Address, ":", "_")+".1."+kind+".pprof"))
		}
	}
}
