package layout

import (
	"github.com/ndnemu/ndnemu/internal/engine"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/steps"
)

// Execution says how one node runs its part of a plan.
type Execution struct {
	// Shards has the number of shards of each node of the run, and is the same on all of them.
	Shards []int
	Node   int          // this one's position in Shards
	Peers  engine.Peers // nil if there is one node
	// Realtime drives the actors from the wall clock.
	Realtime bool
	// Profiled adds the pprof label actor_kind to those of the context.
	Profiled bool
	Live     *metrics.Live // may be nil
	// Log takes the measured requests if the scenario asks for a log. Each of this node's shards calls it
	// from its own goroutine, with batches sorted by metrics.CompareRequests, and reuses the slice.
	Log func(shard int, requests []metrics.Request) error
	// Steps takes what happens to the names in Follow. It is called like Log, with batches sorted by steps.Compare.
	Follow steps.Followed
	Steps  func(shard int, batch []steps.Step) error
}
