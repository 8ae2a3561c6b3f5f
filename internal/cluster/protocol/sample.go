package protocol

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"

	"github.com/ndnemu/ndnemu/actors"
	"github.com/ndnemu/ndnemu/internal/model/layout"
	"github.com/ndnemu/ndnemu/internal/model/plan"
)

// Sample makes a short run on one shard, and gives a digest of all its counts.
func Sample(ctx context.Context, compiled *plan.Plan) (string, error) {
	totals, _, err := actors.Run(ctx, compiled, layout.Execution{Shards: []int{1}})
	if err != nil {
		return "", err
	}
	// Unlike gob, JSON writes maps in order.
	text, err := json.Marshal(totals)
	return fmt.Sprintf("%x", sha256.Sum256(text)), err
}
