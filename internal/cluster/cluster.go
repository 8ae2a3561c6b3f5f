// Package cluster runs plans on nodes: the one embedded in the controller, or others over the network.
package cluster

import (
	"context"

	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// Cluster is some nodes that the controller has to itself.
type Cluster interface {
	// Lanes is told once for each study how many runs are to come, and says how many of them to execute
	// at a time.
	Lanes(runs int) int
	// Execute runs one job to its end, and is called from that many goroutines.
	Execute(ctx context.Context, job *Job) ([]Part, error)
	Close() error
}

// Job is one run.
type Job struct {
	ID       string
	Plan     *plan.Plan
	Realtime bool
	Live     *metrics.Live
	Log      RequestLog
}

// RequestLog takes the requests of a run, a stream of sorted batches from each shard.
type RequestLog interface {
	Append(stream int, requests []metrics.Request) error
	// Reset forgets them, before the run is repeated.
	Reset()
}

// Part is what one node made of a job.
type Part struct {
	Node   string
	Totals *metrics.Totals
	Usage  metrics.Usage
}
