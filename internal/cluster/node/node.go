// Package node is the worker process: it makes runs for one controller at a time.
package node

import (
	"context"
	"crypto/rand"
	"net"
	"sync"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/health"
	"google.golang.org/grpc/health/grpc_health_v1"

	"github.com/ndnemu/ndnemu/internal/base/ram"
	"github.com/ndnemu/ndnemu/internal/base/scratch"
	"github.com/ndnemu/ndnemu/internal/cluster/exchange"
	"github.com/ndnemu/ndnemu/internal/cluster/protocol"
	"github.com/ndnemu/ndnemu/internal/cluster/trust"
	"github.com/ndnemu/ndnemu/internal/output/observe"
	"github.com/ndnemu/ndnemu/internal/version"
	pb "github.com/ndnemu/ndnemu/proto/ndnemu/cluster/v1"
)

const (
	// stopWithin is how long an exit waits for runs to stop, since a policy may never return.
	stopWithin = 5 * time.Second
	// farewellWithin is how long it first lets the controller hear that this is no crash.
	farewellWithin = 2 * time.Second
)

// Node has both its ports open.
type Node struct {
	pb.UnimplementedNodeServiceServer
	pb.UnimplementedSampleServiceServer
	options   Options
	instance  string
	control   net.Listener
	packets   *exchange.Port
	addresses addresses
	runs      observe.Runs
	cleaning  sync.WaitGroup  // after claims that have ended
	stopping  context.Context // ends when the node is told to stop

	mutex sync.Mutex
	claim *claim // nil while the node is free
}

// Listen opens a node's ports. The caller must call Serve or Close.
func Listen(ctx context.Context, options Options) (*Node, error) {
	scratch.ClearAbandoned()
	n := &Node{options: options, instance: rand.Text()}
	if err := n.openPorts(ctx); err != nil {
		return nil, err
	}
	return n, nil
}

// Runs counts what the node has done.
func (n *Node) Runs() *observe.Runs { return &n.runs }

// Serve answers controllers until the context ends, and closes the node.
func (n *Node) Serve(ctx context.Context) error {
	defer n.Close()
	server := grpc.NewServer(append(protocol.ServerOptions(n.options.Identity.Accepting(trust.Controller)), grpc.WaitForHandlers(true))...)
	pb.RegisterNodeServiceServer(server, n)
	pb.RegisterSampleServiceServer(server, n)
	healthy := health.NewServer()
	healthy.SetServingStatus(pb.NodeService_ServiceDesc.ServiceName, grpc_health_v1.HealthCheckResponse_SERVING)
	grpc_health_v1.RegisterHealthServer(server, healthy)

	ctx, stop := context.WithCancel(ctx)
	var announcing sync.WaitGroup
	defer announcing.Wait()
	defer stop()
	n.stopping = ctx
	if consul := n.options.Consul; consul != nil {
		announcing.Go(func() { consul.Announce(ctx, n.addresses.host, n.addresses.port) })
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(n.control) }()
	var err error
	select {
	case err = <-failed:
	case <-ctx.Done():
	}
	stopping, stopped := context.WithTimeout(context.Background(), stopWithin)
	go func() {
		defer stopped()
		defer time.AfterFunc(farewellWithin, server.Stop).Stop()
		server.GracefulStop()
		n.cleaning.Wait()
	}()
	<-stopping.Done()
	return err
}

// Close frees the ports.
func (n *Node) Close() {
	n.control.Close()
	n.packets.Close()
}

// Describe is the handshake.
func (n *Node) Describe(context.Context, *pb.DescribeRequest) (*pb.DescribeResponse, error) {
	description := &pb.DescribeResponse{
		Program: protocol.Program(), Instance: n.instance, Cores: uint32(n.options.cores()), Build: version.Build(),
		PacketHost: n.addresses.packetHost, PacketPort: uint32(n.addresses.packetPort), Policies: protocol.Policies(),
		MemoryLimit: uint64(ram.Limit()),
	}
	n.mutex.Lock()
	defer n.mutex.Unlock()
	if n.claim != nil {
		description.BusyWith = n.claim.holder
	}
	return description, nil
}
