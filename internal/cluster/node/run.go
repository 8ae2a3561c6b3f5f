package node

import (
	"context"
	"fmt"
	"log/slog"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/ndnemu/ndnemu/internal/base/ram"
	"github.com/ndnemu/ndnemu/internal/cluster"
	"github.com/ndnemu/ndnemu/internal/cluster/exchange"
	"github.com/ndnemu/ndnemu/internal/cluster/protocol"
	"github.com/ndnemu/ndnemu/internal/model/layout"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	pb "github.com/ndnemu/ndnemu/proto/ndnemu/cluster/v1"
)

var errCancelled = status.Error(codes.Unavailable, "the run was cancelled on the node")

// Run makes this node's part of one run.
func (n *Node) Run(stream pb.NodeService_RunServer) error {
	request, err := stream.Recv()
	if err != nil {
		return err
	}
	prepare := request.GetPrepare()
	if prepare == nil {
		return refusal("an unknown message in place of a plan")
	}
	c, ctx, leave, err := n.enter(stream.Context(), prepare.GetClaim())
	if err != nil {
		return err
	}
	defer leave()
	if err := checkPrepare(prepare); err != nil {
		return err
	}
	report := &reporter{stream: stream}
	began := time.Now()
	compiled, err := compile(prepare, &c.inputs)
	if err != nil {
		return report.failure(cluster.OutOfMemory(err))
	}
	compiling := time.Since(began)
	how, closePeers, err := n.join(ctx, prepare, report)
	if err != nil {
		return refusal("a run: %v", err)
	}
	defer closePeers()
	if err := awaitStart(ctx, stream, report); err != nil {
		return err
	}
	job := &cluster.Job{ID: fmt.Sprintf("%.200s", prepare.GetId()), Plan: compiled, Realtime: prepare.GetRealtime(), Live: new(metrics.Live), Log: report}
	job.Memory, job.Follow, job.Steps = int64(min(prepare.GetMemory(), ram.Unlimited)), followed(prepare), stepReporter{report}
	go hearLooks(stream, job.Live)
	part, err := n.execute(ctx, job, how, report)
	switch part.Usage.Setup += compiling; {
	case ctx.Err() != nil:
		return errCancelled
	case err != nil:
		err = report.failure(err)
	default:
		err = report.result(protocol.Result{Totals: part.Totals, Usage: part.Usage})
	}
	// Peers may still wait for the last batch, so the links stay until the controller has heard from all.
	if err == nil && how.Peers != nil {
		<-ctx.Done()
	}
	return err
}

// join gives this node's place in the run, with links to the other members if there are any.
func (n *Node) join(ctx context.Context, prepare *pb.Prepare, report *reporter) (how layout.Execution, closePeers func(), err error) {
	how.Node = int(prepare.GetPosition())
	run := exchange.Run{Attempt: prepare.GetAttempt(), Node: how.Node, Broken: report.brokenLink}
	for _, member := range prepare.GetMembers() {
		how.Shards, run.Addresses = append(how.Shards, int(member.GetShards())), append(run.Addresses, member.GetPacketAddress())
	}
	if len(how.Shards) == 1 {
		return how, func() {}, nil
	}
	peers, err := n.packets.Join(ctx, run)
	if err != nil {
		return how, nil, err
	}
	how.Peers = peers
	return how, peers.Close, nil
}

// awaitStart also ends with the claim, which the stream of a frozen controller would outlast.
func awaitStart(ctx context.Context, stream pb.NodeService_RunServer, report *reporter) error {
	if err := report.send(&pb.RunResponse{Report: &pb.RunResponse_Prepared{Prepared: new(pb.Prepared)}}); err != nil {
		return err
	}
	started := make(chan error, 1)
	go func() {
		request, err := stream.Recv()
		if err == nil && request.GetStart() == nil {
			err = refusal("an unknown message in place of the start")
		}
		started <- err
	}()
	select {
	case err := <-started:
		return err
	case <-ctx.Done():
		return errCancelled
	}
}

func (n *Node) execute(ctx context.Context, job *cluster.Job, how layout.Execution, report *reporter) (part cluster.Part, err error) {
	log := slog.With("run", job.ID)
	log.Info("run started", "nodes", len(how.Shards), "shards", how.Shards[how.Node])
	n.runs.Begin(job.Live, job.Plan.Scenario)
	stopProgress, finished := report.followProgress(job.Live), false
	defer func() {
		stopProgress()
		n.runs.End(job.Live, finished)
	}()
	part, err = cluster.RunPart(ctx, n.Name(), job, how)
	switch finished = err == nil; {
	case finished:
		log.Info("run finished", "seconds", part.Usage.Run.Seconds(), "packets", part.Usage.Packets)
	case ctx.Err() != nil:
		log.Info("run cancelled")
	default:
		log.Error("run failed", "error", err)
	}
	return part, err
}
