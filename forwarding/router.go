package forwarding

import (
	"cmp"
	"math/rand/v2"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/base/prefetch"
)

// Router holds the tables of one router. It is the caching.State of its policies.
type Router struct {
	now           time.Duration
	placement     caching.Placement // nil on a router with no cache
	strategy      Strategy
	hooks         *hooks
	fib           fib
	pit           pit
	store         caching.Store
	id            int32
	placementSize uint16 // bytes of it that are worth prefetching
	placementRand prefetch.Field
}

// hooks are the optional sides of a router's placement and strategy, found once rather than per packet.
type hooks struct {
	interest caching.InterestWatcher
	searcher caching.Searcher
	store    caching.StoreWatcher
	hit      caching.HitWatcher
	miss     MissWatcher
	data     DataWatcher
	detour   detourer
	out      *outRecords // nil unless the strategy asks for them
	nfd      *nfd        // nil under the simple forwarder
	fresh    *freshness  // nil unless some Interests have MustBeFresh
}

// noHooks is shared by the routers that have none, and so stays in the processor's cache. Nothing writes it.
var noHooks hooks

// NewRouter makes a router with no routes and no cache, which forwards by best route. The id
// goes into the Data that it serves.
func NewRouter(id int32, prefixes *Prefixes) Router {
	return Router{id: id, fib: fib{prefixes: prefixes}, strategy: bestRoute{}, hooks: &noHooks}
}

// AddRoute sets the next hops for a prefix, best first.
func (r *Router) AddRoute(prefix caching.Prefix, nextHops ...Face) { r.fib.add(prefix, nextHops) }

// SetRouteTable gives the router its routes to destinations. It reads the table and never writes it.
func (r *Router) SetRouteTable(routes *RouteTable) { r.fib.needTables().byDestination = routes }

// SetStrategy replaces the router's strategy.
func (r *Router) SetStrategy(strategy Strategy) {
	r.strategy = strategy
	r.findHooks()
}

// SetCache gives the router a content store.
func (r *Router) SetCache(capacity int, placement caching.Placement, eviction caching.Eviction) {
	r.SetStore(caching.NewStore(capacity, eviction), placement)
}

// SetStore is SetCache for any kind of store, such as one that is counted in bytes.
func (r *Router) SetStore(store caching.Store, placement caching.Placement) {
	r.store, r.placement = store, placement
	r.placementSize, r.placementRand = prefetch.SizeBehind(placement), prefetch.FieldBehind[rand.Rand](placement)
	r.findHooks()
}

func (r *Router) findHooks() {
	before := cmp.Or(r.hooks, &noHooks)
	r.findHooksBeside(hooks{nfd: before.nfd, fresh: before.fresh})
}

// findHooksBeside adds those of the policies to those of the router's rules.
func (r *Router) findHooksBeside(h hooks) {
	if r.strategy == nil {
		r.strategy = bestRoute{}
	}
	h.interest, _ = r.placement.(caching.InterestWatcher)
	h.searcher, _ = r.placement.(caching.Searcher)
	if c := r.pit.commons; c != nil && c.Real != nil {
		h.searcher = &matchSearcher{c, h.searcher}
	}
	h.hit, _ = r.placement.(caching.HitWatcher)
	h.store, _ = r.placement.(caching.StoreWatcher)
	h.miss, _ = r.strategy.(MissWatcher)
	h.data, _ = r.strategy.(DataWatcher)
	h.detour, _ = r.strategy.(detourer)
	if watcher, watches := r.strategy.(RoundTripWatcher); watches {
		h.out = &outRecords{watcher: watcher}
	}
	if h.nfd != nil {
		if h.nfd.adopt(r.strategy); h.nfd.keepsNonces {
			h.miss = nil
		}
	}
	if r.hooks = &noHooks; h != noHooks {
		r.hooks = new(h)
	}
}

// Store is the content store, empty and of capacity 0 on a router with no cache.
func (r *Router) Store() *caching.Store { return &r.store }

// Now is the time of the packet in hand.
func (r *Router) Now() time.Duration { return r.now }

// PendingFaces counts downstream faces over all PIT entries.
func (r *Router) PendingFaces() int { return r.pit.liveFaces(r.now, r.outRecords()) }

// PendingNames counts PIT entries.
func (r *Router) PendingNames() int {
	if r.now >= r.pit.firstExpiry {
		r.sweep()
	}
	return r.pit.entries.Len()
}

func (r *Router) sweep() {
	if r.hooks != nil && r.hooks.nfd != nil {
		r.buryExpired()
	}
	r.pit.sweep(r.now, r.outRecords())
}

// outRecords also serves the zero Router, which has no hooks.
func (r *Router) outRecords() *outRecords { return cmp.Or(r.hooks, &noHooks).out }

// Advance moves the router's clock on, which makes PIT entries expire. Receive does so too; a timer needs
// to call it only to free the memory of a router that has gone quiet.
func (r *Router) Advance(now time.Duration) {
	r.now = now
	if r.pit.sweepIsDue(now) {
		r.sweep()
	}
}

// Receive runs a packet through its pipeline, which changes it in place. Times must not go back.
func (r *Router) Receive(now time.Duration, from Face, packet *Packet, effects *Effects) {
	if r.hooks == nil { // a zero Router
		r.findHooks()
	}
	r.Advance(now)
	effects.reset()
	switch onPath := r.hooks.detour == nil; {
	case r.hooks.nfd != nil:
		r.nfdReceive(from, packet, effects)
	case packet.MustBeFresh && packet.IsData && r.hooks.fresh.period(packet) == 0:
		effects.Outcome = Unsolicited
	case onPath && packet.IsData:
		r.incomingData(from, packet, effects)
	case onPath:
		r.incomingInterest(from, packet, effects)
	case packet.IsData:
		r.offPathData(packet, effects)
	default:
		r.offPathInterest(from, packet, effects)
	}
}

// Footprint is about how many bytes the router's tables take.
func (r *Router) Footprint() int {
	const perStored, perPending = 10, 40
	return perStored*r.store.Len() + perPending*r.pit.entries.Len()
}

// Prefetch serves the emulator's engine. It adds what a packet will touch at one step, and gives the face
// that it will likely leave by, or -1 if that takes more to tell.
func (r *Router) Prefetch(l *prefetch.List, step prefetch.Step, name caching.Name, isData bool) Face {
	r.pit.entries.Prefetch(l, step, name, !isData)
	if r.placement != nil {
		r.store.Prefetch(l, step, name, isData)
	}
	if hooked := r.hooks != &noHooks; step == prefetch.Tables && (isData || hooked) {
		if l.Span(prefetch.Object(&r.placement, uintptr(r.placementSize))); hooked {
			prefetch.Whole(l, r.hooks)
		}
	} else if isData || hooked {
		prefetch.Target(l, &r.placement, r.placementRand)
	}
	if isData || !r.fib.hasFirst {
		return noFace
	}
	return r.fib.firstHop[0]
}
