package remote

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"sync"
	"sync/atomic"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/cluster"
	"github.com/ndnemu/ndnemu/internal/cluster/protocol"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/steps"
	pb "github.com/ndnemu/ndnemu/proto/ndnemu/cluster/v1"
)

// attempt is one try at a run on some nodes.
type attempt struct {
	job      *cluster.Job
	seats    []seat
	number   uint64
	scenario []byte

	context context.Context
	stop    context.CancelCauseFunc
	// No node starts before all can take its packets.
	unprepared atomic.Int32
	prepared   chan struct{}
	broken     brokenLinks
	heard      []heard // by position
}

// heard is what has passed between the controller and one node about how a run goes.
type heard struct {
	packets int64
	asked   int64 // the count of Live.Asked at the last Look
	looking bool  // that Look has had no answer yet
}

// makeAttempt gives errNodeLost if it loses a node. Nothing reaches the job after it returns.
func makeAttempt(ctx context.Context, job *cluster.Job, seats []seat) ([]cluster.Part, error) {
	a := &attempt{job: job, seats: seats, number: rand.Uint64(), scenario: job.Plan.Scenario.Encode(), prepared: make(chan struct{})}
	if len(a.scenario) > protocol.MaxScenario {
		return nil, badinput.At("", 0, "move its routers and links to a topology file",
			"with its defaults the scenario takes %d bytes, and nodes take %d", len(a.scenario), protocol.MaxScenario)
	}
	for _, s := range seats {
		if err := checkPolicies(s.candidate, job.Plan.Scenario); err != nil {
			return nil, err
		}
	}
	a.context, a.stop = context.WithCancelCause(ctx)
	defer a.stop(nil)
	a.heard = make([]heard, len(seats))
	a.unprepared.Store(int32(len(seats)))
	for _, s := range seats {
		defer context.AfterFunc(s.context, func() { a.stop(errNodeLost) })()
	}
	parts := make([]cluster.Part, len(seats))
	var group sync.WaitGroup
	for position := range seats {
		group.Go(func() {
			var err error
			if parts[position], err = a.drive(position); err != nil {
				a.stop(err)
			}
		})
	}
	group.Wait()
	if err := context.Cause(a.context); err != nil {
		return nil, err
	}
	return parts, nil
}

// drive takes one node through the run.
func (a *attempt) drive(position int) (cluster.Part, error) {
	node := a.seats[position]
	stream, err := a.prepare(position)
	if err != nil {
		return cluster.Part{}, node.judge(err)
	}
	var encoded []byte
	for {
		response, err := stream.Recv()
		if err != nil {
			return cluster.Part{}, node.judge(err)
		}
		if chunk := response.GetResult(); chunk == nil {
			err = a.hear(position, stream, response)
		} else if encoded = append(encoded, chunk.GetData()...); chunk.GetLast() {
			break
		}
		if err != nil {
			return cluster.Part{}, err
		}
	}
	result, err := protocol.Decode[protocol.Result](encoded)
	if err != nil || result.Totals == nil {
		return cluster.Part{}, node.judge(errors.Join(errors.New("it sent a damaged result"), err))
	}
	return cluster.Part{Node: node.address, Build: node.build(), Totals: result.Totals, Usage: result.Usage}, nil
}

func (a *attempt) prepare(position int) (pb.NodeService_RunClient, error) {
	node := a.seats[position]
	prepare := &pb.Prepare{
		Claim: node.token, Id: a.job.ID, Attempt: a.number, Scenario: a.scenario,
		Position: uint32(position), Realtime: a.job.Realtime, Memory: uint64(a.job.Memory),
	}
	for _, s := range a.seats {
		prepare.Members = append(prepare.Members, &pb.Member{PacketAddress: s.packetAddress(node.candidate), Shards: uint32(s.shards)})
	}
	for _, names := range a.job.Follow {
		prepare.Follow = append(prepare.Follow, &pb.NameRange{First: uint64(names.First), Last: uint64(names.Last)})
	}
	if err := node.provide(a.context, a.job.Plan.Inputs, prepare); err != nil {
		return nil, err
	}
	stream, err := node.client.Run(a.context)
	if err != nil {
		return nil, err
	}
	return stream, send(stream, &pb.RunRequest{Step: &pb.RunRequest_Prepare{Prepare: prepare}})
}

