package node

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"runtime/debug"
	"sync"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/peer"
	"google.golang.org/grpc/status"

	"github.com/ndnemu/ndnemu/internal/base/ram"
	"github.com/ndnemu/ndnemu/internal/cluster/protocol"
	"github.com/ndnemu/ndnemu/internal/output/observe"
	pb "github.com/ndnemu/ndnemu/proto/ndnemu/cluster/v1"
)

// claim is one controller's use of the node.
type claim struct {
	token, holder string
	context       context.Context
	cancel        context.CancelFunc
	calls         sync.WaitGroup
	inputs        inputs
	capture       *observe.Capture // nil unless profiled
}

var errNoClaim = status.Error(codes.FailedPrecondition, "the node is not claimed by this controller")

// Claim holds the node for a controller until that leaves or falls silent.
func (n *Node) Claim(stream pb.NodeService_ClaimServer) error {
	request, err := stream.Recv()
	if err != nil {
		return err
	}
	if err := protocol.CheckProtocols(request.GetProgram(), protocol.Program()); err != nil {
		return status.Error(codes.InvalidArgument, err.Error())
	}
	c, err := n.take(stream.Context(), request)
	if err != nil {
		return err
	}
	slog.Info("claimed", "controller", c.holder)
	defer n.release(c)
	if err := stream.Send(&pb.ClaimResponse{Claim: c.token}); err != nil {
		return err
	}
	holding, stop := context.WithCancel(c.context)
	defer stop()
	defer context.AfterFunc(n.stopping, stop)()
	err = protocol.KeepAlive(holding,
		func() error { return stream.Send(&pb.ClaimResponse{MemoryUsed: uint64(ram.Used())}) },
		func() error { _, err := stream.Recv(); return err })
	switch {
	case errors.Is(err, io.EOF):
		return nil
	case n.stopping.Err() != nil:
		return status.Error(protocol.Stopping, "it was told to stop")
	}
	slog.Warn("the claim ended without a goodbye; its runs are cancelled", "controller", c.holder, "reason", status.Convert(err).Message())
	return status.Error(codes.Unavailable, "the node gave the controller up: "+err.Error())
}

func (n *Node) take(ctx context.Context, request *pb.ClaimRequest) (c *claim, err error) {
	n.mutex.Lock()
	defer n.mutex.Unlock()
	if n.claim != nil {
		return nil, status.Error(codes.ResourceExhausted, "busy with controller "+n.claim.holder)
	}
	caller, _ := peer.FromContext(ctx)
	c = &claim{token: rand.Text(), holder: fmt.Sprintf("%.100s at %s since %s", request.GetController(), caller.Addr, time.Now().Format(time.RFC3339))}
	if request.GetProfiled() {
		if c.capture, err = observe.StartCapture(n.Name()); err != nil {
			return nil, err
		}
	}
	c.context, c.cancel = context.WithCancel(ctx)
	n.claim = c
	return c, nil
}

// release frees the node at once, so that a run which is slow to stop locks nobody out.
func (n *Node) release(c *claim) {
	c.cancel()
	if c.capture != nil {
		_, _ = c.capture.Stop() // nobody is left to want them
	}
	n.mutex.Lock()
	n.claim = nil
	n.mutex.Unlock()
	slog.Info("free")
	n.cleaning.Go(func() {
		c.calls.Wait()
		c.inputs.close()
		debug.FreeOSMemory()
	})
}

// enter starts a call under a claim, and gives a context that ends with either. The caller calls leave.
func (n *Node) enter(ctx context.Context, token string) (c *claim, _ context.Context, leave func(), err error) {
	n.mutex.Lock()
	defer n.mutex.Unlock()
	if c = n.claim; c == nil || c.token != token {
		return nil, nil, nil, errNoClaim
	}
	c.calls.Add(1)
	ctx, cancel := context.WithCancel(ctx)
	unlink := context.AfterFunc(c.context, cancel)
	return c, ctx, func() {
		unlink()
		cancel()
		c.calls.Done()
	}, nil
}

// Profiles gives what was captured since the claim began.
func (n *Node) Profiles(request *pb.ProfilesRequest, stream pb.NodeService_ProfilesServer) error {
	c, _, leave, err := n.enter(stream.Context(), request.GetClaim())
	if err != nil {
		return err
	}
	defer leave()
	if c.capture == nil {
		return status.Error(codes.InvalidArgument, "the claim asked for no profiles")
	}
	profile, err := c.capture.Stop()
	if err != nil {
		return err
	}
	return protocol.SendChunks(profile, func(chunk *pb.Chunk) error { return stream.Send(&pb.ProfilesResponse{Chunk: chunk}) })
}
