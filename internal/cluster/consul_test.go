package cluster_test

import (
	"cmp"
	"fmt"
	"net"
	"os"
	"os/exec"
	"syscall"
	"testing"

	"github.com/hashicorp/consul/api"

	"github.com/ndnemu/ndnemu/internal/cluster/locate"
	"github.com/ndnemu/ndnemu/internal/testkit"
)

const consulToken = "0c6e1f52-7b1d-4c58-9a57-3f0d2b8e4a11"

// consul is a real server that lets nobody in without the token, and forgets all when it stops.
type consul struct {
	*testkit.Process
	address, config string
	client          *api.Client
}

func newConsul(t *testing.T) *consul {
	listeners, ports := [3]net.Listener{listen(t), listen(t), listen(t)}, [3]int{}
	for i, listener := range listeners {
		ports[i] = listener.Addr().(*net.TCPAddr).Port
		listener.Close()
	}
	c := &consul{address: locate.JoinAddress("127.0.0.1", ports[0]), config: fmt.Sprintf(`
disable_update_check = true
connect { enabled = false }
ports { http = %d, server = %d, serf_lan = %d, serf_wan = -1, dns = -1, grpc = -1, grpc_tls = -1 }
acl { enabled = true, default_policy = "deny", tokens { initial_management = %[4]q, agent = %[4]q } }
`, ports[0], ports[1], ports[2], consulToken)}
	var err error
	if c.client, err = api.NewClient(&api.Config{Address: c.address, Token: consulToken}); err != nil {
		t.Fatal(err)
	}
	return c
}

func (c *consul) start(t *testing.T) {
	program, err := exec.LookPath(cmp.Or(os.Getenv("NDNEMU_TEST_CONSUL"), "consul"))
	if err != nil {
		testkit.Missing(t, "Consul (in PATH or NDNEMU_TEST_CONSUL)")
	}
	c.Process = testkit.Start(t, exec.Command(program, "agent", "-dev", "-bind", "127.0.0.1", "-client", "127.0.0.1", "-hcl", c.config))
}

func (c *consul) awaitNodes(t *testing.T, want int) {
	t.Helper()
	testkit.Eventually(t, func() (bool, string) {
		entries, _, err := c.client.Health().Service(locate.DefaultService, "", true, nil)
		return err == nil && len(entries) == want, fmt.Sprintf("Consul has %d nodes, want %d: %v\n%s", len(entries), want, err, c.Log())
	})
}

func TestConsulWithTokensAndARestart(t *testing.T) {
	t.Parallel()
	server, gate := newConsul(t), newGate(t)
	server.start(t)
	withToken := func(command *exec.Cmd) *exec.Cmd {
		command.Env = append(command.Env, "CONSUL_HTTP_ADDR="+server.address, "CONSUL_HTTP_TOKEN="+consulToken, gateVariable+"="+string(gate))
		return command
	}
	dir := t.TempDir()
	c := controller{testkit.Start(t, withToken(testkit.Command(t, "controller",
		append([]string{"run"}, grid("--out", dir, "--consul", server.address, "--min-nodes=3", "--wait=2m")...)...))), dir}
	var nodes testkit.Nodes
	for _, address := range []string{server.address, "http://" + server.address + "/", locate.FromEnvironment} {
		if len(nodes) == 2 {
			c.Await("2 of 3 are ready")
		}
		nodes = append(nodes, testkit.StartNode(t, withToken(testkit.NodeCommand(t, "--consul", address))))
	}
	gate.await(t, c, nodes)
	nodeWith(t, "CONSUL_HTTP_TOKEN", "", "--consul", server.address).Await("cannot register in Consul.*Permission denied")
	start(t, grid(), "--consul", server.address, "--wait=0s").ends(t, 1, "CONSUL_HTTP_TOKEN")

	if err := server.Kill(); err != nil {
		t.Fatal(err)
	}
	server.End()
	gate.open(t)
	if timing := c.ends(t, 0).sameAsLocal(t, grid()).Timings[0]; timing.Nodes != 3 {
		t.Errorf("without Consul the run ended on %d nodes", timing.Nodes)
	}
	server.start(t)
	server.awaitNodes(t, 3)

	if err := nodes[0].Signal(syscall.SIGTERM); err != nil {
		testkit.Missing(t, "SIGTERM, to test deregistration ("+err.Error()+"),")
	}
	exit := nodes[0].End()
	if left, err := server.client.Agent().Services(); err != nil || len(left) != 2 || exit.Status != 0 {
		t.Errorf("after a node's exit %d, Consul has %v: %v", exit.Status, left, err)
	}
}

func TestNodesThatRegisterInConsulDuringAStudyGetWork(t *testing.T) {
	t.Parallel()
	server, gate, scenario := newConsul(t), newGate(t), probeSecond(t)
	server.start(t)
	withToken := func(command *exec.Cmd, more ...string) *exec.Cmd {
		command.Env = append(append(command.Env, "CONSUL_HTTP_TOKEN="+consulToken), more...)
		return command
	}
	first, dir := testkit.StartNode(t, withToken(testkit.NodeCommand(t, "--consul", server.address), gateVariable+"="+string(gate))), t.TempDir()
	c := controller{testkit.Start(t, withToken(testkit.Command(t, "controller", "run", scenario[0], "--out", dir, "--consul", server.address, "--wait=2m"))), dir}
	gate.await(t, c, testkit.Nodes{first})
	if err := first.Kill(); err != nil {
		t.Fatal(err)
	}
	second := testkit.StartNode(t, withToken(testkit.NodeCommand(t, "--consul", server.address)))
	c.ends(t, 0, "node "+second.Address+" has joined").sameAsLocal(t, scenario)
}
