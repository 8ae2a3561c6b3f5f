package plan

import (
	"iter"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
)

// Hop is a link on a route, as the port that Interests leave by.
type Hop struct {
	Entity int32
	Face   forwarding.Face
}

// Port is that of a hop.
func (p *Plan) Port(h Hop) Port { return p.Entities[h.Entity].Ports[h.Face] }

// BestRoute follows the routes that the run starts with, from a client or router to the producer of a name.
func (p *Plan) BestRoute(entity int32, name caching.Name) iter.Seq[Hop] {
	return p.hops(entity, func(router *Entity) (forwarding.Face, bool) {
		for prefix, more := name.Prefix(), true; more; prefix, more = p.Prefixes.Parent(prefix) {
			for _, route := range router.Routes {
				if route.Prefix == prefix && len(route.NextHops) > 0 {
					return route.NextHops[0], true
				}
			}
			if router.Table != nil {
				if face, found := router.Table.Best(p.Destinations.Catalogues[prefix].Holder(name)); found {
					return face, true
				}
			}
		}
		return 0, false
	})
}

func (p *Plan) hops(entity int32, next func(router *Entity) (forwarding.Face, bool)) iter.Seq[Hop] {
	return func(yield func(Hop) bool) {
		for h := (Hop{Entity: entity}); ; h.Entity = p.Port(h).Peer {
			e := &p.Entities[h.Entity]
			found := e.Kind == ClientKind
			if e.Kind == RouterKind {
				h.Face, found = next(e)
			}
			if !found || !yield(h) {
				return
			}
		}
	}
}

// OnBestRoute reports whether a router lies between a client and the producer of a name.
func (p *Plan) OnBestRoute(client int32, name caching.Name, router int32) bool {
	for h := range p.BestRoute(client, name) {
		if h.Entity == router {
			return true
		}
	}
	return false
}

// addLoads adds each client's requests to the entities on its routes. Where those depend on the name, a few
// names stand for all.
func (w *wiring) addLoads() {
	names := 1
	if w.Destinations != nil {
		names = 8
	}
	for index, client := range w.Clients {
		rate := client.Rate / float64(names)
		for content := index * names; content < (index+1)*names; content++ {
			at := w.clientEntity[index]
			if caches := w.sites.withCache; caches > 0 && !w.strategy.KnowsStores {
				at = w.addLoad(at, rate, w.hops(at, func(router *Entity) (forwarding.Face, bool) {
					return router.Table.Best(forwarding.Destination(content % caches))
				}))
			}
			at = w.addLoad(at, rate, w.BestRoute(at, caching.ContentName(client.Prefix, uint64(content))))
			w.Entities[at].Load += rate
		}
	}
}

// addLoad counts an Interest and its Data at all of a route's entities but the last, which it gives.
func (w *wiring) addLoad(start int32, rate float64, route iter.Seq[Hop]) (end int32) {
	end = start
	for h := range route {
		w.Entities[h.Entity].Load += 2 * rate
		end = w.Port(h).Peer
	}
	return end
}
