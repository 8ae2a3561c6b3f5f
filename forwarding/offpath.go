package forwarding

import (
	"slices"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/base/seeded"
)

// An off-path strategy sends an Interest on a detour to one cache. If that misses, the Interest goes on to
// the producer, and often passes a router for the second time. So the PIT keeps each detour apart from the
// others and from the way to the producer, and Data satisfies only the one that it answers. Each of these
// follows a tree of shortest paths, and the way to the producer waits for no detour, so merged Interests
// cannot end up waiting for each other.

// detourer is what an off-path strategy decides. It embeds offPath.
type detourer interface {
	// cacheFor is asked at a client's own router, for a name that is not in its store.
	cacheFor(name caching.Name, r *Router) Destination
	// usesStore says whether a router's store may be searched for a name, and keep it.
	usesStore(name caching.Name, routes *RouteTable) bool
	rules() *offPath
}

// offPath is what all off-path strategies have.
type offPath struct {
	bestRoute
	tag caching.Tag
	// direct sends Data to its client's router by a shortest path, instead of back the way that the Interest came.
	direct bool
	// copies sends direct Data to the cache as well.
	copies bool
}

func (o *offPath) rules() *offPath { return o }

// wayTag is the packet tag that holds a way.
const wayTag = "way"

// way is where a packet is bound. Data starts with that of its Interest.
type way struct {
	cache  Destination // of the detour
	home   Destination // the client's router, under a strategy with direct Data
	missed bool        // a direct Interest has been at the cache
	depth  int32       // the links that it had crossed by then
}

const wayBits = 20

func (o *offPath) way(p *Packet) way {
	const mask = 1<<wayBits - 1
	bits := p.Tags[o.tag]
	return way{Destination(bits&mask) - 1, Destination(bits>>wayBits&mask) - 1, bits>>(2*wayBits)&1 != 0, int32(bits >> (2*wayBits + 1))}
}

func (o *offPath) setWay(p *Packet, w way) {
	bits := uint64(w.cache+1) | uint64(w.home+1)<<wayBits | uint64(w.depth)<<(2*wayBits+1)
	if w.missed {
		bits |= 1 << (2 * wayBits)
	}
	p.Tags[o.tag] = bits
}

var toProducer = way{cache: Nowhere, home: Nowhere}

// pitKey stands for a name in the PIT while its Interests are bound for a destination. Two pending keys are
// as unlikely to be equal as two random numbers of 64 bits.
func pitKey(name caching.Name, to Destination) caching.Name {
	if to == Nowhere {
		return name
	}
	return name ^ caching.Name(seeded.Mix(uint64(to)))
}

// detourFace stands, in an entry on the way to the producer, for the detours that ended at this router.
const detourFace Face = -2

func (r *Router) routeTable() *RouteTable { return r.fib.tables.byDestination }

func (r *Router) usesStore(name caching.Name) bool {
	return r.placement != nil && r.hooks.detour.usesStore(name, r.routeTable())
}

func (r *Router) offPathInterest(from Face, interest *Packet, effects *Effects) {
	o := r.hooks.detour.rules()
	w, fromClient := o.way(interest), interest.Hops == 1
	if interest.Depth = interest.Hops; r.usesStore(interest.Name) && !w.missed && r.searchStore(from, interest, effects) {
		if o.setWay(&effects.Refresh, toProducer); w.home != Nowhere {
			o.setWay(interest, way{cache: Nowhere, home: w.home})
			effects.Faces = r.appendBest(effects.Faces[:0], w.home)
		}
		return
	}
	if fromClient {
		w = r.chooseWay(interest.Name)
	}
	if o.setWay(interest, w); w.home == Nowhere {
		r.retracedInterest(from, interest, w.cache, effects)
	} else if !fromClient || r.admit(pitKey(interest.key(), w.home), from, interest, effects) {
		r.directInterest(interest, w, effects)
	}
}

// chooseWay leaves out a cache that the router has no route to.
func (r *Router) chooseWay(name caching.Name) way {
	routes, w := r.routeTable(), toProducer
	cache := r.hooks.detour.cacheFor(name, r)
	if _, reaches := routes.Best(cache); reaches || cache != Nowhere && cache == routes.Self {
		if w.cache = cache; r.hooks.detour.rules().direct {
			w.home = routes.Self
		}
	}
	return w
}

