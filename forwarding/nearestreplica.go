package forwarding

import (
	"math"
	"slices"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/base/flat"
)

// NoticeDelay is the parameter that a strategy with KnowsStores must have.
const NoticeDelay = "delay"

func init() {
	RegisterStrategy(StrategyInfo{OffPath: true, KnowsStores: true, Info: caching.Info{
		Name:    "nearest-replica",
		Summary: "ask the nearest store that is known to hold the content, or the producer if that is nearer",
		Source:  "Nearest-replica routing, as in Icarus (Saino, Psaras and Pavlou, 2014)",
		Params:  []caching.Param{{Name: NoticeDelay, Default: "1ms", Time: true, Min: 1e-9, Max: 86400, Doc: "how long until all routers know that a store has changed"}},
		Tags:    []string{wayTag},
	}}, func(_ *caching.Router, args caching.Args) Strategy {
		return &nearestReplica{offPath: offPath{tag: args.Tag(wayTag)}}
	})
}

type nearestReplica struct {
	offPath
	known *Replicas
}

// cacheFor goes by the cost of the route. On a tie a cache beats the producer, and the lowest index beats
// other caches.
func (n *nearestReplica) cacheFor(name caching.Name, r *Router) Destination {
	position := n.known.holders.Find(name)
	if position < 0 {
		return Nowhere
	}
	routes, nearest, least := r.routeTable(), Nowhere, int64(math.MaxInt64)
	producer := r.fib.holder(name)
	if _, reaches := routes.Best(producer); reaches {
		least = routes.costs[producer] + 1
	}
	for _, cache := range *n.known.holders.At(position) {
		if routes.costs[cache] >= least {
			continue
		}
		if _, reaches := routes.Best(cache); reaches {
			nearest, least = cache, routes.costs[cache]
		}
	}
	return nearest
}

func (*nearestReplica) usesStore(caching.Name, *RouteTable) bool { return true }

// Replicas says which stores hold each name, as far as they have made it known.
type Replicas struct {
	holders flat.Table[caching.Name, []Destination] // in ascending order
}

// Note records that a store has taken a name, or has given it up.
func (k *Replicas) Note(name caching.Name, cache Destination, holds bool) {
	holders, _ := k.holders.Put(name)
	if at, listed := slices.BinarySearch(*holders, cache); holds && !listed {
		*holders = slices.Insert(*holders, at, cache)
	} else if !holds && listed {
		*holders = slices.Delete(*holders, at, at+1)
	}
	if len(*holders) == 0 {
		k.holders.Delete(name)
	}
}

// KnowReplicas is for a router whose strategy has KnowsStores. Routers that run one at a time may share them.
func (r *Router) KnowReplicas(known *Replicas) {
	if nearest, is := r.strategy.(*nearestReplica); is {
		nearest.known = known
	}
}