// send leaves it to the next Recv to say why a stream has ended.
func send(stream pb.NodeService_RunClient, request *pb.RunRequest) error {
	if err := stream.Send(request); !errors.Is(err, io.EOF) {
		return err
	}
	return nil
}

// hear acts on any report but the result.
func (a *attempt) hear(position int, stream pb.NodeService_RunClient, response *pb.RunResponse) error {
	node := a.seats[position]
	switch report := response.GetReport().(type) {
	case *pb.RunResponse_Prepared:
		if a.unprepared.Add(-1) == 0 {
			close(a.prepared)
		}
		select {
		case <-a.prepared:
			return send(stream, &pb.RunRequest{Step: &pb.RunRequest_Start{Start: new(pb.Start)}})
		case <-a.context.Done():
			return context.Cause(a.context)
		}
	case *pb.RunResponse_Progress:
		return a.hearProgress(position, stream, report.Progress)
	case *pb.RunResponse_Glimpse:
		glimpses, err := protocol.Decode[[]metrics.Glimpse](report.Glimpse)
		a.job.Live.Show(position, glimpses...)
		a.heard[position].looking = false
		return err
	case *pb.RunResponse_Requests:
		return logBatch(a.job.Log, a.stream(position, report.Requests.GetShard()), report.Requests.GetRequests())
	case *pb.RunResponse_Steps:
		if a.job.Steps != nil {
			return logBatch(a.job.Steps, a.stream(position, report.Steps.GetShard()), report.Steps.GetSteps())
		}
	case *pb.RunResponse_BrokenLink:
		a.hearOfBrokenLink(report.BrokenLink)
		return nil
	case *pb.RunResponse_Failure:
		return failureOn(node.member, report.Failure)
	}
	return fmt.Errorf("node %s sent an unknown message", node.address)
}

// hearProgress also passes on the wish for a glimpse, which thus needs no goroutine of its own.
func (a *attempt) hearProgress(position int, stream pb.NodeService_RunClient, encoded []byte) error {
	counts, err := protocol.Decode[metrics.Counts](encoded)
	if err != nil {
		return err
	}
	f := &a.heard[position]
	a.job.Live.Publish(position, counts)
	a.seats[position].packets.Add(counts.Packets - f.packets)
	f.packets = counts.Packets
	if asked := a.job.Live.Asked(); asked != f.asked && !f.looking {
		f.asked, f.looking = asked, true
		_ = stream.Send(&pb.RunRequest{Step: &pb.RunRequest_Look{Look: new(pb.Look)}}) // the next Recv says why it failed
	}
	return nil
}

func failureOn(node *member, failure *pb.Failure) error {
	switch {
	case failure.GetCrowded():
		return cluster.ErrCrowded
	case failure.GetTooLarge():
		return &tooLargeError{node, failure.GetMessage()}
	case failure.GetBadInput():
		return badinput.At("node "+node.address, 0, "", "%s", failure.GetMessage())
	}
	return fmt.Errorf("node %s: %s", node.address, failure.GetMessage())
}

// stream numbers the streams of a log by shard, over all nodes.
func (a *attempt) stream(position int, shard uint32) int {
	stream := int(shard)
	for _, earlier := range a.seats[:position] {
		stream += earlier.shards
	}
	return stream
}

func logBatch[T metrics.Request | steps.Step](log cluster.Log[T], stream int, encoded []byte) error {
	batch, err := protocol.Decode[[]T](encoded)
	if err != nil {
		return err
	}
	return log.Append(stream, batch)
}
