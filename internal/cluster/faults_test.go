//go:build unix

package cluster_test

import (
	"fmt"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

func signal(t *testing.T, process *testkit.Process, signal syscall.Signal) {
	t.Helper()
	if err := process.Signal(signal); err != nil {
		t.Fatal(err)
	}
}

// victim is a node that is reached only through proxies.
type victim struct {
	*testkit.Node
	control, packets *proxy
}

func TestARunOutlivesTheLossOfANode(t *testing.T) {
	t.Parallel()
	for name, fault := range map[string]struct {
		strike func(*testing.T, victim)
		said   string // of the node's address
	}{
		"killed":  {func(t *testing.T, v victim) { signal(t, v.Process, syscall.SIGKILL) }, "lost node %s: "},
		"stopped": {func(t *testing.T, v victim) { signal(t, v.Process, syscall.SIGTERM) }, "lost node %s: it was told to stop"},
		"frozen":  {func(t *testing.T, v victim) { signal(t, v.Process, syscall.SIGSTOP) }, "lost node %s: it was silent"},
		"cut off": {func(_ *testing.T, v victim) {
			v.control.cut.Store(true)
			v.packets.cut.Store(true)
		}, "lost node %s: it was silent"},
		"cut off from its peers": {func(_ *testing.T, v victim) { v.packets.cut.Store(true) }, "node %s is set aside for 20s: packets do not get from"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			gate, v := newGate(t), victim{control: newProxy(t), packets: newProxy(t)}
			v.Node = gate.nodes(t, 1, "--packet-advertise", v.packets.address())[0]
			v.control.serve(t, v.Address)
			v.packets.serve(t, v.PacketAddress)
			v.Address = v.control.address()
			nodes := slices.Insert(gate.nodes(t, 2), 1, v.Node)
			// At this rate, part of the request log has reached the controller and must be forgotten.
			scenario := grid("--set=clients.0.rate=3000/s", "--set=duration=350ms", "--set=producers.0.contents=200")
			if name == "killed" {
				// So have some steps.
				scenario = append(scenario, "--follow=/prefix/1")
			}
			c := start(t, scenario, nodes.Flag())
			gate.await(t, c, nodes)
			struck := time.Now()
			fault.strike(t, v)
			if name == "stopped" {
				c.Await("lost node")
			}
			gate.open(t)
			if c.Await(fmt.Sprintf(fault.said, v.Address)); time.Since(struck) > 15*time.Second {
				t.Errorf("the loss was noticed after %v", time.Since(struck))
			}
			c.ends(t, 0, "repeating run 001-seed1 on "+nodes[0].Address+", "+nodes[2].Address)
			if timing := c.sameAsLocal(t, scenario).Timings[0]; timing.Nodes != 2 || strings.Count(c.Log(), "lost node")+strings.Count(c.Log(), "set aside") != 1 {
				t.Errorf("the run ended on %d nodes:\n%s", timing.Nodes, c.Log())
			}
			if name == "stopped" && v.End().Status != 0 {
				t.Errorf("SIGTERM is no clean exit:\n%s", v.Log())
			}
		})
	}
}

func TestANodeThatPeersNeverReachIsLeftOut(t *testing.T) {
	t.Parallel()
	firewall := listen(t)
	nodes := slices.Concat(testkit.StartNodes(t, 1, "--packet-advertise", firewall.Addr().String()), testkit.StartNodes(t, 2))
	run(t, grid(), nodes.Flag()).ends(t, 0, "node "+nodes[0].Address+" is set aside", "check firewalls").sameAsLocal(t, grid())
}

func TestASweepOutlivesTheLossOfANode(t *testing.T) {
	t.Parallel()
	gate, scenario := newGate(t), grid("--set=repeats=4")
	nodes := gate.nodes(t, 3)
	c := start(t, scenario, nodes.Flag())
	gate.await(t, c, nodes[:1])
	signal(t, nodes[0].Process, syscall.SIGKILL)
	gate.open(t)
	if c.ends(t, 0, "lost node "+nodes[0].Address).sameAsLocal(t, scenario); strings.Count(c.Log(), "repeating") != 1 {
		t.Errorf("just the run of the lost node should be repeated:\n%s", c.Log())
	}
}

func TestWithNoNodeLeftTheFinishedRunsAreKept(t *testing.T) {
	t.Parallel()
	scenario := probeSecond(t)
	gate := newGate(t)
	nodes := gate.nodes(t, 2)
	first := start(t, scenario, nodes.Flag(), "--split", "--wait=2s")
	gate.await(t, first, nodes)
	for _, node := range nodes {
		signal(t, node.Process, syscall.SIGKILL)
	}
	first.ends(t, 1, "no node is left, and none came within 2s", nodes[0].Address+": connection refused", "1 of 2 runs are finished and kept")
	run(t, scenario, testkit.StartNodes(t, 1).Flag(), "--out", first.dir).ends(t, 0, "1 of 2 runs are finished already")
	first.sameAsLocal(t, scenario)
}

func TestNodesFreeTheRunOfAControllerThatIsGone(t *testing.T) {
	t.Parallel()
	for name, fault := range map[string]syscall.Signal{"killed": syscall.SIGKILL, "frozen": syscall.SIGSTOP, "interrupted": syscall.SIGINT} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			gate := newGate(t)
			nodes := gate.nodes(t, 2)
			first := start(t, grid("--set=duration=1h", "--set=metrics.request_log=false"), nodes.Flag())
			gate.await(t, first, nodes)
			start(t, grid(), nodes.Flag(), "--wait=0s").ends(t, 1, nodes[0].Address+": busy with controller", "gave up")
			signal(t, first.Process, fault)
			successor := start(t, grid(), nodes.Flag(), "--wait=2m")
			nodes[0].Await("msg=free")
			gate.open(t)
			for _, node := range nodes {
				node.Await("run cancelled")
			}
			successor.ends(t, 0).sameAsLocal(t, grid())
		})
	}
}

func TestAPolicyThatPanicsFailsTheRunAndNotTheNode(t *testing.T) {
	t.Parallel()
	nodes := testkit.Nodes{testkit.StartNodes(t, 1)[0], nodeWith(t, variantVariable, "panicking")}
	c := start(t, grid(), nodes.Flag()).ends(t, 1, "node "+nodes[1].Address, "the probe is broken", "main_test.go:")
	c.neverSays(t, "repeating")
	c.neverSays(t, "lost node")
	run(t, grid("--set=routers.placement=lce"), nodes.Flag())
}
