// Package cluster runs plans on nodes: the one embedded in the controller, or others over the network.
package cluster

import (
	"context"
	"errors"

	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/steps"
	"github.com/ndnemu/ndnemu/internal/version"
)

// Cluster is some nodes that the controller has to itself.
type Cluster interface {
	// Expect is told once for each study how many runs are to come.
	Expect(runs int)
	// Lanes says how many of them to execute at a time. It can change as nodes come and go.
	Lanes() int
	// Execute runs one job to its end, and is called from that many goroutines.
	Execute(ctx context.Context, job *Job) ([]Part, error)
	Close() error
}

// Job is one run.
type Job struct {
	ID       string
	Plan     *plan.Plan
	Realtime bool
	// Memory is about how many bytes the run takes on one node, or 0 if that is unknown.
	Memory int64
	Live   *metrics.Live
	Log    RequestLog
	// Steps takes those of the names in Follow. It may be nil if there are none.
	Follow steps.Followed
	Steps  Log[steps.Step]
}

// Log takes the requests or the steps of a run, a stream of sorted batches from each shard.
type Log[T metrics.Request | steps.Step] interface {
	Append(stream int, batch []T) error
	// Reset forgets them, before the run is repeated.
	Reset()
}

// RequestLog is the Log of requests.
type RequestLog = Log[metrics.Request]

// Part is what one node made of a job.
type Part struct {
	Node   string
	Build  version.Identity
	Totals *metrics.Totals
	Usage  metrics.Usage
}

// NodeState is what the controller knows of one node.
type NodeState struct {
	Name string `json:"name"`
	// Trouble is empty for a node that answers. Otherwise it is a word or two, and Reason may say more.
	Trouble string `json:"trouble,omitempty"`
	Reason  string `json:"reason,omitempty"`
	Cores   int    `json:"cores"`
	Runs    int    `json:"runs"`
	Packets int64  `json:"packets"` // delivered so far
	// These are in bytes, and 0 if unknown.
	MemoryUsed  int64 `json:"memoryUsed"`
	MemoryLimit int64 `json:"memoryLimit"`
}

// GivenUpError says that one run cannot be made on this cluster, which leaves the other runs of its study possible.
type GivenUpError struct {
	// Reason has the cause and the remedies.
	Reason string
}

func (e *GivenUpError) Error() string { return e.Reason }

// ErrCrowded says that a run was stopped for lack of memory while others ran beside it. It may fit alone.
var ErrCrowded = errors.New("the runs side by side took too much memory")
