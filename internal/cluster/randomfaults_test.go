//go:build unix

package cluster_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/ndnemu/ndnemu/internal/cluster/protocol"
	"github.com/ndnemu/ndnemu/internal/testkit"
)

const faultScenario = `
duration: 1s
metrics: {request_log: true}
topology: {grid: {rows: 3, columns: 3}, links: {delay: 20ms, bandwidth: 10Mbps, loss: 0.01}}
routers: {placement: probe, capacity: 10}
producers: [{prefix: /a, at: r8}]
clients: [{at: [r0, r2, r6], rate: 100/s, lifetime: 300ms, trace: {file: %q}}]
`

// TestRandomFaults strikes studies at random, and holds their results against a run in one process. A seed fixes the
// faults and the pauses between them, but not how far the processes have got by then.
func TestRandomFaults(t *testing.T) {
	t.Parallel()
	first := must(strconv.ParseUint(cmp.Or(os.Getenv("NDNEMU_FAULT_SEED"), "1"), 10, 64))
	trials := must(strconv.ParseUint(cmp.Or(os.Getenv("NDNEMU_FAULT_TRIALS"), "3"), 10, 64))
	var names strings.Builder
	for i := range 300 {
		fmt.Fprintln(&names, i*i%97)
	}
	file := testkit.File(t, "faults.yaml", fmt.Sprintf(faultScenario, testkit.File(t, "trace.txt", names.String())))
	// Runs side by side, several split runs, and one split run.
	studies := [][]string{{file, "--set=repeats=8"}, {file, "--set=repeats=3", "--split"}, {file}}
	var wanted []string
	for _, study := range studies {
		wanted = append(wanted, run(t, study, "--shards=1").dir)
	}
	for seed := first; seed < first+trials; seed++ {
		t.Run(fmt.Sprint("seed=", seed), func(t *testing.T) {
			t.Parallel()
			kind := seed % uint64(len(studies))
			trial := &faultTrial{t: t, random: rand.New(rand.NewPCG(seed, 0)), study: studies[kind], dir: t.TempDir()}
			defer func() {
				if t.Logf("faults: %s", strings.Join(trial.story, ", ")); t.Failed() {
					t.Logf("to repeat it: make test-faults SEED=%d TRIALS=1", seed)
				}
			}()
			trial.conduct()
			testkit.SameResults(t, wanted[kind], trial.dir)
		})
	}
}

// faultTrial is one study on four addresses, behind which nodes come and go.
type faultTrial struct {
	t      *testing.T
	random *rand.Rand
	study  []string
	dir    string

	fronts     [4]*proxy
	nodes      [4]*testkit.Node // nil where there is none
	controller *testkit.Process
	kills      int // of nodes, since the controller started
	story      []string
}

func (f *faultTrial) conduct() {
	for i := range f.fronts {
		f.fronts[i] = newProxy(f.t)
		f.fronts[i].serve(f.t, closedPort)
	}
	for i := range 2 + f.random.IntN(2) {
		f.startNode(i)
	}
	f.startController()
	f.controller.Await("using nodes")
	for faults := 2 + f.random.IntN(5); faults > 0 && f.controller.Running(); faults-- {
		time.Sleep(time.Duration(f.random.IntN(400)) * time.Millisecond)
		f.strike(f.random.IntN(len(f.nodes)))
	}
	if !slices.ContainsFunc(f.nodes[:], func(node *testkit.Node) bool { return node != nil }) {
		f.startNode(0)
	}
	ended := f.controller.End()
	// Two kills under one run look like that run's doing. The same command then makes it.
	if ended.Status == 1 && f.kills >= 2 && strings.Contains(ended.Stderr, "nodes died while they made it") {
		f.story = append(f.story, "a run is given up")
		f.startController()
		ended = f.controller.End()
	}
	if ended.Status != 0 {
		f.t.Fatalf("the controller exits %d:\n%s", ended.Status, ended.Stderr)
	}
}

func (f *faultTrial) strike(at int) {
	var what string
	switch fault := f.random.IntN(10); {
	case fault == 0:
		what = "the controller is killed and resumes"
		_ = f.controller.Kill() // it may have finished
		f.controller.End()
		f.startController()
	case fault == 1:
		what = "the controller " + f.freeze(f.controller)
	case f.nodes[at] == nil:
		what = fmt.Sprintf("node %d is added", at)
		f.startNode(at)
	case fault <= 3:
		what = fmt.Sprintf("node %d %s", at, f.freeze(f.nodes[at].Process))
	default:
		how := []syscall.Signal{syscall.SIGKILL, syscall.SIGTERM}[fault%2]
		what = fmt.Sprintf("node %d is %v", at, how)
		f.endNode(at, how)
		if f.random.IntN(2) == 0 {
			what += " and restarts"
			f.startNode(at)
		}
	}
	f.story = append(f.story, what)
}

// freeze returns at once, so that other faults overlap it. One freeze in four outlasts the heartbeats.
func (f *faultTrial) freeze(process *testkit.Process) string {
	length := time.Duration(f.random.IntN(2000)) * time.Millisecond
	if f.random.IntN(4) == 0 {
		length += protocol.Silence
	}
	_ = process.Signal(syscall.SIGSTOP) // here and below, the process may have ended
	time.AfterFunc(length, func() { _ = process.Signal(syscall.SIGCONT) })
	return fmt.Sprint("is frozen for ", length)
}

func (f *faultTrial) startNode(at int) {
	f.nodes[at] = behindProxy(f.t, f.fronts[at], variantVariable+"=slow", "TMPDIR="+f.t.TempDir(), fmt.Sprint("NDNEMU_SHARDS=", 1+f.random.IntN(2)))
}

func (f *faultTrial) endNode(at int, how syscall.Signal) {
	// Its port may soon belong to a node of another trial.
	f.fronts[at].serve(f.t, closedPort)
	signal(f.t, f.nodes[at].Process, how)
	if f.nodes[at] = nil; how == syscall.SIGKILL {
		f.kills++
	}
}

func (f *faultTrial) startController() {
	var addresses []string
	for _, front := range f.fronts {
		addresses = append(addresses, front.address())
	}
	flags := []string{"run", "--out", f.dir, "--nodes", strings.Join(addresses, ","), "--min-nodes=1", "--wait=90s"}
	f.controller, f.kills = testkit.Start(f.t, testkit.Command(f.t, "controller", append(flags, f.study...)...)), 0
}
