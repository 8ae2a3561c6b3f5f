//go:build unix

package cluster_test

import (
	"context"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/ndnemu/ndnemu/internal/cluster/locate"
	"github.com/ndnemu/ndnemu/internal/cluster/remote"
	"github.com/ndnemu/ndnemu/internal/testkit"
)

// line is the arguments of a small run that passes the gate.
func line(t testing.TB, more ...string) []string {
	return append([]string{testkit.File(t, "line.yaml", `
duration: 1s
topology: {line: {routers: 6}, links: {delay: 10ms}}
routers: {placement: probe, capacity: 10}
producers: [{prefix: /a, at: r5, contents: 1000}]
clients: [{at: r0, rate: 100/s}]
`)}, more...)
}

// behindProxy starts a node at the address of a proxy, in place of any node that was there.
func behindProxy(t *testing.T, front *proxy, variables ...string) *testkit.Node {
	t.Helper()
	command := testkit.NodeCommand(t)
	command.Env = append(command.Env, variables...)
	node := testkit.StartNode(t, command)
	front.serve(t, node.Address)
	node.Address = front.address()
	return node
}

func (g gate) variable() string { return gateVariable + "=" + string(g) }

// nodesUsed gives the addresses that made a part of some run.
func nodesUsed(results testkit.Results) map[string]bool {
	used := map[string]bool{}
	for _, timing := range results.Timings {
		for _, node := range timing.PerNode {
			used[node.Node] = true
		}
	}
	return used
}

func TestANodeThatStartsLateGetsWork(t *testing.T) {
	t.Parallel()
	for _, way := range []string{"--split=false", "--split"} {
		t.Run(way, func(t *testing.T) {
			t.Parallel()
			gate, late, unfit, scenario := newGate(t), newProxy(t), newProxy(t), line(t, "--set=repeats=3")
			first := gate.nodes(t, 1)
			late.serve(t, closedPort)
			unfit.serve(t, closedPort)
			c := start(t, scenario, first.Flag()+","+late.address()+","+unfit.address(), "--min-nodes=1", way)
			gate.await(t, c, first)
			second := behindProxy(t, late)
			behindProxy(t, unfit, variantVariable+"=edited")
			c.Await("node " + late.address() + " has joined")
			c.Await("node " + unfit.address() + ` is set aside: its placement policy "probe" gives other counts`)
			if way != "--split" {
				second.Await("run finished")
			}
			gate.open(t)
			used := nodesUsed(c.ends(t, 0).sameAsLocal(t, scenario))
			if !used[late.address()] || used[unfit.address()] || strings.Count(c.Log(), unfit.address()) != 2 {
				t.Errorf("the runs were on %v, and the controller should name the unfit node at the start and once more:\n%s", used, c.Log())
			}
		})
	}
}

func TestANewAddressBehindANameGetsWork(t *testing.T) {
	t.Parallel()
	_, port, _ := net.SplitHostPort(testkit.StartNodes(t, 1)[0].Address)
	startOnSecondLoopback(t, port)
	var grown atomic.Bool
	service := &locate.List{Entries: []string{"nodes.test:" + port}, Lookup: func(context.Context, string) ([]string, error) {
		if grown.Load() {
			return []string{"127.0.0.1", "127.0.0.2"}, nil
		}
		return []string{"127.0.0.1"}, nil
	}}
	nodes := must(remote.Connect(t.Context(), remote.Options{Source: service, Wait: 2 * time.Minute}))
	defer nodes.Close()
	if nodes.Expect(10); nodes.Lanes() != 1 {
		t.Errorf("one node gives %d lanes", nodes.Lanes())
	}
	grown.Store(true)
	testkit.Eventually(t, func() (bool, string) { return nodes.Lanes() == 2, "the second address is not used" })
}

