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

// NackReason says why an Interest came back. A greater one is more severe.
type NackReason uint8

// The reasons have their numbers in NDN's link protocol.
const (
	NoNack        NackReason = 0
	NackDuplicate NackReason = 100
	NackNoRoute   NackReason = 150
)

// Freshness stands for a freshness period, by its position from 1 in the run's list of them. Data with
// none never goes stale.
type Freshness uint16

// Packet is an Interest, a Data or a Nack. The payload is a size, not bytes.
type Packet struct {
	Lifetime time.Duration // Interests only
	Nonce    uint32        // Interests only
	Size     uint32        // bytes on the wire
	Server   int32         // Data only: the entity that served it
	IsData   bool
	// Nack is set on an Interest that is on its way back.
	Nack NackReason
	// Retransmitted tells a repeated Interest from a new request for a name that is still pending.
	Retransmitted bool
	// Measured marks the packets that stem from a request made after the warm-up.
	Measured bool
	// Marked says that the packet has met a congested queue.
	Marked bool
	// MustBeFresh makes an Interest pass over stale copies. Data and Nacks keep that of their Interest.
	MustBeFresh bool
	// Unanswered marks an Interest that producers ignore.
	Unanswered bool
	// Multicast marks an Interest that was copied on purpose, so that its nonce may come twice without a loop.
	Multicast bool
	Freshness Freshness // Data only
	caching.Packet
}

// Answer turns an Interest into the Data that answers it.
func (p *Packet) Answer(server int32, size uint32, fromCache bool) {
	p.IsData, p.Server, p.Size, p.FromCache = true, server, size, fromCache
	p.Hops, p.Rank, p.Marked = 0, 0, false
}

// key is the name in the PIT, which keeps Interests with MustBeFresh apart from the others.
func (p *Packet) key() caching.Name {
	if p.MustBeFresh {
		return p.Name ^ mustBeFreshKey
	}
	return p.Name
}

// mustBeFreshKey is arbitrary. Two pending names are as unlikely to differ by it as two random numbers are.
const mustBeFreshKey = 0xb5ad4eceda1ce2a9
