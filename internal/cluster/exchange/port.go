// Package exchange carries the packets of split runs from node to node, over Proto.Actor remote.
//
// That transport trusts whoever connects, queues without bound, and hides a loss by connecting again.
// So each attempt at a run gets connections of its own, and both their ends are wrapped: see inbound and
// outbound.
package exchange

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"strings"
	"sync"

	"github.com/asynkron/protoactor-go/actor"
	"github.com/asynkron/protoactor-go/remote"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/ndnemu/ndnemu/internal/cluster/protocol"
	"github.com/ndnemu/ndnemu/internal/cluster/trust"
	"github.com/ndnemu/ndnemu/internal/engine"
)

// framesPerMessage keeps a gRPC message of full frames under its limit of 4 MiB.
const framesPerMessage = 8

// Port is a node's packet port. Its actor system holds inboxes and no entity.
type Port struct {
	system *actor.ActorSystem
	remote *remote.Remote

	mutex sync.Mutex
	// Both ends of the links of the runs under way, by linkName.
	inbound  map[string]*inbound
	outbound map[string]*outbound
}

// Listen opens the port. Number 0 takes a free one. It must come before any other use of gRPC in the
// process, since the library sets gRPC's logger without a lock.
func Listen(host string, number int, identity *trust.Identity) (_ *Port, err error) {
	p := &Port{inbound: map[string]*inbound{}, outbound: map[string]*outbound{}}
	p.system = engine.NewQuietSystem()
	if strings.Contains(host, ":") {
		host = "[" + host + "]"
	}
	config := remote.Configure(host, number,
		remote.WithEndpointWriterBatchSize(framesPerMessage), remote.WithEndpointWriterQueueSize(2*framesPerMessage),
		remote.WithServerOptions(append(protocol.ServerOptions(exposingSockets{identity.Accepting(trust.Node)}),
			grpc.ChainStreamInterceptor(p.accept), grpc.ChainUnaryInterceptor(refuseCall))...),
		remote.WithDialOptions(append(protocol.DialOptions(identity.Calling()),
			grpc.WithAuthority(trust.Node.Name()), grpc.WithContextDialer(p.dial), grpc.WithStreamInterceptor(p.open))...))
	config.MaxRetryCount = 1
	p.remote = remote.NewRemote(p.system, config)
	// Start panics when it cannot listen.
	defer func() {
		if reason := recover(); reason != nil {
			err = fmt.Errorf("packet port: %v", reason)
		}
	}()
	p.remote.Start()
	return p, nil
}

// Number is the port that it listens on.
func (p *Port) Number() int { return int(netip.MustParseAddrPort(p.system.Address()).Port()) }

// Close drops all connections.
func (p *Port) Close() { p.remote.Shutdown(false) }

// linkName is the name of the receiver's inbox, and stands for its address at the sender.
func linkName(attempt uint64, from, to int) string {
	return fmt.Sprintf("link-%016x-%d-%d", attempt, from, to)
}

var errRunOver = errors.New("the run is over")

func find[End inbound | outbound](p *Port, ends map[string]*End, name string) *End {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return ends[name]
}

func (p *Port) dial(ctx context.Context, name string) (net.Conn, error) {
	link := find(p, p.outbound, name)
	if link == nil {
		return nil, errRunOver
	}
	conn, err := new(net.Dialer).DialContext(ctx, "tcp", link.address)
	if err != nil {
		return nil, err
	}
	return watchedConn{conn, link}, nil
}

// refuseCall stands before the library's calls that inspect actors, which panic.
func refuseCall(context.Context, any, *grpc.UnaryServerInfo, grpc.UnaryHandler) (any, error) {
	return nil, status.Error(codes.PermissionDenied, "this port takes packets only")
}
