package cluster_test

import (
	"context"
	"errors"
	"net"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"

	"github.com/ndnemu/ndnemu/internal/cluster/locate"
	"github.com/ndnemu/ndnemu/internal/cluster/protocol"
	"github.com/ndnemu/ndnemu/internal/cluster/remote"
	"github.com/ndnemu/ndnemu/internal/testkit"
	"github.com/ndnemu/ndnemu/internal/version"
	pb "github.com/ndnemu/ndnemu/proto/ndnemu/cluster/v1"
)

func TestANodeWithOtherPoliciesSaysSoBeforeAnyRun(t *testing.T) {
	t.Parallel()
	for variant, want := range map[string]string{
		"absent": `it lacks the placement policy "probe"`, "reworked": "has the parameters [depth=2", "choosy": "has a limit of 10 routers",
	} {
		node := testkit.Nodes{nodeWith(t, variantVariable, variant)}
		scenario := probeSecond(t)
		if variant == "choosy" {
			scenario = grid() // only compiling the plan finds this one
		}
		start(t, scenario, node.Flag()).ends(t, 2, "node "+node[0].Address, want)
		if strings.Contains(node[0].Log(), "run started") {
			t.Errorf("a run began on a node whose policy is %s", variant)
		}
	}
}

// otherBuild is the handshake of another program.
type otherBuild struct {
	pb.UnimplementedNodeServiceServer
	program *pb.Program
}

func (o otherBuild) Describe(context.Context, *pb.DescribeRequest) (*pb.DescribeResponse, error) {
	return &pb.DescribeResponse{Program: o.program, Policies: protocol.Policies()}, nil
}

func TestANodeOfAnotherBuildIsRefused(t *testing.T) {
	t.Parallel()
	for want, change := range map[string]func(*pb.Program){
		"speaks protocol 99":             func(p *pb.Program) { p.Protocol = 99 },
		"is built from other code (0123": func(p *pb.Program) { p.Code = "0123" },
		"built for vax":                  func(p *pb.Program) { p.Architecture = "vax" },
	} {
		program, listener, server := protocol.Program(), listen(t), grpc.NewServer()
		change(program)
		pb.RegisterNodeServiceServer(server, otherBuild{program: program})
		go func() { _ = server.Serve(listener) }() // until the listener closes
		start(t, grid(), "--nodes", listener.Addr().String()).ends(t, 2, want)
		if program.GetProtocol() == protocol.Version {
			start(t, grid(), "--nodes", listener.Addr().String(), "--mixed-arch", "--mixed-builds", "--wait=0s").ends(t, 1, "Claim not implemented")
		}
	}
}

// One source has many version strings: of a release, of a commit, of a dirty tree, or none.
func TestANodeOfAnotherVersionWithTheSameCodeIsAccepted(t *testing.T) {
	t.Parallel()
	program, listener, server := protocol.Program(), listen(t), grpc.NewServer()
	program.Version = "v0.0.1+dirty"
	pb.RegisterNodeServiceServer(server, otherBuild{program: program})
	go func() { _ = server.Serve(listener) }() // until the listener closes
	start(t, grid(), "--nodes", listener.Addr().String(), "--wait=0s").ends(t, 1, "Claim not implemented")
}

func TestANodeWhoseOwnPolicyWasEditedIsRefusedUnlessThatIsAccepted(t *testing.T) {
	t.Parallel()
	node, scenario := testkit.Nodes{nodeWith(t, variantVariable, "edited")}, probeSecond(t)
	start(t, scenario, node.Flag()).ends(t, 2, `its placement policy "probe" gives other counts`, "--mixed-builds")
	if strings.Contains(node[0].Log(), "run started") {
		t.Errorf("a run began:\n%s", node[0].Log())
	}
	mixed := run(t, scenario, node.Flag(), "--mixed-builds").ends(t, 0, "node "+node[0].Address+" may change results")
	if timing := testkit.Read(t, mixed.dir).Timings[0]; timing.Controller != version.Own() || timing.PerNode[0].Build != version.Own() {
		t.Errorf("timing.json has the builds %+v and %+v, want %+v", timing.Controller, timing.PerNode[0].Build, version.Own())
	}
}

