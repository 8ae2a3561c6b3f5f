package cluster_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/asynkron/protoactor-go/actor"
	"github.com/asynkron/protoactor-go/remote"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/metadata"
	"google.golang.org/protobuf/proto"

	"github.com/ndnemu/ndnemu/internal/cluster/protocol"
	"github.com/ndnemu/ndnemu/internal/testkit"
	pb "github.com/ndnemu/ndnemu/proto/ndnemu/cluster/v1"
	"github.com/ndnemu/ndnemu/topologies"
)

// faultyPeer plays a controller, and a second node, that send a real node what they should not.
type faultyPeer struct {
	t       *testing.T
	context context.Context
	node    *testkit.Node
	control pb.NodeServiceClient
	packets *grpc.ClientConn
	claim   string
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// answer sends some messages and gives the node's next, or why there is none.
func answer[Request, Response any](stream grpc.BidiStreamingClient[Request, Response], requests ...*Request) string {
	for _, request := range requests {
		_ = stream.Send(request) // Recv says why it failed
	}
	return fmt.Sprint(stream.Recv())
}

func (p *faultyPeer) expect(what, got, want string) {
	p.t.Helper()
	if !strings.Contains(got, want) {
		p.t.Errorf("%s is answered with %.300s, want %q", what, got, want)
	}
}

const smallScenario = `
duration: 1s
topology: {line: {routers: 4}}
producers: [{prefix: /a, at: {random: 1}, contents: 10}]
clients: [{at: {random: 1}, rate: 10/s}]
`

// prepare asks for the second half of a run, which the test never starts.
func (p *faultyPeer) prepare(attempt uint64, change func(*pb.Prepare)) *pb.RunRequest {
	member := &pb.Member{PacketAddress: p.node.PacketAddress, Shards: 1}
	prepare := &pb.Prepare{Claim: p.claim, Attempt: attempt, Scenario: []byte(smallScenario), Members: []*pb.Member{member, member}, Position: 1}
	change(prepare)
	return &pb.RunRequest{Step: &pb.RunRequest_Prepare{Prepare: prepare}}
}

func (p *faultyPeer) upload(kind pb.InputKind, size int, data []byte) string {
	stream := must(p.control.Upload(p.context))
	_ = stream.Send(&pb.UploadRequest{Claim: p.claim, Kind: kind, Size: uint64(size)}) // the answer says why it failed
	_ = stream.Send(&pb.UploadRequest{Chunk: data})
	return fmt.Sprint(stream.CloseAndRecv())
}

func TestANodeRefusesBadMessagesAndLivesOn(t *testing.T) {
	t.Parallel()
	nodes := testkit.StartNodes(t, 2)
	ctx, leave := context.WithCancel(t.Context())
	defer leave()
	p := &faultyPeer{
		t: t, context: ctx, node: nodes[0],
		control: pb.NewNodeServiceClient(dial(t, nodes[0].Address, insecure.NewCredentials())),
		packets: dial(t, nodes[0].PacketAddress, insecure.NewCredentials()),
	}
	p.expect("a claim of no version", answer(must(p.control.Claim(ctx)), new(pb.ClaimRequest)), "speaks protocol")
	claim := must(p.control.Claim(ctx))
	_ = claim.Send(&pb.ClaimRequest{Program: protocol.Program()}) // Recv says why it failed
	p.claim = must(claim.Recv()).GetClaim()
	go func() {
		for claim.Send(new(pb.ClaimRequest)) == nil && protocol.Pause(ctx, protocol.Heartbeat) {
			continue
		}
	}()
	p.expect("a second claim", answer(must(p.control.Claim(ctx)), &pb.ClaimRequest{Program: protocol.Program()}), "busy with controller")
	p.sendBadPlans()
	p.sendBadInputs()
	p.sendBadPackets()
	leave()
	run(t, grid(), nodes.Flag(), "--wait=2m").sameAsLocal(t, grid())
	if strings.Contains(p.node.Log(), "panicked") {
		t.Errorf("a refusal took a panic:\n%s", p.node.Log())
	}
}

func (p *faultyPeer) sendBadPlans() {
	rewritten := func(old, text string) func(*pb.Prepare) {
		return func(r *pb.Prepare) { r.Scenario = []byte(strings.Replace(smallScenario, old, text, 1)) }
	}
	// The files are sound, so a node that read them would be prepared.
	topology, trace := testkit.File(p.t, "edges.txt", "a b\nb c\n"), testkit.File(p.t, "trace.txt", "a\nb\n")
	for name, c := range map[string]struct {
		change func(*pb.Prepare)
		want   string
	}{
		"another claim":     {func(r *pb.Prepare) { r.Claim = "guessed" }, "not claimed"},
		"a long scenario":   {func(r *pb.Prepare) { r.Scenario = make([]byte, protocol.MaxScenario+1) }, "the limit is"},
		"a huge message":    {func(r *pb.Prepare) { r.Scenario = make([]byte, 5<<20) }, "larger than max"},
		"a huge grid":       {rewritten("line: {routers: 4}", "grid: {rows: 100000, columns: 100000}"), "bad_input:true"},
		"no scenario":       {rewritten("duration", "[["), "bad_input:true"},
		"a million shards":  {func(r *pb.Prepare) { r.Members[0].Shards = 1 << 20 }, "too many shards"},
		"no shard":          {func(r *pb.Prepare) { r.Members[0].Shards = 0 }, "too few"},
		"no place":          {func(r *pb.Prepare) { r.Position = 2 }, "no member"},
		"a topology's path": {rewritten("line: {routers: 4}", fmt.Sprintf("file: %q", topology)), "a node reads no file"},
		"a trace's path":    {rewritten("rate: 10/s", fmt.Sprintf("rate: 10/s, trace: {file: %q}", trace)), "a node reads no file"},
	} {
		p.expect(name, answer(must(p.control.Run(p.context)), p.prepare(1, c.change)), c.want)
	}
	p.expect("an empty request", answer(must(p.control.Run(p.context)), new(pb.RunRequest)), "unknown message")
	p.expect("an unknown call", fmt.Sprint(p.packets.Invoke(p.context, pb.NodeService_Describe_FullMethodName, new(pb.Start), new(pb.Start))), "Unimplemented")
}

func (p *faultyPeer) sendBadInputs() {
	const graph, trace = pb.InputKind_INPUT_KIND_GRAPH, pb.InputKind_INPUT_KIND_TRACE
	dangling := must(protocol.Encode(&topologies.Graph{Routers: make([]topologies.Router, 2), Links: []topologies.Link{topologies.NewLink(0, 2)}}))
	p.expect("an oversized topology", p.upload(graph, protocol.MaxGraph+1, nil), "the limit is")
	p.expect("a link to nowhere", p.upload(graph, len(dangling), dangling), "to router 2")
	p.expect("a damaged topology", p.upload(graph, 4, []byte("junk")), "damaged")
	p.expect("a damaged trace", p.upload(trace, 4, []byte("junk")), "damaged")
	p.expect("too many bytes", p.upload(trace, 3, []byte("junk")), "stated size")
	p.expect("too few bytes", p.upload(trace, 5, []byte("junk")), "stated size")
	p.expect("an unknown input", p.upload(7, 4, []byte("junk")), "unknown kind")
}

func (p *faultyPeer) sendBadPackets() {
	attempt := uint64(100)
	link := func() string { return fmt.Sprintf("link-%016x-0-1", attempt) }
	open := func() remote.Remoting_ReceiveClient {
		return must(remote.NewRemotingClient(p.packets).Receive(metadata.AppendToOutgoingContext(p.context, "ndnemu-link", link())))
	}
	hello := &remote.RemoteMessage{MessageType: &remote.RemoteMessage_ConnectRequest{ConnectRequest: &remote.ConnectRequest{
		ConnectionType: &remote.ConnectRequest_ServerConnection{ServerConnection: new(remote.ServerConnection)},
	}}}
	p.expect("packets of no run", answer(open(), hello), "no run under way")
	for name, c := range map[string]struct {
		change func(*remote.MessageBatch, *pb.Frame)
		want   string
	}{
		"an earlier run's batch": {func(_ *remote.MessageBatch, f *pb.Frame) { f.Attempt-- }, "another run"},
		"a gap":                  {func(_ *remote.MessageBatch, f *pb.Frame) { f.Number = 5 }, "in place of frame 0"},
		"an unknown type":        {func(b *remote.MessageBatch, _ *pb.Frame) { b.TypeNames[0] = "no.Such" }, "unknown message"},
		"an order to stop":       {func(b *remote.MessageBatch, _ *pb.Frame) { b.TypeNames[0] = "actor.Stop" }, "unknown message"},
		"another actor":          {func(b *remote.MessageBatch, _ *pb.Frame) { b.Targets[0].Id = "activator" }, "unknown message"},
		"a bad index":            {func(b *remote.MessageBatch, _ *pb.Frame) { b.Envelopes[0].Target = 9 }, "unknown message"},
	} {
		attempt++
		running := must(p.control.Run(p.context))
		p.expect("a sound plan", answer(running, p.prepare(attempt, func(*pb.Prepare) {})), "prepared")
		stream := open()
		p.expect("a member's greeting", answer(stream, hello), "connect_response")
		p.expect("a second stream", answer(open(), hello), "no run under way")
		frame := &pb.Frame{Attempt: attempt}
		batch := &remote.MessageBatch{
			TypeNames: []string{string(proto.MessageName(frame))}, Targets: []*actor.PID{{Id: link()}}, Envelopes: []*remote.MessageEnvelope{{}},
		}
		c.change(batch, frame)
		batch.Envelopes[0].MessageData = must(proto.Marshal(frame))
		p.expect(name, answer(stream, &remote.RemoteMessage{MessageType: &remote.RemoteMessage_MessageBatch{MessageBatch: batch}}), c.want)
		p.expect("waiting after "+name, answer(running), "broken_link")
		p.expect("an empty request in place of the start", answer(running, new(pb.RunRequest)), "unknown message")
		p.expect("packets of a run that is over", answer(open(), hello), "no run under way")
	}
}
