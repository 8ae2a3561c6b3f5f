package forwarding

import (
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/base/minheap"
)

// nfd is what a router needs for the pipelines of NFD 0.7. docs/routing.md has their rules.
type nfd struct {
	manner
	ranker ranker     // nil if the strategy is none
	loops  *loopGuard // nil if no Interest can come twice
	// eligible is the next hops of the Interest in hand.
	eligible []Face
	room     [4]Face
}

// loopGuard stops Interests that come again after their entry has ended.
type loopGuard struct {
	dead deadNonces
	// ends has the keys of the PIT, so that their nonces die on time and in order.
	ends minheap.Heap[time.Duration, caching.Name]
}

func newNFD(commons *Commons) *nfd {
	n := new(nfd)
	if n.eligible = n.room[:0]; commons.MostHops != 0 {
		n.loops = &loopGuard{dead: newDeadNonces()}
	}
	return n
}

func (r *Router) nfdReceive(from Face, packet *Packet, effects *Effects) {
	r.buryExpired()
	switch {
	case packet.IsData:
		r.nfdData(from, packet, effects)
	case packet.Nack != NoNack:
		r.nfdNack(from, packet, effects)
	default:
		r.nfdInterest(from, packet, effects)
	}
}

func (r *Router) openEntry(key caching.Name) *nfdEntry {
	return r.pit.open(key, r.pit.find(r.now, key, r.hooks.out))
}

// nfdInterest tries the dead nonces, then the PIT, and the store only if no face waits already.
func (r *Router) nfdInterest(from Face, interest *Packet, effects *Effects) {
	interest.Depth, effects.Outcome, effects.Bypassed = interest.Hops, Looped, true
	loops := r.hooks.nfd.loops
	if r.hasGoneTooFar(interest) {
		return
	}
	e := r.openEntry(interest.key())
	if loops != nil && loops.dead.has(r.now, e.key, interest.Nonce) || e.isDuplicate(from, interest.Nonce) {
		r.sendNack(from, interest, NackDuplicate, effects)
		return
	}
	existed := e.position >= 0
	switch effects.Bypassed = len(e.in) > 0; {
	case r.placement == nil:
	case effects.Bypassed:
		if r.hooks.interest != nil {
			r.hooks.interest.OnInterest(&interest.Packet)
		}
		interest.Below++
	case r.searchStore(from, interest, effects):
		if existed && !e.own {
			r.endSatisfied(e, interest)
		}
		return
	}
	r.nfdMiss(e, from, interest, effects)
}

func (r *Router) nfdMiss(e *nfdEntry, from Face, interest *Packet, effects *Effects) {
	if r.hooks.miss != nil {
		r.hooks.miss.OnMiss(interest, from)
	}
	nextHops := r.eligibleHops(interest.Name, from)
	if e.position < 0 && len(nextHops) > 0 && !r.pit.hasRoom(r.now) {
		effects.Outcome = PITFull
		return
	}
	if effects.Outcome = r.nfdForward(e, from, interest, nextHops, effects); effects.Outcome == NoRoute {
		r.sendNack(from, interest, NackNoRoute, effects)
		r.endUnsatisfied(e)
		return
	}
	noteInterest(&e.in, r.now, from, interest)
	r.saveEntry(e, interest.Measured)
}

// eligibleHops are the FIB's but for one face. The caller may reorder them.
func (r *Router) eligibleHops(name caching.Name, from Face) []Face {
	n := r.hooks.nfd
	n.eligible = n.eligible[:0]
	nextHops := r.fib.nextHops(name)
	if _, best := r.strategy.(bestRoute); best && len(nextHops) > 1 && r.pit.commons.FirstHopOnly {
		nextHops = nextHops[:1]
	}
	for _, face := range nextHops {
		if face != from {
			n.eligible = append(n.eligible, face)
		}
	}
	return n.eligible
}