// However often nodes are told to stop or lose their connections, that is not held against the run.
func TestTheControllerWaitsForNodesThatRestartAndBlamesNoRun(t *testing.T) {
	t.Parallel()
	gate, front, scenario := newGate(t), newProxy(t), line(t)
	node := behindProxy(t, front, gate.variable())
	c := start(t, scenario, "--nodes", front.address(), "--wait=2m", "--profile")
	for range 2 {
		node.Await(atTheGate)
		signal(t, node.Process, syscall.SIGTERM)
		c.Await("no node is left; waiting up to")
		node = behindProxy(t, front, gate.variable())
	}
	for attempt := 1; attempt <= 2; attempt++ {
		node.Await(fmt.Sprintf("(?s)(run started.*){%d}", attempt))
		front.hangUp()
	}
	node.Await("(?s)(run started.*){3}")
	gate.open(t)
	c.ends(t, 0, "it was told to stop", "has joined", "is back", "what it captured before it left is lost").sameAsLocal(t, scenario)
	if profiles, _ := filepath.Glob(filepath.Join(c.dir, "profiles", "127.0.0.1_*.cpu.pprof")); len(profiles) != 1 {
		t.Errorf("the last node's profiles are %v", profiles)
	}
}

func TestAControllerThatWasAwayConnectsAgain(t *testing.T) {
	t.Parallel()
	for _, how := range []string{"suspended", "cut off"} {
		t.Run(how, func(t *testing.T) {
			t.Parallel()
			gate, fronts, scenario := newGate(t), []*proxy{newProxy(t), newProxy(t)}, line(t)
			nodes := testkit.Nodes{behindProxy(t, fronts[0], gate.variable()), behindProxy(t, fronts[1], gate.variable())}
			c := start(t, scenario, nodes.Flag(), "--wait=2m")
			if gate.await(t, c, nodes); how == "suspended" {
				signal(t, c.Process, syscall.SIGSTOP)
			}
			for _, front := range fronts {
				front.cut.Store(how == "cut off")
			}
			for i, node := range nodes {
				node.Await("msg=free")
				fronts[i].cut.Store(false)
			}
			signal(t, c.Process, syscall.SIGCONT)
			gate.open(t)
			if timing := c.ends(t, 0, "is back; it has been running all along").sameAsLocal(t, scenario).Timings[0]; timing.Nodes != 2 {
				t.Errorf("the run was repeated on %d nodes:\n%s", timing.Nodes, c.Log())
			}
			if how == "suspended" {
				c.ends(t, 0, "this controller was suspended for").neverSays(t, "lost node")
			}
		})
	}
}

func TestARunThatKillsTwoNodesIsGivenUpAndThoseBesideItAreNot(t *testing.T) {
	t.Parallel()
	gate := newGate(t)
	var nodes testkit.Nodes
	for range 3 {
		command := testkit.NodeCommand(t, "--shards=2")
		command.Env = append(command.Env, gate.variable(), variantVariable+"=lethal")
		nodes = append(nodes, testkit.StartNode(t, command))
	}
	scenario := line(t)
	sweep := testkit.File(t, "sweep.yaml", testkit.Text(t, scenario[0])+fmt.Sprintf("sweep: {routers.capacity: [%d, 1, 2, 3, 4, 5]}", lethalCapacity))
	c := start(t, []string{sweep}, nodes.Flag())
	for _, node := range nodes {
		node.Await("(?s)(run started.*){2}")
	}
	gate.open(t)
	c.ends(t, 1, "2 nodes died while they made it", "The likely cause is lack of memory", "give the nodes more memory")
	living := slices.DeleteFunc(nodes, func(node *testkit.Node) bool { return !node.Running() })
	if got := testkit.Read(t, c.dir); len(got.Runs) != 5 || got.Missing != 1 || len(living) != 1 {
		t.Errorf("%d runs are finished and %d nodes live:\n%s", len(got.Runs), len(living), c.Log())
	}
}

