package forwarding

import (
	"time"

	"github.com/ndnemu/ndnemu/caching"
)

// Router holds the tables of one router. It is the caching.State of its policies.
type Router struct {
	now time.Duration
	id  int32
	pit pit

	placement caching.Placement // nil on a router with no cache
	// The optional sides of the placement, found once rather than per packet.
	interestWatcher caching.InterestWatcher
	searcher        caching.Searcher
	storeWatcher    caching.StoreWatcher
	hitWatcher      caching.HitWatcher

	store caching.Store
	fib   fib

	strategy Strategy
	// The optional sides of the strategy.
	missWatcher MissWatcher
	dataWatcher DataWatcher
}

// NewRouter makes a router with no routes and no cache, which forwards by best route. The id
// goes into the Data that it serves.
func NewRouter(id int32, prefixes *Prefixes) Router {
	return Router{id: id, fib: fib{prefixes: prefixes}, strategy: bestRoute{}}
}

// AddRoute sets the next hops for a prefix, best first.
func (r *Router) AddRoute(prefix caching.Prefix, nextHops ...Face) { r.fib.add(prefix, nextHops) }

// SetStrategy replaces the router's strategy.
func (r *Router) SetStrategy(strategy Strategy) {
	r.strategy, r.pit.out = strategy, nil
	r.missWatcher, _ = strategy.(MissWatcher)
	r.dataWatcher, _ = strategy.(DataWatcher)
	if watcher, watches := strategy.(RoundTripWatcher); watches {
		r.pit.out = &outRecords{watcher: watcher}
	}
}

// SetCache gives the router a content store.
func (r *Router) SetCache(capacity int, placement caching.Placement, eviction caching.Eviction) {
	r.store, r.placement = caching.NewStore(capacity, eviction), placement
	r.interestWatcher, _ = placement.(caching.InterestWatcher)
	r.searcher, _ = placement.(caching.Searcher)
	r.hitWatcher, _ = placement.(caching.HitWatcher)
	r.storeWatcher, _ = placement.(caching.StoreWatcher)
}

// Store is the content store, empty and of capacity 0 on a router with no cache.
func (r *Router) Store() *caching.Store { return &r.store }

// Now is the time of the packet in hand.
func (r *Router) Now() time.Duration { return r.now }

// PendingFaces counts downstream faces over all PIT entries.
func (r *Router) PendingFaces() int { return int(r.pit.faces) }

// PendingNames counts PIT entries.
func (r *Router) PendingNames() int { return r.pit.entries.Len() }

// Advance moves the router's clock on, and removes the PIT entries that have expired. Receive does so
// too; a timer needs to call it only to free the memory of a router that has gone quiet.
func (r *Router) Advance(now time.Duration) {
	r.now = now
	if now >= r.pit.nextCheck {
		r.pit.expire(now)
	}
}

// Receive runs a packet through its pipeline, which changes it in place. Times must not go back.
func (r *Router) Receive(now time.Duration, from Face, packet *Packet, effects *Effects) {
	r.Advance(now)
	effects.reset()
	if packet.IsData {
		r.incomingData(from, packet, effects)
	} else {
		r.incomingInterest(from, packet, effects)
	}
}
