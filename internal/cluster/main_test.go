package cluster_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/testkit"
)

func TestMain(m *testing.M) {
	// These tests mostly wait for time-outs, so more run at once than there are cores.
	if err := flag.Set("test.parallel", "8"); err != nil {
		panic(err)
	}
	testkit.Main(m)
}

// A node's variables say what its policy "probe" does.
const (
	// variantVariable makes the policy "absent", "reworked", "choosy", "panicking", "edited" (it keeps other
	// packets), "slow" (so that faults meet runs under way), "greedy" (each run takes greedyBytes) or
	// "lethal" (it kills its process, in a store of lethalCapacity).
	variantVariable = "TEST_VARIANT"
	// gateVariable names a file. Until that exists the policy holds a run in the middle, so that a test can
	// strike at a known point however busy the machine is.
	gateVariable   = "TEST_GATE"
	atTheGate      = "waiting at the gate"
	lethalCapacity = 13
	greedyBytes    = 120 << 20
	// routersOfASample tells the short run by which policies are compared, in which the probe plays no tricks.
	routersOfASample = 8
)

// probe keeps everything, like lce.
type probe struct {
	*caching.Router
	variant string
	ballast []byte
}

func init() {
	info := caching.Info{Name: "probe", Summary: "for tests"}
	switch os.Getenv(variantVariable) {
	case "absent":
		return
	case "reworked":
		info.Params = []caching.Param{{Name: "depth", Default: "2"}}
	case "choosy":
		info.MaxRouters = 10
	}
	caching.RegisterPlacement(info, func(router *caching.Router, _ caching.Args) caching.Placement {
		return &probe{Router: router, variant: os.Getenv(variantVariable)}
	})
}

var passGate = sync.OnceFunc(func() {
	if os.Getenv(variantVariable) == "panicking" {
		panic("the probe is broken")
	}
	if gate := os.Getenv(gateVariable); gate != "" {
		fmt.Fprintln(os.Stderr, atTheGate)
		for _, err := os.Stat(gate); err != nil; _, err = os.Stat(gate) {
			time.Sleep(20 * time.Millisecond)
		}
	}
})

func (p *probe) Keep(*caching.Packet) bool {
	if p.State.Now() > 300*time.Millisecond && p.Network.Routers() != routersOfASample {
		passGate()
		if p.variant == "greedy" && p.Index == 0 && p.ballast == nil {
			p.ballast = make([]byte, greedyBytes)
			time.Sleep(time.Second) // so that runs side by side hold theirs at the same time
		}
		if p.variant == "slow" {
			time.Sleep(time.Millisecond)
		}
		if p.variant == "lethal" && p.Capacity == lethalCapacity {
			_ = must(os.FindProcess(os.Getpid())).Kill() // as the kernel does when memory runs out
		}
	}
	return p.variant != "edited" || p.Index != 1
}

// grid is the arguments of a short run on the 900 routers, with the request log.
func grid(more ...string) []string {
	return slices.Concat([]string{
		testkit.Root("examples", "grid30.yaml"), "--set=duration=500ms", "--set=topology.links.delay=4ms",
		"--set=routers.placement=probe", "--set=metrics.request_log=true",
	}, more)
}

// probeSecond is the arguments of a small sweep in which only the second run uses the probe.
func probeSecond(t testing.TB) []string {
	return []string{testkit.File(t, "two.yaml", `
duration: 1s
topology: {line: {routers: 6}, links: {delay: 10ms}}
producers: [{prefix: /a, at: r5, contents: 1000}]
clients: [{at: r0, rate: 100/s}]
sweep: {routers.placement: [lcd, probe]}
`)}
}

// controller is an `ndnemu run` with its result folder.
type controller struct {
	*testkit.Process
	dir string
}

func start(t testing.TB, scenario []string, flags ...string) controller {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "out")
	return controller{testkit.Start(t, testkit.Command(t, "controller", slices.Concat([]string{"run", "--out", dir}, scenario, flags)...)), dir}
}

// ends waits for the controller to exit with a status, having said some things.
func (c controller) ends(t testing.TB, status int, said ...string) controller {
	t.Helper()
	if got := c.End(); got.Status != status {
		t.Fatalf("the controller exits %d, want %d:\n%s", got.Status, status, got.Stderr)
	}
	for _, words := range said {
		if !strings.Contains(c.Log(), words) {
			t.Errorf("the controller does not say %q:\n%s", words, c.Log())
		}
	}
	return c
}

func (c controller) neverSays(t testing.TB, words string) {
	t.Helper()
	if strings.Contains(c.Log(), words) {
		t.Errorf("the controller says %q:\n%s", words, c.Log())
	}
}

func run(t testing.TB, scenario []string, flags ...string) controller {
	t.Helper()
	return start(t, scenario, flags...).ends(t, 0)
}

// sameAsLocal checks the controller's results against a run in one process, and gives them.
func (c controller) sameAsLocal(t testing.TB, scenario []string) testkit.Results {
	t.Helper()
	testkit.SameResults(t, run(t, scenario, "--shards=1").dir, c.dir)
	return testkit.Read(t, c.dir)
}

// nodeWith starts a node that has one more variable.
func nodeWith(t testing.TB, variable, value string, flags ...string) *testkit.Node {
	t.Helper()
	command := testkit.NodeCommand(t, flags...)
	command.Env = append(command.Env, variable+"="+value)
	return testkit.StartNode(t, command)
}

// gate is a value for gateVariable.
type gate string

func newGate(t testing.TB) gate { return gate(filepath.Join(t.TempDir(), "gate")) }

func (g gate) nodes(t testing.TB, count int, flags ...string) (nodes testkit.Nodes) {
	t.Helper()
	for range count {
		nodes = append(nodes, nodeWith(t, gateVariable, string(g), flags...))
	}
	return nodes
}

// await returns once a run is held on one of the nodes.
func (gate) await(t testing.TB, c controller, nodes testkit.Nodes) {
	t.Helper()
	held := func(node *testkit.Node) bool { return strings.Contains(node.Log(), atTheGate) }
	testkit.Eventually(t, func() (bool, string) {
		return slices.ContainsFunc(nodes, held) || !c.Running(), "no run came:\n" + c.Log()
	})
	if !c.Running() {
		t.Fatalf("the controller has ended:\n%s", c.Log())
	}
}

func (g gate) open(t testing.TB) {
	t.Helper()
	if err := os.WriteFile(string(g), nil, 0o666); err != nil {
		t.Fatal(err)
	}
}

func certificates(t testing.TB) string {
	t.Helper()
	dir := t.TempDir()
	if got := testkit.Controller(t, "certs", dir); got.Status != 0 {
		t.Fatal(got.Stderr)
	}
	return dir
}
