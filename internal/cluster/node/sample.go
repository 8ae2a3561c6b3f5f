package node

import (
	"context"

	"github.com/ndnemu/ndnemu/internal/cluster/protocol"
	pb "github.com/ndnemu/ndnemu/proto/ndnemu/cluster/v1"
)

// Sample shows how this node's policies behave.
func (n *Node) Sample(ctx context.Context, request *pb.SampleRequest) (*pb.SampleResponse, error) {
	_, ctx, leave, err := n.enter(ctx, request.GetClaim())
	if err != nil {
		return nil, err
	}
	defer leave()
	compiled, err := compile(&pb.Prepare{Scenario: request.GetScenario()}, new(inputs))
	if err != nil {
		return nil, refusal("a sample: %s", text(err))
	}
	digest, err := protocol.Sample(ctx, compiled)
	if ctx.Err() != nil {
		return nil, errCancelled
	} else if err != nil {
		return nil, refusal("a sample: %s", text(err))
	}
	return &pb.SampleResponse{Digest: digest}, nil
}
