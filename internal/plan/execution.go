package plan

import (
	"context"
	"time"

	"github.com/ndnemu/ndnemu/internal/metrics"
)

// Execution says how one node runs its part of a plan.
type Execution struct {
	// Shards has the number of shards of each node of the run, and is the same on all of them.
	Shards []int
	Node   int   // this one's position in Shards
	Peers  Peers // nil if there is one node
	// Realtime drives the actors from the wall clock.
	Realtime bool
	// Profiled adds the pprof label actor_kind to those of the context.
	Profiled bool
	Live     *metrics.Live // may be nil
	// Log takes the measured requests if the scenario asks for a log. Each of this node's shards calls it
	// from its own goroutine, with batches sorted by metrics.CompareRequests, and reuses the slice.
	Log func(shard int, requests []metrics.Request) error
}

// Peers carries packets between the nodes of a run. A batch is opaque bytes, and slices are by node.
type Peers interface {
	// Swap ends a window. It sends every other node its batch, which may be empty, with the time of
	// this node's earliest event, and waits for theirs. It gives their batches and the earliest time of
	// all. All nodes call it equally often. The batches of both sides hold until the next call.
	Swap(ctx context.Context, batches [][]byte, earliest time.Duration) ([][]byte, time.Duration, error)
	// Post sends a batch in real time. It is safe from any goroutine, takes the bytes over, and never
	// blocks: it gives false, and sends nothing, while the peer is too far behind.
	Post(node int, batch []byte) bool
	// Arrivals gives the batches that other nodes posted. All that a node posted before it called Swap
	// is in this channel, or taken from it, before that Swap returns here.
	Arrivals() <-chan []byte
}
