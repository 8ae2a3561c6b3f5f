package engine

import (
	"context"
	"time"
)

// Peers carries packets between the nodes of a run. A batch is opaque bytes, and slices are by node.
type Peers interface {
	// Swap sends each of some nodes its batch, which may be empty, along with a time, and waits for theirs. It
	// gives their batches and the least of all the times. Each of those nodes must name this one in a call of its
	// own. The batches of both sides hold until the next call.
	Swap(ctx context.Context, with []int, batches [][]byte, earliest time.Duration) ([][]byte, time.Duration, error)
	// Post sends a batch in real time. It is safe from any goroutine, takes the bytes over, and never
	// blocks: it gives false, and sends nothing, while the peer is too far behind.
	Post(node int, batch []byte) bool
	// Arrivals gives the batches that other nodes posted. All that a node posted before it called Swap
	// with this one is in this channel, or taken from it, before that Swap returns here.
	Arrivals() <-chan []byte
}
