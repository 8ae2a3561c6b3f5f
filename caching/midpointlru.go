package caching

import "github.com/ndnemu/ndnemu/internal/base/prefetch"

func init() {
	RegisterEviction(Info{
		Name:    "midpoint-lru",
		Summary: "LRU in which newcomers enter part of the way down the list",
		Source:  "SLRU in Rezazad's thesis on CCndnS, 2014, chapter 3",
		Params: []Param{{Name: "position", Default: "0.9", Max: 1,
			Doc: "where newcomers enter: 0 is the top, as in LRU, and 1 the last place"}},
	}, func(_ *Router, args Args) Eviction { return &midpointLRU{position: args.Float("position")} })
}

// midpointLRU keeps the boundary of its order where newcomers enter, so that it never walks the list.
type midpointLRU struct {
	order    splitList
	position float64
}

func (m *midpointLRU) Admit(_ Name, full bool) Slot {
	if full {
		return m.order.back()
	}
	return Vacant
}

func (m *midpointLRU) Inserted(slot Slot, _ Name) {
	const slack = 1e-9 // 0.29 * 100 falls just short of 29
	others := m.order.length()
	above := min(int(float64(m.position*float64(others+1))+slack), others)
	m.order.shrinkUpper(above)
	m.order.growUpper(above)
	m.order.insertAtBoundary(slot)
}

func (m *midpointLRU) Hit(slot Slot) {
	above := m.order.upper.length
	m.order.moveToFront(slot)
	m.order.shrinkUpper(above)
}

func (m *midpointLRU) Removed(slot Slot) { m.order.remove(slot) }

func (m *midpointLRU) foresee(*prefetch.List, Name, bool) Slot { return m.order.back() }