// saveEntry lets an entry end with the last Interest that it waits for.
func (r *Router) saveEntry(e *nfdEntry, measured bool) {
	var expires time.Duration
	for i := range e.in {
		expires = max(expires, e.in[i].expires)
	}
	for i := 0; e.own && i < len(e.out); i++ {
		expires = max(expires, e.out[i].expires)
	}
	if loops := r.hooks.nfd.loops; loops != nil {
		loops.ends.Push(expires, e.key)
	}
	r.pit.save(r.now, e, expires, measured)
}

// nfdRefresh is refresh. Its entry has no in-record, so the store goes on answering.
func (r *Router) nfdRefresh(interest *Packet, effects *Effects) {
	e, nextHops := r.openEntry(interest.key()), r.eligibleHops(interest.Name, effects.Faces[0])
	if len(nextHops) == 0 || e.pending(r.now) || e.position < 0 && !r.pit.hasRoom(r.now) {
		return
	}
	e.own, effects.Refreshing, effects.RefreshFace = true, true, nextHops[0]
	r.noteSent(e, nextHops[0], interest)
	r.saveEntry(e, interest.Measured)
}

// nfdData satisfies the entries of its name with and without MustBeFresh.
func (r *Router) nfdData(from Face, data *Packet, effects *Effects) {
	effects.Outcome = Unsolicited
	r.satisfy(data.Name, from, data, effects)
	if fresh := r.hooks.fresh; fresh != nil && fresh.period(data) != 0 {
		r.satisfy(data.Name^mustBeFreshKey, from, data, effects)
	}
	if effects.Outcome == Unsolicited {
		r.unsolicited(from, data, effects)
	}
}

func (r *Router) satisfy(key caching.Name, from Face, data *Packet, effects *Effects) {
	position := r.pit.find(r.now, key, r.hooks.out)
	if position < 0 {
		return
	}
	e, first := r.pit.open(key, position), effects.Outcome != Satisfied
	if effects.Outcome = Satisfied; first && r.hooks.data != nil {
		r.hooks.data.OnData(data, from)
	}
	if r.hooks.out != nil {
		r.hooks.out.answered(r.now, key, from)
	}
	if first && r.placement != nil {
		r.offer(data, e.depth, effects)
	}
	for i := range e.in {
		if in := &e.in[i]; in.face != from && in.expires > r.now && (first || !slices.Contains(effects.Faces, in.face)) {
			effects.Faces = append(effects.Faces, in.face)
		}
	}
	r.endSatisfied(e, data)
}

// endSatisfied keeps nonces only if the Data may go stale while a copy of the Interest is still about.
func (r *Router) endSatisfied(e *nfdEntry, data *Packet) {
	if e.key != data.Name && r.hooks.fresh.period(data) < deadNonceLifetime {
		r.bury(r.now, e)
	}
	if r.hooks.out != nil {
		r.hooks.out.take(e.key)
	}
	r.endEntry(e)
}

func (r *Router) endUnsatisfied(e *nfdEntry) {
	if e.position < 0 {
		return
	}
	if r.bury(r.now, e); r.hooks.out != nil {
		r.hooks.out.expired(e.key)
	}
	r.endEntry(e)
}

func (r *Router) endEntry(e *nfdEntry) {
	var faces [8]Face
	r.pit.take(e.position, faces[:0])
}

// bury puts the nonces that an entry sent in the dead nonce list.
func (r *Router) bury(at time.Duration, e *nfdEntry) {
	for i, loops := 0, r.hooks.nfd.loops; loops != nil && i < len(e.out); i++ {
		loops.dead.add(at, e.key, e.out[i].nonce)
	}
}

// buryExpired must come before anything else that removes expired entries.
func (r *Router) buryExpired() {
	for loops := r.hooks.nfd.loops; loops != nil && loops.ends.HasUpTo(r.now); {
		end := loops.ends.Pop()
		if position := r.pit.entries.Find(end.Value); position >= 0 && r.pit.entries.At(position).expires == end.Key {
			r.bury(end.Key, r.pit.open(end.Value, position))
			r.pit.dropExpired(position, end.Value, r.hooks.out)
		}
	}
}
