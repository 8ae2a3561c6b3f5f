package forwarding

import "time"

// Rules are the settings that hold for all routers of a run. The zero value is the simple forwarder.
type Rules struct {
	// NFD chooses the pipelines of NFD, whose Nacks have NackSize bytes. Off-path strategies cannot use them.
	NFD      bool
	NackSize uint32
	// FirstHopOnly keeps best route under NFD from the further next hops, which are there for other strategies.
	FirstHopOnly bool
	// MostHops is where an on-path Interest is given up. With 0, none can come to a router twice, so neither
	// that limit nor a dead nonce list is needed.
	MostHops int32
	// PITSize is the most entries that one PIT may hold; 0 is no limit.
	PITSize int
	// Periods are what a Freshness stands for. They are nil if no Interest has MustBeFresh.
	Periods []time.Duration
}

// Commons is shared by routers that run one at a time. It holds their rules, a census of their PITs, and
// the memory for what does not fit in a short PIT entry.
type Commons struct {
	Rules
	Census Census
	// Real is nil unless real applications attach. Periods must then be set too.
	Real RealNames

	joined     bool // somebody reads the census
	inRecords  inRecords
	nfdEntries nfdEntries
	real       realScratch
}

// Census tells how PITs fill. Its reader clears Change and Expired as it takes them.
type Census struct {
	// Change is the entries made, less those that ended before their time.
	Change int
	// Expired has the end of each other entry. It is found late, and not in order.
	Expired []time.Duration
	// Peak is the most entries in one PIT, just after a measured Interest made one.
	Peak int
}

// Join puts a router that has seen no packet under the rules of some Commons.
func (r *Router) Join(commons *Commons) {
	r.pit.commons, commons.joined = commons, true
	var own hooks
	if commons.NFD {
		own.nfd = newNFD(commons)
	}
	if commons.Periods != nil {
		own.fresh = &freshness{periods: commons.Periods, real: commons.Real}
	}
	r.findHooksBeside(own)
}

// DropPIT ends all entries, as when the router goes down.
func (r *Router) DropPIT(now time.Duration) {
	r.now = now
	r.sweep()
	var faces [8]Face
	for position := range r.pit.entries.Positions() {
		r.pit.take(position, faces[:0])
	}
}

// hasGoneTooFar is the last guard against loops. Nonces miss some: two Interests for a name can overwrite
// each other's all the way round.
func (r *Router) hasGoneTooFar(interest *Packet) bool {
	c := r.pit.commons
	return c != nil && c.MostHops != 0 && interest.Hops > c.MostHops
}
