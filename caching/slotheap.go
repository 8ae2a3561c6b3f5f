package caching

import (
	"cmp"
	"math"
	"slices"

	"github.com/ndnemu/ndnemu/internal/base/prefetch"
)

// slotHeap finds the slot of least worth, the oldest among equals.
type slotHeap struct {
	entries []heapEntry
	places  []int32   // by slot, into entries
	least   heapEntry // a copy of the first entry, which can be read without a trip to memory
	newest  uint32    // the last birth that pushNewest gave
}

type heapEntry struct {
	worth float64
	born  uint32
	slot  Slot
}

func newSlotHeap(capacity int) slotHeap {
	return slotHeap{entries: newSlotTable[heapEntry](capacity), places: newSlotTable[int32](capacity)}
}

func (e heapEntry) less(other heapEntry) bool {
	return e.worth < other.worth || e.worth == other.worth && e.born < other.born
}

func (h *slotHeap) entry(slot Slot) heapEntry { return h.entries[h.places[slot]] }

func (h *slotHeap) push(e heapEntry) {
	h.places = reach(h.places, e.slot)
	h.entries = append(h.entries, e)
	h.settle(len(h.entries)-1, e)
}

// pushNewest adds a slot as younger than all others. When births run out, they are numbered afresh.
func (h *slotHeap) pushNewest(slot Slot, worth float64) {
	if h.newest == math.MaxUint32 {
		byAge := slices.SortedFunc(slices.Values(h.entries), func(a, b heapEntry) int { return cmp.Compare(a.born, b.born) })
		for born, e := range byAge {
			h.entries[h.places[e.slot]].born = uint32(born)
		}
		h.newest = uint32(len(byAge))
	}
	h.newest++
	h.push(heapEntry{worth, h.newest, slot})
}

func (h *slotHeap) setWorth(slot Slot, worth float64) {
	e := h.entry(slot)
	e.worth = worth
	h.settle(int(h.places[slot]), e)
}

func (h *slotHeap) remove(slot Slot) {
	last := h.entries[len(h.entries)-1]
	h.entries = h.entries[:len(h.entries)-1]
	if last.slot != slot {
		h.settle(int(h.places[slot]), last)
	}
}

// settle fills a hole with e, moving the hole up or down to where e belongs.
func (h *slotHeap) settle(hole int, e heapEntry) {
	for parent := (hole - 1) / 2; hole > 0 && e.less(h.entries[parent]); parent = (hole - 1) / 2 {
		h.put(hole, h.entries[parent])
		hole = parent
	}
	for child := 2*hole + 1; child < len(h.entries); child = 2*hole + 1 {
		if child+1 < len(h.entries) && h.entries[child+1].less(h.entries[child]) {
			child++
		}
		if !h.entries[child].less(e) {
			break
		}
		h.put(hole, h.entries[child])
		hole = child
	}
	h.put(hole, e)
	h.least = h.entries[0]
}

func (h *slotHeap) put(place int, e heapEntry) {
	h.entries[place] = e
	h.places[e.slot] = int32(place)
}

// foresee adds what a push will touch, after the removal of the least if the store is full. It gives that
// slot, or Vacant.
func (h *slotHeap) foresee(l *prefetch.List, full bool) Slot {
	if full {
		l.Fetch() // makes room in the list
		fetchAll(l, h.entries)
		fetchAll(l, h.places)
		return h.least.slot
	}
	for place := len(h.entries) + 1; place > 0; place /= 2 {
		fetchAt(l, h.entries, Slot(place-1))
	}
	fetchAll(l, h.places)
	return Vacant
}
