package caching

// slotHeap finds the slot of least worth, the oldest among equals. The zero value is empty.
type slotHeap struct {
	entries []heapEntry
	places  []int32 // by slot, into entries
}

type heapEntry struct {
	worth float64
	born  uint64
	slot  Slot
}

func (e heapEntry) less(other heapEntry) bool {
	return e.worth < other.worth || e.worth == other.worth && e.born < other.born
}

// least is the first entry of a heap that is not empty.
func (h *slotHeap) least() heapEntry { return h.entries[0] }

func (h *slotHeap) entry(slot Slot) heapEntry { return h.entries[h.places[slot]] }

func (h *slotHeap) push(e heapEntry) {
	h.places = reach(h.places, e.slot)
	h.entries = append(h.entries, e)
	h.settle(len(h.entries)-1, e)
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
}

func (h *slotHeap) put(place int, e heapEntry) {
	h.entries[place] = e
	h.places[e.slot] = int32(place)
}
