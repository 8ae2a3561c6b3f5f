package node

import (
	"context"
	"errors"
	"log/slog"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/cluster"
	"github.com/ndnemu/ndnemu/internal/cluster/protocol"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/steps"
	pb "github.com/ndnemu/ndnemu/proto/ndnemu/cluster/v1"
)

const (
	progressEvery     = 200 * time.Millisecond
	recordsPerMessage = 8192
	longestFailure    = 64 << 10
)

// reporter tells the controller about a run, from any goroutine. It blocks while the controller is
// behind, which holds a run back that logs faster than the controller can store.
type reporter struct {
	mutex  sync.Mutex
	stream pb.NodeService_RunServer
}

func (r *reporter) send(response *pb.RunResponse) error {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.stream.Send(response)
}

// Append passes on a shard's part of the request log.
func (r *reporter) Append(shard int, requests []metrics.Request) error {
	return sendBatch(r, requests, func(data []byte) *pb.RunResponse {
		return &pb.RunResponse{Report: &pb.RunResponse_Requests{Requests: &pb.Requests{Shard: uint32(shard), Requests: data}}}
	})
}

// stepReporter is the reporter as the log of steps.
type stepReporter struct{ *reporter }

// Append passes on a shard's steps.
func (r stepReporter) Append(shard int, batch []steps.Step) error {
	return sendBatch(r.reporter, batch, func(data []byte) *pb.RunResponse {
		return &pb.RunResponse{Report: &pb.RunResponse_Steps{Steps: &pb.Steps{Shard: uint32(shard), Steps: data}}}
	})
}

func sendBatch[T metrics.Request | steps.Step](r *reporter, batch []T, wrap func(data []byte) *pb.RunResponse) error {
	for some := range slices.Chunk(batch, recordsPerMessage) {
		data, err := protocol.Encode(some)
		if err == nil {
			err = r.send(wrap(data))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Reset has nothing to forget: only the controller repeats a run.
func (r *reporter) Reset() {}

// followProgress sends the counts and any new glimpses now and then, and a last time at stop.
func (r *reporter) followProgress(live *metrics.Live) (stop func()) {
	ctx, cancel := context.WithCancel(context.Background())
	var following sync.WaitGroup
	following.Go(func() {
		var sent int64
		for going := true; going; {
			going = protocol.Pause(ctx, progressEvery)
			data, err := protocol.Encode(live.Counts())
			if err != nil || r.send(&pb.RunResponse{Report: &pb.RunResponse_Progress{Progress: data}}) != nil {
				return
			}
			if glimpses, shown := live.Glimpses(); shown != sent {
				if data, err = protocol.Encode(glimpses); err != nil || r.send(&pb.RunResponse{Report: &pb.RunResponse_Glimpse{Glimpse: data}}) != nil {
					return
				}
				sent = shown
			}
		}
	})
	return func() {
		cancel()
		following.Wait()
	}
}

// hearLooks passes on the controller's wishes for a glimpse, until the call ends.
func hearLooks(stream pb.NodeService_RunServer, live *metrics.Live) {
	for request, err := stream.Recv(); err == nil; request, err = stream.Recv() {
		if request.GetLook() != nil {
			live.Ask()
		}
	}
}

func (r *reporter) result(result protocol.Result) error {
	return protocol.SendChunks(result, func(chunk *pb.Chunk) error {
		return r.send(&pb.RunResponse{Report: &pb.RunResponse_Result{Result: chunk}})
	})
}

func (r *reporter) failure(cause error) error {
	_, tooLarge := errors.AsType[*cluster.GivenUpError](cause)
	failure := &pb.Failure{Message: text(cause), BadInput: badinput.Is(cause), TooLarge: tooLarge, Crowded: errors.Is(cause, cluster.ErrCrowded)}
	return r.send(&pb.RunResponse{Report: &pb.RunResponse_Failure{Failure: failure}})
}

func (r *reporter) brokenLink(from, to int, reason error) {
	slog.Debug("a link broke", "from", from, "to", to, "reason", reason)
	broken := &pb.BrokenLink{From: uint32(from), To: uint32(to), Reason: text(reason)}
	_ = r.send(&pb.RunResponse{Report: &pb.RunResponse_BrokenLink{BrokenLink: broken}}) // a controller that misses it has left the run
}

// text fits an error into a message, whose strings must be UTF-8.
func text(err error) string {
	whole := err.Error()
	return strings.ToValidUTF8(whole[:min(len(whole), longestFailure)], "?")
}
