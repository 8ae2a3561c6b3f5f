package forwarding

import (
	"maps"
	"math"
	"slices"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/base/seeded"
)

// Destination numbers a place that routes lead to where a name's prefix does not say enough: one router,
// or the producers that hold one part of a prefix's contents.
type Destination int32

// Nowhere is no Destination.
const Nowhere Destination = -1

// MaxDestinations is how many one run may have.
const MaxDestinations = 1<<wayBits - 1

// Destinations says which Destination is which. All routers of a run share it.
type Destinations struct {
	Count int
	// Caches is how many of the first are the routers that have a cache, by ascending index.
	Caches int
	// Catalogues has the producers, by prefix.
	Catalogues []Catalogue
}

// Catalogue spreads the contents of a prefix over the destinations from First on. With no Parts, the prefix
// has ordinary routes or none.
type Catalogue struct {
	First Destination
	Parts int
	Seed  uint64
}

// Holder is where a content is. The chunks of a file stay together.
func (c *Catalogue) Holder(name caching.Name) Destination {
	if c.Parts == 0 {
		return Nowhere
	}
	return c.First + Destination(seeded.Mix(c.Seed+seeded.Mix(name.Content()))%uint64(c.Parts))
}

// RouteTable holds one router's next hops to destinations. A network has routers times destinations of them,
// so a single next hop takes two bytes.
type RouteTable struct {
	*Destinations
	// Self is the router's own number as a destination, or Nowhere.
	Self Destination

	faces   []uint16 // the face plus one; 0 for no route
	several map[Destination][]Face
	costs   []int64 // nil unless they are kept
}

// inSeveral stands for next hops that two bytes cannot hold, or for none.
const inSeveral = math.MaxUint16

// NewRouteTable makes a table with no routes, which keeps their costs only if asked to.
func NewRouteTable(all *Destinations, self Destination, withCosts bool) *RouteTable {
	t := &RouteTable{Destinations: all, Self: self, faces: make([]uint16, all.Count)}
	if withCosts {
		t.costs = make([]int64, all.Count)
	}
	return t
}

// Set gives a destination its next hops, best first, or none. As with a prefix that has no next hops, a name
// is then not left to a shorter prefix.
func (t *RouteTable) Set(to Destination, cost int64, nextHops ...Face) {
	if t.costs != nil {
		t.costs[to] = cost
	}
	switch {
	case len(nextHops) == 1 && nextHops[0]+1 < inSeveral:
		t.faces[to] = uint16(nextHops[0] + 1)
	default:
		if t.several == nil {
			t.several = map[Destination][]Face{}
		}
		t.faces[to], t.several[to] = inSeveral, append([]Face{}, nextHops...)
	}
}

// Best is the first next hop to a destination.
func (t *RouteTable) Best(to Destination) (face Face, found bool) {
	switch {
	case !t.knows(to):
		return noFace, false
	case t.faces[to] != inSeveral:
		return Face(t.faces[to]) - 1, true
	case len(t.several[to]) == 0:
		return noFace, false
	}
	return t.several[to][0], true
}

func (t *RouteTable) knows(to Destination) bool { return to != Nowhere && t.faces[to] != 0 }

// Clone gives a table that can be changed on its own.
func (t *RouteTable) Clone() *RouteTable {
	return &RouteTable{t.Destinations, t.Self, slices.Clone(t.faces), maps.Clone(t.several), slices.Clone(t.costs)}
}
