package exchange

import (
	"context"
	"fmt"
	"net"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/asynkron/protoactor-go/actor"
	"github.com/asynkron/protoactor-go/remote"
	"google.golang.org/grpc"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/ndnemu/ndnemu/internal/cluster/protocol"
	pb "github.com/ndnemu/ndnemu/proto/ndnemu/cluster/v1"
)

const (
	// linkHeader names the link that a stream is for.
	linkHeader = "ndnemu-link"
	// mostUnsent bounds the bytes that wait for gRPC, whose flow control bounds the rest.
	mostUnsent = 1 << 20
	// frameCost is about the memory that a waiting frame takes beyond its bytes.
	frameCost = 256
)

// outbound is the sending end of a link.
type outbound struct {
	peers   *Peers
	to      int
	address string
	inbox   *actor.PID
	unsent  atomic.Int64
	broken  atomic.Bool
	// written says that the socket was written to since the last frame was queued.
	written atomic.Bool

	mutex sync.Mutex
	next  uint64
}

func newOutbound(peers *Peers, to int) *outbound {
	name := linkName(peers.run.Attempt, peers.run.Node, to)
	return &outbound{peers: peers, to: to, address: peers.run.Addresses[to], inbox: actor.NewPID(name, name)}
}

// send takes a batch over, and never blocks.
func (o *outbound) send(batch []byte, posted bool, earliest time.Duration) {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	o.written.Store(false)
	for more := true; more && !o.broken.Load(); o.next++ {
		size := min(len(batch), protocol.ChunkSize)
		more = size < len(batch)
		frame := &pb.Frame{Attempt: o.peers.run.Attempt, Number: o.next, Packets: batch[:size], More: more, Posted: posted, Earliest: int64(earliest)}
		o.unsent.Add(int64(proto.Size(frame)) + frameCost)
		o.peers.port.system.Root.Send(o.inbox, frame)
		batch = batch[size:]
	}
}

// letLeave yields to the goroutines that write the last batch. If the peer's batch is here already, Swap
// does not block, and with every core busy ours would wait out the next window: the nodes would then
// take turns for good, instead of working side by side.
func (o *outbound) letLeave() {
	const mostYields = 16
	for range mostYields {
		if o.unsent.Load() == 0 && o.written.Load() {
			return
		}
		runtime.Gosched()
	}
}

// watchedConn tells its link of each write.
type watchedConn struct {
	net.Conn
	link *outbound
}

func (c watchedConn) Write(data []byte) (int, error) {
	defer c.link.written.Store(true)
	return c.Conn.Write(data)
}

func (o *outbound) fail(reason error) {
	if !o.broken.Swap(true) {
		o.peers.report(o.peers.run.Node, o.to, fmt.Errorf("%s: %s", o.address, status.Convert(reason).Message()))
	}
}

// open ties the library's stream to its run, so that the end of the run frees a sender that is stuck on
// a frozen peer.
func (p *Port) open(_ context.Context, desc *grpc.StreamDesc, conn *grpc.ClientConn, method string, start grpc.Streamer, options ...grpc.CallOption) (grpc.ClientStream, error) {
	link := find(p, p.outbound, conn.Target())
	if link == nil {
		return nil, errRunOver
	}
	unanswered := time.AfterFunc(protocol.Silence, func() { link.fail(protocol.ErrSilent) })
	stream, err := start(metadata.AppendToOutgoingContext(link.peers.context, linkHeader, conn.Target()), desc, conn, method, options...)
	if err != nil {
		link.fail(err)
		return nil, err
	}
	return &sending{stream, link, unanswered}, nil
}

// sending sees what the library keeps to itself: which frames have left, and why a stream ended.
type sending struct {
	grpc.ClientStream
	link       *outbound
	unanswered *time.Timer
}

func (s *sending) SendMsg(message any) error {
	if err := s.ClientStream.SendMsg(message); err != nil {
		return err
	}
	for _, envelope := range message.(*remote.RemoteMessage).GetMessageBatch().GetEnvelopes() {
		s.link.unsent.Add(-int64(len(envelope.GetMessageData())) - frameCost)
	}
	return nil
}

func (s *sending) RecvMsg(message any) error {
	err := s.ClientStream.RecvMsg(message)
	s.unanswered.Stop()
	if err != nil {
		s.link.fail(err)
	}
	return err
}
