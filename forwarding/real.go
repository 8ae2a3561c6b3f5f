package forwarding

import (
	"iter"
	"math"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/caching"
)

// RealNames knows what the names of real applications' packets stand for. Such an Interest and the Data that satisfies
// it can have different names, as with CanBePrefix. All in this file serves the emulator's command `serve`.
type RealNames interface {
	// Match finds usable Data in a store for an Interest.
	Match(interest caching.Name, store *caching.Store, usable func(data caching.Name) bool) (data caching.Name, found bool)
	// AppendSatisfied appends the names of all Interests that a Data satisfies.
	AppendSatisfied(interests []caching.Name, data caching.Name) []caching.Name
	// Freshness is the period of a Data that has OwnFreshness.
	Freshness(data caching.Name) time.Duration
}

// OwnFreshness marks a Data whose period RealNames knows.
const OwnFreshness Freshness = math.MaxUint16

// realScratch is about the real packet in hand.
type realScratch struct {
	match     caching.Name
	matched   bool
	satisfied []caching.Name
}

// matchSearcher has the store searched for the Data that matches the Interest, which then takes that Data's name.
type matchSearcher struct {
	commons   *Commons
	placement caching.Searcher // nil if it is none
}

func (s *matchSearcher) Search(interest *caching.Packet) bool {
	if s.placement != nil && !s.placement.Search(interest) {
		return false
	}
	if s.commons.real.matched {
		interest.Name = s.commons.real.match
	}
	return true
}

// NextHops are those of a name, best first. They hold until the router's next packet.
func (r *Router) NextHops(name caching.Name) []Face { return r.fib.nextHops(name) }

// ReceiveReal is Receive for a packet whose name RealNames knows. Under both forwarders, no route brings a Nack.
func (r *Router) ReceiveReal(now time.Duration, from Face, packet *Packet, effects *Effects) {
	if !packet.IsData && packet.Nack == NoNack {
		r.realInterest(now, from, packet, effects)
		return
	}
	r.Advance(now)
	effects.reset()
	if r.hooks.nfd != nil {
		r.buryExpired()
	}
	switch {
	case packet.IsData:
		r.realData(from, packet, effects)
	case r.hooks.nfd != nil:
		r.nfdNack(from, packet, effects)
	default:
		r.simpleNack(packet, effects)
	}
}

func (r *Router) realInterest(now time.Duration, from Face, interest *Packet, effects *Effects) {
	c := r.pit.commons
	if r.Advance(now); r.placement != nil {
		c.real.match, c.real.matched = c.Real.Match(interest.Name, &r.store, func(data caching.Name) bool {
			return r.store.Contains(data) && (!interest.MustBeFresh || !r.holdsStale(data))
		})
	}
	r.Receive(now, from, interest, effects)
	if c.real.matched = false; effects.Outcome == NoRoute && r.hooks.nfd == nil {
		r.sendNack(from, interest, NackNoRoute, effects)
	}
}

// simpleNack ends the entry at the first Nack, since this forwarder does not know which other next hops it has asked.
func (r *Router) simpleNack(nack *Packet, effects *Effects) {
	effects.Outcome, effects.Bypassed = Nacked, true
	position := r.pit.find(r.now, nack.key(), r.hooks.out)
	if position < 0 {
		return
	}
	if effects.Faces = r.pit.take(position, effects.Faces); r.hooks.out != nil {
		r.hooks.out.expired(nack.key())
	}
}

// MeetsMustBeFresh reports whether real Data satisfies pending Interests with MustBeFresh. It does whatever its period,
// unless a store served it to an Interest without.
func (p *Packet) MeetsMustBeFresh() bool { return p.MustBeFresh || !p.FromCache }

func (r *Router) realData(from Face, data *Packet, effects *Effects) {
	c := r.pit.commons
	c.real.satisfied = c.Real.AppendSatisfied(c.real.satisfied[:0], data.Name)
	effects.Outcome = Unsolicited
	satisfy := r.simpleSatisfy
	if r.hooks.nfd != nil {
		satisfy = r.satisfy
	}
	for _, name := range c.real.satisfied {
		if satisfy(name, from, data, effects); data.MeetsMustBeFresh() {
			satisfy(name^mustBeFreshKey, from, data, effects)
		}
	}
	if effects.Outcome == Unsolicited {
		r.unsolicited(from, data, effects)
	}
}

// simpleSatisfy is incomingData for one of several entries.
func (r *Router) simpleSatisfy(key caching.Name, from Face, data *Packet, effects *Effects) {
	position, first := r.pit.find(r.now, key, r.hooks.out), effects.Outcome != Satisfied
	if position < 0 {
		return
	}
	if effects.Outcome = Satisfied; first && r.hooks.data != nil {
		r.hooks.data.OnData(data, from)
	}
	if r.hooks.out != nil {
		r.hooks.out.answered(r.now, key, from)
	}
	if first && r.placement != nil {
		r.offer(data, r.pit.depth(r.pit.entries.At(position)), effects)
	}
	var room [8]Face
	for _, face := range r.pit.take(position, room[:0]) {
		if !slices.Contains(effects.Faces, face) {
			effects.Faces = append(effects.Faces, face)
		}
	}
}

// MayBePending visits the name of each PIT entry that is alive at a time, and as many others, since a key does not show
// whether it has MustBeFresh.
func (r *Router) MayBePending(now time.Duration) iter.Seq[caching.Name] {
	return func(yield func(caching.Name) bool) {
		if r.pit.entries.Len() == 0 {
			return
		}
		for key, entry := range r.pit.entries.All() {
			if entry.expires > now && (!yield(key) || !yield(key^mustBeFreshKey)) {
				return
			}
		}
	}
}
