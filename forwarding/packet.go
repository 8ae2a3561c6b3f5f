// Package forwarding is the NDN data plane of one router: names, PIT, FIB, link queues, and the
// Interest and Data pipelines. A packet and the time go in and Effects come out; it has no goroutines,
// clock or randomness of its own.
package forwarding

import (
	"math"
	"time"

	"github.com/ndnemu/ndnemu/caching"
)

// Never is later than any time in a run.
const Never = time.Duration(math.MaxInt64)

// Face numbers the links of one entity from 0.
type Face int32

// Packet is an Interest or a Data. The payload is a size, not bytes.
type Packet struct {
	Lifetime time.Duration // Interests only
	Nonce    uint32        // Interests only
	Size     uint32        // bytes on the wire
	Server   int32         // Data only: the entity that served it
	IsData   bool
	// Retransmitted tells a repeated Interest from a new request for a name that is still pending.
	Retransmitted bool
	// Measured marks the packets that stem from a request made after the warm-up.
	Measured bool
	caching.Packet
}

// Answer turns an Interest into the Data that answers it.
func (p *Packet) Answer(server int32, size uint32, fromCache bool) {
	p.IsData, p.Server, p.Size, p.FromCache = true, server, size, fromCache
	p.Hops, p.Rank = 0, 0
}
