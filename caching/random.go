package caching

import (
	"math/rand/v2"

	"github.com/ndnemu/ndnemu/internal/base/prefetch"
)

func init() {
	RegisterEviction(Info{
		Name:    "random",
		Summary: "evict Data chosen uniformly",
	}, func(router *Router, _ Args) Eviction { return newRandom(router) })
}

type random struct {
	rand   *rand.Rand
	used   []Slot
	places []int32 // by slot, into used
}

func newRandom(router *Router) *random {
	return &random{router.Rand, newSlotTable[Slot](router.Capacity), newSlotTable[int32](router.Capacity)}
}

func (r *random) Admit(_ Name, full bool) Slot {
	if full {
		return r.used[r.rand.IntN(len(r.used))]
	}
	return Vacant
}

func (r *random) Inserted(slot Slot, _ Name) {
	r.places = reach(r.places, slot)
	r.places[slot] = int32(len(r.used))
	r.used = append(r.used, slot)
}

func (r *random) Hit(Slot) {}

func (r *random) Removed(slot Slot) {
	last := r.used[len(r.used)-1]
	r.used[r.places[slot]], r.places[last] = last, r.places[slot]
	r.used = r.used[:len(r.used)-1]
}

func (r *random) foresee(l *prefetch.List, _ Name, full bool) Slot {
	if full {
		fetchAll(l, r.used)
		fetchAll(l, r.places)
	} else {
		fetchAt(l, r.used, Vacant)
		fetchAt(l, r.places, Vacant)
	}
	return Vacant
}