func (r *Router) appendBest(faces []Face, to Destination) []Face {
	if face, found := r.routeTable().Best(to); found {
		return append(faces, face)
	}
	return faces
}

// retracedInterest leaves a PIT entry at every router, for its Data to follow.
func (r *Router) retracedInterest(from Face, interest *Packet, cache Destination, effects *Effects) {
	if cache != Nowhere && cache == r.routeTable().Self {
		if !r.admit(pitKey(interest.key(), cache), from, interest, effects) {
			return
		}
		r.hooks.detour.rules().setWay(interest, toProducer)
		from, cache = detourFace, Nowhere
	}
	to := cache
	if cache == Nowhere {
		to = r.fib.holder(interest.Name)
	}
	if face, found := r.routeTable().Best(to); !found {
		effects.Outcome = NoRoute
	} else if r.admit(pitKey(interest.key(), cache), from, interest, effects) {
		effects.Faces = append(effects.Faces, face)
	}
}

// directInterest leaves no PIT entry, since its Data will not come by to end one.
func (r *Router) directInterest(interest *Packet, w way, effects *Effects) {
	if !w.missed && w.cache == r.routeTable().Self {
		w.missed, w.depth = true, interest.Hops
		r.hooks.detour.rules().setWay(interest, w)
	}
	to := w.cache
	if w.missed {
		to = r.fib.holder(interest.Name)
	}
	if effects.Faces, effects.Outcome = r.appendBest(effects.Faces, to), Forwarded; len(effects.Faces) == 0 {
		effects.Outcome = NoRoute
	}
}

func (r *Router) offPathData(data *Packet, effects *Effects) {
	o := r.hooks.detour.rules()
	w := o.way(data)
	if w.home != Nowhere || w.missed {
		r.directData(data, w, effects)
		return
	}
	position := r.pit.find(r.now, pitKey(data.key(), w.cache), nil)
	if position < 0 {
		effects.Outcome = Unsolicited
		return
	}
	if effects.Outcome = Satisfied; r.usesStore(data.Name) {
		r.offer(data, r.pit.depth(r.pit.entries.At(position)), effects)
	}
	effects.Faces = r.pit.take(position, effects.Faces)
	if at := slices.Index(effects.Faces, detourFace); at >= 0 {
		effects.Faces = slices.Delete(effects.Faces, at, at+1)
		r.answerDetours(data, effects)
	}
}

// answerDetours sends Data from the producer's side back along the detours that ended at this router.
func (r *Router) answerDetours(data *Packet, effects *Effects) {
	self := r.routeTable().Self
	position := r.pit.find(r.now, pitKey(data.key(), self), nil)
	if position < 0 {
		return
	}
	onward := len(effects.Faces)
	faces := r.pit.take(position, effects.Faces)
	for _, face := range faces[onward:] {
		r.hooks.detour.rules().setWay(effects.also(face, data), way{cache: self, home: Nowhere})
	}
	effects.Faces = faces[:onward]
}

// directData goes by address. One packet serves the client and the cache for as long as their paths agree.
func (r *Router) directData(data *Packet, w way, effects *Effects) {
	o, routes := r.hooks.detour.rules(), r.routeTable()
	if effects.Outcome = Satisfied; w.cache != Nowhere && w.cache == routes.Self {
		if w.cache = Nowhere; r.placement != nil {
			r.offer(data, w.depth, effects)
		}
	}
	atHome := w.home != Nowhere && w.home == routes.Self
	if !atHome {
		effects.Faces = r.appendBest(effects.Faces, w.home)
	} else if position := r.pit.find(r.now, pitKey(data.key(), w.home), nil); position >= 0 {
		effects.Faces = r.pit.take(position, effects.Faces)
	}
	if face, found := routes.Best(w.cache); o.copies && found && !slices.Contains(effects.Faces, face) {
		o.setWay(effects.also(face, data), way{w.cache, Nowhere, true, w.depth})
		w.cache = Nowhere
	}
	o.setWay(data, w)
}
