package testkit

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/ndnemu/ndnemu/internal/cli"
)

func init() { programs["node"] = cli.Node }

// longestWait only bounds a test that fails. A sweep on nodes takes minutes under the race detector on a busy machine.
const longestWait = 5 * time.Minute

// Eventually waits until a condition holds, and fails the test with what it last said if it never does.
func Eventually(t testing.TB, condition func() (holds bool, state string)) {
	t.Helper()
	for deadline := time.Now().Add(longestWait); ; time.Sleep(20 * time.Millisecond) {
		holds, state := condition()
		if holds {
			return
		}
		if time.Now().After(deadline) {
			t.Fatalf("waited in vain: %s", state)
		}
	}
}

// Process is a program that runs beside a test, and is killed when that ends.
type Process struct {
	*os.Process
	t              testing.TB
	stdout, stderr transcript
	ended          chan struct{}
	status         int
}

type transcript struct {
	mutex sync.Mutex
	text  strings.Builder
}

func (t *transcript) Write(text []byte) (int, error) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return t.text.Write(text)
}

func (t *transcript) String() string {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return t.text.String()
}

// Start starts a prepared process.
func Start(t testing.TB, command *exec.Cmd) *Process {
	t.Helper()
	p := &Process{t: t, ended: make(chan struct{})}
	command.Stdout, command.Stderr = &p.stdout, &p.stderr
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	p.Process = command.Process
	go func() {
		_ = command.Wait() // the status says it
		p.status = command.ProcessState.ExitCode()
		close(p.ended)
	}()
	t.Cleanup(func() {
		_ = p.Kill() // it may have ended
		<-p.ended
		failOnRace(t, p.Log())
	})
	return p
}

// failOnRace passes on a report of the race detector. The programs are the test binary, so go test -race covers them too.
func failOnRace(t testing.TB, log string) {
	t.Helper()
	if _, report, found := strings.Cut(log, "WARNING: DATA RACE"); found {
		t.Errorf("a process has a data race:%s", report)
	}
}

// Log is what the process has written to standard error so far.
func (p *Process) Log() string { return p.stderr.String() }

// Running reports whether the process has not ended.
func (p *Process) Running() bool {
	select {
	case <-p.ended:
		return false
	default:
		return true
	}
}

// Await waits until the log matches a regular expression, and gives the match and its groups.
func (p *Process) Await(pattern string) (match []string) {
	p.t.Helper()
	expression := regexp.MustCompile(pattern)
	Eventually(p.t, func() (bool, string) {
		running := p.Running()
		match = expression.FindStringSubmatch(p.Log())
		return match != nil || !running, "the log lacks " + pattern + ":\n" + p.Log()
	})
	if match == nil {
		p.t.Fatalf("the process ended with status %d, and its log lacks %s:\n%s", p.status, pattern, p.Log())
	}
	return match
}

// End waits for the process to end.
func (p *Process) End() Output {
	p.t.Helper()
	Eventually(p.t, func() (bool, string) { return !p.Running(), "the process goes on:\n" + p.Log() })
	return Output{p.stdout.String(), p.Log(), p.status}
}

// Node is a node process that is listening.
type Node struct {
	*Process
	// Address and PacketAddress are its two ports on loopback.
	Address, PacketAddress string
}

// NodeCommand prepares a one-core node on a free port of loopback. Later flags override that.
func NodeCommand(t testing.TB, flags ...string) *exec.Cmd {
	t.Helper()
	command := Command(t, "node", append([]string{"--listen", "127.0.0.1:0"}, flags...)...)
	command.Env = append(command.Env, "GOMAXPROCS=1")
	return command
}

// StartNode starts a node's command and waits until it listens.
func StartNode(t testing.TB, command *exec.Cmd) *Node {
	t.Helper()
	process := Start(t, command)
	ports := process.Await(`listening address=\S+:(\d+) packet_port=(\d+) `)
	return &Node{process, "127.0.0.1:" + ports[1], "127.0.0.1:" + ports[2]}
}

// Nodes are several nodes.
type Nodes []*Node

// StartNodes starts one-core nodes that have the same flags.
func StartNodes(t testing.TB, count int, flags ...string) (nodes Nodes) {
	t.Helper()
	for range count {
		nodes = append(nodes, StartNode(t, NodeCommand(t, flags...)))
	}
	return nodes
}

// Flag is the controller's --nodes for them.
func (nodes Nodes) Flag() string {
	var addresses []string
	for _, node := range nodes {
		addresses = append(addresses, node.Address)
	}
	return "--nodes=" + strings.Join(addresses, ",")
}