// The checksum must be of the program that runs, and not of the file that has taken its place since.
func TestANodeTellsTheChecksumOfTheExecutableThatItStartedFrom(t *testing.T) {
	t.Parallel()
	command, path := testkit.NodeCommand(t), filepath.Join(t.TempDir(), "node")
	if err := os.Link(command.Path, path); err != nil {
		testkit.Missing(t, "a hard link to the test's executable ("+err.Error()+")")
	}
	command.Path = path
	node := testkit.StartNode(t, command)
	if err := errors.Join(os.Rename(path, path+".old"), os.Remove(path+".old"), os.WriteFile(path, []byte("rebuilt"), 0o777)); err != nil {
		testkit.Missing(t, "a way to replace a running program ("+err.Error()+")")
	}
	told := must(pb.NewNodeServiceClient(dial(t, node.Address, insecure.NewCredentials())).Describe(t.Context(), new(pb.DescribeRequest)))
	if told.GetBuild() != version.Build() || told.GetBuild() == "" {
		t.Errorf("the node tells %q, want %q", told.GetBuild(), version.Build())
	}
}

func TestTheControllerSaysWhomItWaitsFor(t *testing.T) {
	t.Parallel()
	late, closed := newProxy(t), listen(t)
	nodes := testkit.StartNodes(t, 2)
	both := "--nodes=" + nodes[0].Address + "," + late.address()
	c := start(t, grid(), both, "--wait=2m")
	c.Await(`waiting up to \S+ for nodes: 1 of 2 are ready\n  ` + late.address() + ": no answer")
	late.serve(t, nodes[1].Address)
	if timing := testkit.Read(t, c.ends(t, 0).dir).Timings[0]; timing.Nodes != 2 {
		t.Errorf("the run was on %d nodes", timing.Nodes)
	}
	// One node under two addresses counts once.
	start(t, grid(), "--nodes="+nodes[1].Address+","+late.address(), "--min-nodes=2", "--wait=1s").ends(t, 1, "gave up waiting for nodes after 1s", "1 of 2")
	run(t, grid(), nodes.Flag()+","+closed.Addr().String(), "--min-nodes=2").ends(t, 0, "going on without "+closed.Addr().String())
}

func startOnSecondLoopback(t *testing.T, port string) {
	t.Helper()
	probe, err := net.Listen("tcp", "127.0.0.2:"+port)
	if err != nil {
		testkit.Missing(t, "a second loopback address ("+err.Error()+")")
	}
	probe.Close()
	testkit.StartNodes(t, 1, "--listen=127.0.0.2:"+port)
}

func TestANameIsResolvedAgainWhileWaiting(t *testing.T) {
	t.Parallel()
	first := testkit.StartNodes(t, 1)[0]
	_, port, _ := net.SplitHostPort(first.Address)
	startOnSecondLoopback(t, port)
	var lookups atomic.Int32
	service := &locate.List{Entries: []string{"nodes.test:" + port}, Lookup: func(context.Context, string) ([]string, error) {
		switch lookups.Add(1) {
		case 1:
			return nil, errors.New("no such host")
		case 2:
			return []string{"127.0.0.1"}, nil
		}
		return []string{"127.0.0.2", "127.0.0.1"}, nil
	}}
	nodes, err := remote.Connect(t.Context(), remote.Options{Source: service, MinNodes: 2, Wait: 2 * time.Minute})
	if err != nil {
		t.Fatal(err)
	}
	defer nodes.Close()
	nodes.Expect(10)
	if lanes := nodes.Lanes(); lanes != 2 {
		t.Errorf("the name gave %d one-core nodes", lanes)
	}
}

func TestNodeFlagsAndVariables(t *testing.T) {
	t.Parallel()
	command := testkit.Command(t, "node", "--shards=5")
	command.Env = append(command.Env, "NDNEMU_LISTEN=127.0.0.1:0", "NDNEMU_SHARDS=4", "NDNEMU_LOG_FORMAT=json")
	testkit.Start(t, command).Await(`"msg":"listening".*"shards":5`)
	taken := listen(t).Addr().String()
	_, takenPort, _ := net.SplitHostPort(taken)
	for _, c := range []struct {
		flag, variable, want string
		status               int
	}{
		{"--version", "", "ndnemu-node version", 0},
		{"--listen=0.0.0.0:0", "", "needs mutual TLS", 2},
		{"--listen=nonsense:port", "", "write HOST:PORT", 2},
		{"--tls=" + t.TempDir(), "", "ndnemu certs", 2},
		{"--shards=1", "NDNEMU_PACKET_PORT=many", "NDNEMU_PACKET_PORT", 2},
		{"--listen=" + taken, "", "choose another --listen", 1},
		{"--packet-port=" + takenPort, "", "choose another --packet-port", 1},
	} {
		command := testkit.NodeCommand(t, c.flag)
		if c.variable != "" {
			command.Env = append(command.Env, c.variable)
		}
		if got := testkit.Start(t, command).End(); got.Status != c.status || !strings.Contains(got.Stdout+got.Stderr, c.want) {
			t.Errorf("%s %s gives %+v", c.variable, c.flag, got)
		}
	}
}
