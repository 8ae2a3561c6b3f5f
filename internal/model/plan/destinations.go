package plan

import (
	"fmt"
	"slices"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/base/seeded"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
)

// holdings says which producers of one prefix hold what.
type holdings struct {
	whole []int32   // each has every content
	split [][]int32 // by group: one of these has it
}

func (w *wiring) holdings(producers []int32) (h holdings) {
	for i, index := range producers {
		switch spec := w.Producers[index].Spec; {
		case spec.Hold != scenario.HoldSplit:
			h.whole = append(h.whole, index)
		case i > 0 && w.Producers[producers[i-1]].Spec == spec:
			h.split[len(h.split)-1] = append(h.split[len(h.split)-1], index)
		default:
			h.split = append(h.split, []int32{index})
		}
	}
	return h
}

// parts counts the ways to pick one producer of each split group. The contents of a part have the same holders.
func (h holdings) parts() int {
	parts := 1
	for _, group := range h.split {
		parts = min(parts*len(group), forwarding.MaxDestinations+1)
	}
	return parts
}

func (h holdings) holders(part int) []int32 {
	holders := slices.Clone(h.whole)
	for _, group := range h.split {
		holders, part = append(holders, group[part%len(group)]), part/len(group)
	}
	slices.Sort(holders)
	return holders
}

// sites are the routers that an off-path strategy addresses: those with a cache, and then, if Data goes
// straight to them, the other routers of clients. A site's position is its number as a destination.
type sites struct {
	routers   []int32
	withCache int
	numberOf  map[int32]forwarding.Destination
	// The routers that clients and producers are ever at, ascending.
	ofClients, ofProducers []int32
}

func (s *sites) caches() []int32 { return s.routers[:s.withCache] }

func (s *sites) add(router int32) {
	if _, known := s.numberOf[router]; !known {
		s.numberOf[router], s.routers = forwarding.Destination(len(s.routers)), append(s.routers, router)
	}
}

func (s *sites) hasClient(router int32) bool {
	_, has := slices.BinarySearch(s.ofClients, router)
	return has
}

func (w *wiring) mayHaveClient(router int32) bool {
	return w.Scenario.Steppable || w.sites.hasClient(router)
}

func (w *wiring) findSites() {
	s := &w.sites
	s.numberOf, w.Strays = map[int32]forwarding.Destination{}, true
	for router := range int32(len(w.Levels)) {
		if w.HasCache(router) {
			s.add(router)
		}
	}
	s.withCache = len(s.routers)
	s.ofClients, s.ofProducers = slices.Concat(w.Network.Clients...), slices.Concat(w.Network.Producers...)
	for _, e := range w.foreseen() {
		if e.Mover != nil && e.Mover.Producer {
			s.ofProducers = append(s.ofProducers, e.Routers[0])
		} else if e.Mover != nil {
			s.ofClients = append(s.ofClients, e.Routers[0])
		}
	}
	s.ofClients, s.ofProducers = slices.Compact(slices.Sorted(slices.Values(s.ofClients))), slices.Compact(slices.Sorted(slices.Values(s.ofProducers)))
	for i := 0; i < len(s.ofClients) && w.strategy.DirectData; i++ {
		s.add(s.ofClients[i])
	}
	for router := int32(0); int(router) < len(w.Levels) && w.strategy.DirectData && w.Scenario.Steppable; router++ {
		s.add(router)
	}
}

// mostTableBytes bounds the route tables of a run, which then take half a minute to fill.
const mostTableBytes = 256 << 20

// numberDestinations takes the producers of each prefix.
func (w *wiring) numberDestinations(producers [][]int32) error {
	if w.strategy.OffPath {
		w.findSites()
	}
	all := &forwarding.Destinations{Count: len(w.sites.routers), Caches: w.sites.withCache, Catalogues: make([]forwarding.Catalogue, len(producers))}
	key, remedy := "routers.strategy", "use fewer routers, or give fewer of them a cache"
	for prefix := range producers {
		if parts := w.holdings(producers[prefix]).parts(); parts > 1 || w.strategy.OffPath && len(producers[prefix]) > 0 {
			seed := seeded.Seed(w.Scenario.Seed, "hold", w.Prefixes.Text(caching.Prefix(prefix)))
			all.Catalogues[prefix] = forwarding.Catalogue{First: forwarding.Destination(all.Count), Parts: parts, Seed: seed}
			if all.Count += parts; parts > len(w.sites.routers) {
				group := slices.IndexFunc(w.Scenario.Producers, func(p scenario.Producer) bool { return p.Hold == scenario.HoldSplit })
				key, remedy = fmt.Sprintf("producers.%d.hold", max(0, group)), "use fewer routers, or split the contents over fewer producers"
			}
		}
	}
	if all.Count > 0 {
		w.Destinations = all
	}
	perDestination := 2 * len(w.Levels)
	if spreading, _ := w.SpreadingStrategies(); spreading != nil || w.allNextHops() {
		perDestination *= 8
	} else if w.strategy.KnowsStores {
		perDestination += 8 * len(w.sites.ofClients)
	}
	if most := min(mostTableBytes/perDestination, forwarding.MaxDestinations); all.Count > most {
		return w.Scenario.Errorf(key, remedy, "each of %d routers would need routes to more than %d caches and producers, which is the limit for so many", len(w.Levels), most)
	}
	return nil
}

func (w *wiring) partDestination(prefix caching.Prefix, part int) forwarding.Destination {
	if w.Destinations == nil || w.Destinations.Catalogues[prefix].Parts == 0 {
		return forwarding.Nowhere
	}
	return w.Destinations.Catalogues[prefix].First + forwarding.Destination(part)
}

func (w *wiring) table(entity int32) *forwarding.RouteTable {
	e := &w.Entities[entity]
	if e.Table == nil {
		self, isSite := w.sites.numberOf[e.Index]
		if !isSite {
			self = forwarding.Nowhere
		}
		e.Table = forwarding.NewRouteTable(w.Destinations, self, w.strategy.KnowsStores && w.mayHaveClient(e.Index))
	}
	return e.Table
}

// wireSites makes the routes from clients to caches, and those of Data that goes by address.
func (w *wiring) wireSites() error {
	s := &w.sites
	for number, router := range s.routers {
		if err := w.plant(0, forwarding.Destination(number), nil, router); err != nil {
			return err
		}
		if number < s.withCache {
			cutOff := slices.IndexFunc(w.Clients, func(c Client) bool { return !w.tree.routes.Reaches(c.Router) })
			if cutOff >= 0 && !w.strategy.KnowsStores {
				return w.clientError(int32(cutOff), "at", "write `component: largest` under topology",
					fmt.Sprintf("cannot reach the cache at %q, to which %s gives a share of the contents", w.Network.Graph.Routers[router].Name, w.strategy.Name))
			}
			w.routeFrom(s.ofClients)
		}
		// The further sites of an open plan are wired with the rest.
		if w.strategy.DirectData && (number < s.withCache || s.hasClient(router)) {
			if w.routeFrom(s.ofProducers); s.hasClient(router) {
				w.routeFrom(s.caches())
			}
		}
		if err := w.reroute(); err != nil {
			return err
		}
	}
	return nil
}
