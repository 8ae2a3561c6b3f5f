package caching

import (
	"math"

	"github.com/ndnemu/ndnemu/internal/flat"
)

func init() {
	RegisterEviction(Info{
		Name:    "perfect-lfu",
		Summary: "evict the Data with the fewest look-ups and insertions ever, or refuse the newcomer",
		Source:  "Perfect LFU, as in Icarus (Saino, Psaras and Pavlou, 2014)",
	}, func(*Router, Args) Eviction { return &perfectLFU{} })
}

type perfectLFU struct {
	// history has every name seen. While a name is stored, its current count is in the heap instead.
	history flat.Table[Name, nameHistory]
	stored  slotHeap
	names   []Name // by slot
	seen    uint32
	offered nameHistory // of the last newcomer
}

type nameHistory struct {
	count, firstSeen uint32
}

// privateCount is one look-up and one insertion. Private names never return, so remembering them would
// only fill memory.
const privateCount = 2

const maxCount = math.MaxUint32 - 1

func (h nameHistory) at(slot Slot) heapEntry {
	return heapEntry{float64(h.count), uint64(h.firstSeen), slot}
}

func (p *perfectLFU) count(name Name) nameHistory {
	if name.Private() {
		p.seen++
		return nameHistory{privateCount, p.seen}
	}
	history, added := p.history.Put(name)
	if added {
		p.seen++
		history.firstSeen = p.seen
	}
	history.count = min(history.count+1, maxCount)
	return *history
}

func (p *perfectLFU) Missed(name Name) { p.count(name) }

func (p *perfectLFU) Admit(newcomer Name, full bool) Slot {
	p.offered = p.count(newcomer)
	switch {
	case !full:
		return Vacant
	case p.stored.least().less(p.offered.at(Vacant)):
		return p.stored.least().slot
	default:
		return Refuse
	}
}

func (p *perfectLFU) Inserted(slot Slot, name Name) {
	p.names = reach(p.names, slot)
	p.names[slot] = name
	p.stored.push(p.offered.at(slot))
}

func (p *perfectLFU) Hit(slot Slot) { p.stored.setWorth(slot, p.stored.entry(slot).worth+1) }

func (p *perfectLFU) Removed(slot Slot) {
	if position := p.history.Find(p.names[slot]); position >= 0 {
		p.history.At(position).count = uint32(min(p.stored.entry(slot).worth, maxCount))
	}
	p.stored.remove(slot)
}
