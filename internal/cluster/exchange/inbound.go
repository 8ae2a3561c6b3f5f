package exchange

import (
	"errors"
	"fmt"
	"log/slog"
	"sync/atomic"

	"github.com/asynkron/protoactor-go/actor"
	"github.com/asynkron/protoactor-go/remote"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	pb "github.com/ndnemu/ndnemu/proto/ndnemu/cluster/v1"
)

// inbound is the receiving end of a link, and the actor of its inbox. It runs on the goroutine that
// reads the stream, which saves a wake-up for each window and makes a full queue hold the sender back.
type inbound struct {
	peers     *Peers
	from      int
	inbox     *actor.PID
	connected atomic.Bool
	socket    atomic.Pointer[socketAddress]
	windows   chan *pb.Frame // whole batches

	next    uint64
	partial []byte
	refusal atomic.Pointer[error]
}

func newInbound(peers *Peers, from int) (in *inbound, err error) {
	// A peer sends its next batch once it has ours, which can be before we have taken its last.
	in = &inbound{peers: peers, from: from, windows: make(chan *pb.Frame, 2)}
	props := actor.PropsFromProducer(func() actor.Actor { return in }, actor.WithDispatcher(actor.NewSynchronizedDispatcher(framesPerMessage)))
	in.inbox, err = peers.port.system.Root.SpawnNamed(props, linkName(peers.run.Attempt, from, peers.run.Node))
	return in, err
}

// Receive takes the frames of the link. After a refusal, the next read ends the stream.
func (in *inbound) Receive(c actor.Context) {
	if frame, isFrame := c.Message().(*pb.Frame); isFrame && in.peers.context.Err() == nil && in.refusal.Load() == nil {
		if err := in.take(frame); err != nil {
			in.refusal.Store(&err)
		}
	}
}

func (in *inbound) take(frame *pb.Frame) error {
	switch {
	case frame.GetAttempt() != in.peers.run.Attempt:
		return errors.New("a batch belongs to another run")
	case frame.GetNumber() != in.next:
		return fmt.Errorf("frame %d came in place of frame %d", frame.GetNumber(), in.next)
	}
	in.next++
	if frame.GetMore() || in.partial != nil {
		if in.partial = append(in.partial, frame.GetPackets()...); frame.GetMore() {
			return nil
		}
		frame.Packets, in.partial = in.partial, nil
	}
	if frame.GetPosted() {
		select {
		case in.peers.arrivals <- frame.GetPackets():
		case <-in.peers.context.Done():
		}
		return nil
	}
	select {
	case in.windows <- frame:
		return nil
	default:
		return errors.New("the sender ran ahead of the window")
	}
}

// accept lets in one stream for each link of a run under way, and no other.
func (p *Port) accept(server any, stream grpc.ServerStream, _ *grpc.StreamServerInfo, handle grpc.StreamHandler) error {
	var link *inbound
	if names := metadata.ValueFromIncomingContext(stream.Context(), linkHeader); len(names) == 1 {
		link = find(p, p.inbound, names[0])
	}
	if link == nil || link.connected.Swap(true) {
		slog.Debug("refused packets that belong to no run under way")
		return status.Error(codes.PermissionDenied, "no run under way expects these packets")
	}
	link.socket.Store(socketOf(stream.Context()))
	err := handle(server, &receiving{stream, link})
	if err == nil {
		err = errors.New("the sender hung up")
	}
	link.peers.report(link.from, link.peers.run.Node, errors.New(status.Convert(err).Message()))
	return err
}

// receiving shows the library nothing but frames for the link's own inbox. It would pass any message
// to any actor, and panics on a type or an index that it does not know.
type receiving struct {
	grpc.ServerStream
	link *inbound
}

var errUnknownMessage = status.Error(codes.InvalidArgument, "an unknown message was refused")

func (r *receiving) RecvMsg(into any) error {
	if refusal := r.link.refusal.Load(); refusal != nil {
		return status.Error(codes.InvalidArgument, (*refusal).Error())
	}
	if err := r.ServerStream.RecvMsg(into); err != nil {
		return err
	}
	message := into.(*remote.RemoteMessage)
	if message.GetConnectRequest().GetServerConnection() == nil && !r.holdsOnlyFrames(message.GetMessageBatch()) {
		return errUnknownMessage
	}
	return nil
}

func (r *receiving) holdsOnlyFrames(batch *remote.MessageBatch) bool {
	types, targets := batch.GetTypeNames(), batch.GetTargets()
	if len(types) != 1 || types[0] != string(proto.MessageName((*pb.Frame)(nil))) || len(targets) != 1 || targets[0].GetId() != r.link.inbox.Id {
		return false
	}
	for _, e := range batch.GetEnvelopes() {
		if e.GetTypeId()|e.GetTarget()|e.GetSender()|e.GetSerializerId() != 0 || e.GetTargetRequestId() != 0 || e.GetMessageHeader() != nil {
			return false
		}
	}
	// The address that the sender wrote is its own name for the link; any other would be relayed.
	targets[0] = r.link.inbox
	return true
}
