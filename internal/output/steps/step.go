// Package steps is what happens to the packets and copies of followed names. Actors record each Step knowing only their
// own part, and Link then works out which request it serves.
package steps

import (
	"cmp"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// Range is the names from First to Last: one content, or the chunks of a file.
type Range struct{ First, Last caching.Name }

// Followed is the names whose steps a run records.
type Followed []Range

// Has reports whether a name is followed. Inlining it would put its loop in the way of every packet.
//
//go:noinline
func (f Followed) Has(name caching.Name) bool {
	return slices.ContainsFunc(f, func(r Range) bool { return r.First <= name && name <= r.Last })
}

// Kind is what happened. docs/inside.md defines each.
type Kind uint8

// The kinds of step.
const (
	// A client's.
	Asked Kind = iota
	Retransmitted
	Received
	Satisfied
	Failed

	// Anybody's.
	Sent
	Dropped
	Nacked

	// A producer's.
	Answered

	// A router's, with a packet.
	Forwarded
	Hit
	Waits
	Passed
	Fetched
	Refreshed

	// A router's, with its tables.
	Stored
	Removed
	Held
	Forgot
)

func (k Kind) String() string {
	return [...]string{
		"asked", "retransmitted", "received", "satisfied", "failed", "sent", "dropped", "nacked", "answered",
		"forwarded", "hit", "waits", "passed", "fetched", "refreshed", "stored", "removed", "held", "forgot",
	}[k]
}

// Packet is the kind of packet that a step is about.
type Packet uint8

// The kinds of packet.
const (
	NoPacket Packet = iota
	Interest
	Data
	Nack
)

func (p Packet) String() string { return [...]string{"", "interest", "data", "nack"}[p] }

// Store is the part that a router's store had in a step.
type Store uint8

// What a store did with an Interest, and then with Data.
const (
	Uninvolved Store = iota
	NoCache
	Found
	Miss
	Stale
	Skipped // it was not searched
	Kept
	Declined // by the placement, or an off-path strategy
	Refused  // by the eviction, or for its size
	HadIt
)

func (s Store) String() string {
	return [...]string{"", "no-cache", "hit", "miss", "stale", "skipped", "kept", "declined", "refused", "had-it"}[s]
}

// Reason says why a step came about.
type Reason uint8

// The reasons for a drop or a Nack, for a change to a store, for a detour, and for the end of a request.
const (
	NoReason Reason = iota
	QueueFull
	Loss
	LinkDown
	RouterDown
	NoRoute
	Loop
	PITFull
	NoEntry
	Expired
	NeverFresh
	Ignored
	Unwanted

	Evicted
	Served
	Refitted
	Event
	Policy

	Tried
	Returned

	FromCache
	FromProducer
)

func (r Reason) String() string {
	return [...]string{
		"", "queue-full", "loss", "link-down", "router-down", "no-route", "loop", "pit-full", "no-entry", "expired", "never-fresh", "ignored", "unwanted",
		"evicted", "served", "refitted", "event", "policy", "tried", "returned", "cache", "producer",
	}[r]
}

// Nobody is the Peer of a step that has none.
const Nobody = -1

// Step is one thing that an entity did with a name. Its fields have fixed sizes, for encoding/binary.
type Step struct {
	At   time.Duration
	Name caching.Name
	// Other is the newcomer that evicted the name, or the first content that the name evicted. It is 0 for none.
	Other caching.Name
	// Entry is the key of the PIT entry that an Interest made or joined, or 0.
	Entry caching.Name
	// Lifetime is an Interest's.
	Lifetime time.Duration
	// Cause is the ID of the packet in hand, and ID that of the packet that was Sent. They are unique in a run, but
	// differ between layouts. No packet has 0.
	Cause, ID uint64
	// Serial counts the requests of the client whose step it is, from 1.
	Serial uint64
	// Tick orders the steps of one time, so that each comes after those that led to it.
	Tick   int32
	Entity int32
	// Peer is where the packet came from, or where it was sent. For a satisfied request it is the server.
	Peer int32
	// Sends counts the packets that will leave because of the one that came or was made.
	Sends int32
	Hops  int32 // of a satisfied request
	// Leaving says that the packet is on its way out.
	Leaving bool
	Kind    Kind
	Packet  Packet
	Store   Store
	Reason  Reason
	Stage   metrics.Stage // of a request that is asked
}

// Compare gives the order of steps, which is the same on any layout.
func Compare(a, b Step) int {
	return cmp.Or(cmp.Compare(a.At, b.At), cmp.Compare(a.Tick, b.Tick), cmp.Compare(a.Entity, b.Entity), cmp.Compare(a.Name, b.Name))
}
