package caching

import (
	"math"
	"math/rand/v2"

	"github.com/ndnemu/ndnemu/internal/base/prefetch"
)

func init() {
	RegisterPlacement(Info{
		Name:    "cost",
		Summary: "hold the Data with the highest distance * popularity; replaces the eviction",
		Source:  "Dowd, Design and Implementation of a Fully Distributed Caching Algorithm on an NDN System, 2018",
		Evicts:  true,
		Params: []Param{
			{Name: "metacache", Default: "3", Min: 1, Doc: "names that a router ranks, as a multiple of its capacity"},
			{Name: "alpha", Default: "0.8", Max: 10, Doc: "the name at position m, from 0, has popularity 1/(m+1)^alpha"},
			{Name: "refresh", Default: "0.01", Max: 1, Doc: "the probability that a hit is also forwarded, to renew its distance"},
		},
		Tags: []string{"popularity", "copy_hops"},
	}, func(router *Router, args Args) Placement {
		size := min(math.Round(args.Float("metacache")*float64(router.UsualPackets())), math.MaxInt32)
		return &cost{
			rand: router.Rand, refresh: args.Float("refresh"),
			ranking:    newMetacache(int(size), args.Float("alpha")),
			popularity: args.Tag("popularity"), copyHops: args.Tag("copy_hops"),
			costs: newTournament(router.Capacity), entries: newSlotTable[costEntry](router.Capacity), stored: newNameTable(router.Capacity),
		}
	})
}

type cost struct {
	rand    *rand.Rand
	refresh float64
	ranking metacache
	// popularity sums over this router and those below. copyHops is Packet.Hops at the nearest copy above.
	popularity, copyHops Tag

	costs   tournament
	entries []costEntry // by slot
	stored  nameTable
	offered costEntry // the Data in hand
}

type costEntry struct{ distance, popularity int }

func (e costEntry) cost() float64 { return float64(e.distance) * float64(e.popularity) }

func (c *cost) OnInterest(interest *Packet) {
	c.popularity.SetInt(interest, c.popularity.Int(interest)+c.ranking.request(interest.Name))
}

// leave gives the popularity at and below this router, and takes this router's share off the packet.
func (c *cost) leave(data *Packet) int {
	share := c.ranking.popularity(data.Name)
	// The name may have climbed since its Interest passed, or a PIT may have merged the Interest away.
	total := max(c.popularity.Int(data), share)
	c.popularity.SetInt(data, total-share)
	return total
}

func (c *cost) OnHit(slot Slot, data *Packet) HitAction {
	c.entries[slot].popularity = c.leave(data)
	c.costs.setWorth(slot, c.entries[slot].cost())
	if c.rand.Float64() < c.refresh {
		return ServeAndRefresh
	}
	return Serve
}

// Keep leaves the decision on new Data to Admit, which knows whether there is room.
func (c *cost) Keep(data *Packet) bool {
	c.offered = costEntry{int(data.Hops) - c.copyHops.Int(data), c.leave(data)}
	slot := c.stored.find(data.Name)
	if slot == Vacant {
		return true
	}
	c.entries[slot].distance = c.offered.distance
	c.costs.setWorth(slot, c.entries[slot].cost())
	c.OnStore(slot, data)
	return false
}

func (c *cost) OnStore(_ Slot, data *Packet) { c.copyHops.SetInt(data, int(data.Hops)) }

func (c *cost) Admit(_ Name, full bool) Slot {
	switch {
	case !full:
		return Vacant
	case c.offered.cost() > c.costs.least.worth:
		return c.costs.least.slot
	default:
		return Refuse
	}
}

func (c *cost) Inserted(slot Slot, name Name) {
	c.entries = reach(c.entries, slot)
	c.entries[slot] = c.offered
	c.stored.put(slot, name)
	c.costs.putNewest(slot, c.offered.cost())
}

func (c *cost) Hit(Slot) {}

func (c *cost) Removed(slot Slot) {
	c.stored.empty(slot)
	c.costs.remove(slot)
}

func (c *cost) foreseeLookup(l *prefetch.List, _ Name) { c.ranking.foresee(l) }

func (c *cost) foresee(l *prefetch.List, _ Name, full bool) Slot {
	c.ranking.foresee(l)
	c.stored.foreseeSearch(l)
	slot := Slot(len(c.entries))
	if full {
		// A full store refuses most Data, and the last offer is a guide to the next.
		if slot = c.costs.least.slot; c.offered.cost() < c.costs.least.worth {
			return slot
		}
	}
	c.costs.foresee(l, slot)
	fetchAt(l, c.stored.names, slot)
	fetchAt(l, c.entries, slot)
	return slot
}