func TestARunThatANodeStopsForMemoryIsRepeatedWhereItFits(t *testing.T) {
	t.Parallel()
	scenario := line(t, "--set=repeats=2", "--set=clients.0.rate=10000/s")
	greedy := func(flags ...string) *testkit.Node { return nodeWith(t, variantVariable, "greedy", flags...) }
	small, large := greedy("--memory=100MiB"), greedy("--memory=220MiB", "--shards=2")
	start(t, scenario, "--nodes", small.Address).ends(t, 1, "node "+small.Address+": out of memory").neverSays(t, "repeating")
	run(t, scenario, "--nodes", large.Address).ends(t, 0, "alone, since the runs side by side took too much memory").sameAsLocal(t, scenario)
	run(t, scenario, testkit.Nodes{small, large}.Flag()).ends(t, 0, "on "+large.Address+", since it is too large for "+small.Address)
}

func TestASplitRunIsNotBlamedForTwoKills(t *testing.T) {
	t.Parallel()
	gate, scenario := newGate(t), line(t)
	nodes := gate.nodes(t, 4)
	c := start(t, scenario, nodes.Flag())
	for kills := range 2 {
		nodes[3].Await(fmt.Sprintf("(?s)(run started.*){%d}", kills+1))
		signal(t, nodes[kills].Process, syscall.SIGKILL)
	}
	nodes[3].Await("(?s)(run started.*){3}")
	gate.open(t)
	c.ends(t, 0).sameAsLocal(t, scenario)
}

// traced is the arguments of a sweep whose trace has so many names of 150 bytes.
func traced(t *testing.T, names int) []string {
	var requests strings.Builder
	for i := range names {
		fmt.Fprintf(&requests, "%0150d\n", i)
	}
	return []string{testkit.File(t, "traced.yaml", fmt.Sprintf(`
repeats: 2
topology: {line: {routers: 2}}
producers: [{prefix: /a, at: r1}]
clients: [{at: r0, rate: 5000/s, trace: {file: %q}}]
`, testkit.File(t, "requests.txt", requests.String())))}
}

func TestANodeWithAFullDiskIsSetAside(t *testing.T) {
	t.Parallel()
	command, scenario := testkit.NodeCommand(t), traced(t, 1000)
	command.Path, command.Args = must(exec.LookPath("sh")), append([]string{"sh", "-c", `ulimit -f 8 && exec "$@"`, "sh"}, command.Args...)
	nodes := testkit.Nodes{testkit.StartNode(t, command), testkit.StartNodes(t, 1)[0]}
	c := run(t, scenario, nodes.Flag()).ends(t, 0, "node "+nodes[0].Address+" is set aside for 20s: it cannot store a trace", "TMPDIR")
	if used := nodesUsed(c.sameAsLocal(t, scenario)); used[nodes[0].Address] || !nodes[0].Running() {
		t.Errorf("the runs were on %v:\n%s", used, nodes[0].Log())
	}
}

// The upload fits in gRPC's window, so all of it is queued ahead of the heartbeats, for longer than the silence that ends a claim.
func TestASlowUploadLosesNoNode(t *testing.T) {
	t.Parallel()
	front, scenario := newProxy(t), traced(t, 16000)
	front.bytesPerSecond = 250_000
	behindProxy(t, front)
	began := time.Now()
	run(t, scenario, "--nodes", front.address()).neverSays(t, "lost node")
	if took := time.Since(began); took < 9*time.Second {
		t.Errorf("the upload took only %v, which shows nothing", took)
	}
}

func TestTheInputsOfAKilledNodeAreCleared(t *testing.T) {
	t.Parallel()
	front, temporary := newProxy(t), t.TempDir()
	front.bytesPerSecond = 100_000
	node := behindProxy(t, front, "TMPDIR="+temporary)
	start(t, traced(t, 16000), "--nodes", front.address(), "--wait=0s")
	traces := func() []string { return must(filepath.Glob(filepath.Join(temporary, "*", "trace"))) }
	testkit.Eventually(t, func() (bool, string) { return len(traces()) > 0, "no upload begins" })
	signal(t, node.Process, syscall.SIGKILL)
	if node.End(); len(traces()) == 0 {
		t.Fatal("the killed node left nothing to clear")
	}
	nodeWith(t, "TMPDIR", temporary)
	if left := must(os.ReadDir(temporary)); len(left) > 0 {
		t.Errorf("the next node leaves %v", left)
	}
}
