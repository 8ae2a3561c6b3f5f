package caching

import (
	"math"
	"slices"

	"github.com/ndnemu/ndnemu/internal/base/prefetch"
)

func init() {
	RegisterEviction(Info{
		Name:    "perfect-lfu",
		Summary: "evict the Data with the fewest look-ups and insertions ever, or refuse the newcomer",
		Source:  "Perfect LFU, as in Icarus (Saino, Psaras and Pavlou, 2014)",
	}, func(router *Router, _ Args) Eviction {
		return &perfectLFU{stored: newTournament(router.Capacity), names: newSlotTable[Name](router.Capacity)}
	})
}

type perfectLFU struct {
	// history has every name seen. While a name is stored, its current count is in the tournament instead.
	history   histories
	stored    tournament
	names     []Name  // by slot
	wasHit    slotSet // the slots whose count is ahead of their history
	seen      uint32
	offered   nameHistory // of the last newcomer
	uncounted []Name      // misses
	// A store of bytes may ask several times about one newcomer, which counts once.
	inBytes, offerCounted bool
}

// privateCount is one look-up and one insertion. Private names never return, so remembering them would
// only fill memory.
const privateCount = 2

const (
	maxCount      = math.MaxUint32 - 1
	mostUncounted = 32
)

func (h nameHistory) at(slot Slot) contender {
	return contender{float64(h.count), h.firstSeen, slot}
}

func (p *perfectLFU) count(name Name) nameHistory {
	if name.Private() {
		return nameHistory{privateCount, p.nextSeen()}
	}
	history := p.history.of(name)
	if history.count == 0 {
		history.firstSeen = p.nextSeen()
	}
	history.count = min(history.count+1, maxCount)
	return *history
}

// nextSeen stops at its limit, since wrapping round would make new names the oldest.
func (p *perfectLFU) nextSeen() uint32 {
	p.seen = min(p.seen+1, maxCount)
	return p.seen
}

// Missed puts off counting once the histories are large, so that the memory fetches several at once. The
// engine prefetches only in large networks, and a small one has large histories too.
func (p *perfectLFU) Missed(name Name) {
	if len(p.history.dense) == 0 {
		p.count(name)
	} else if p.uncounted = append(p.uncounted, name); len(p.uncounted) == mostUncounted {
		p.countMisses()
	}
}

func (p *perfectLFU) countMisses() {
	p.history.fetch(p.uncounted)
	for _, name := range p.uncounted {
		p.count(name)
	}
	p.uncounted = p.uncounted[:0]
}

func (p *perfectLFU) Offered(int) { p.inBytes, p.offerCounted = true, false }

func (p *perfectLFU) Admit(newcomer Name, full bool) Slot {
	// The misses that wait matter if they are the newcomer's, or if it is new and so younger than they are.
	if len(p.uncounted) > 0 && (slices.Contains(p.uncounted, newcomer) || newcomer.Private() || !p.history.has(newcomer)) {
		p.countMisses()
	}
	if !p.offerCounted {
		p.offered, p.offerCounted = p.count(newcomer), p.inBytes
	}
	switch {
	case !full:
		return Vacant
	case p.stored.least.less(p.offered.at(Vacant)):
		return p.stored.least.slot
	default:
		return Refuse
	}
}

func (p *perfectLFU) Inserted(slot Slot, name Name) {
	p.names = reach(p.names, slot)
	p.names[slot] = name
	p.stored.put(p.offered.at(slot))
}

func (p *perfectLFU) Hit(slot Slot) {
	p.wasHit.add(slot)
	p.stored.setWorth(slot, p.stored.at(slot).worth+1)
}

func (p *perfectLFU) Removed(slot Slot) {
	if p.wasHit.has(slot) && !p.names[slot].Private() {
		p.history.of(p.names[slot]).count = uint32(min(p.stored.at(slot).worth, maxCount))
	}
	p.wasHit.remove(slot)
	p.stored.remove(slot)
}

func (p *perfectLFU) foreseeLookup(l *prefetch.List, name Name) { p.history.foresee(l, name) }

func (p *perfectLFU) foresee(l *prefetch.List, newcomer Name, full bool) Slot {
	p.history.foresee(l, newcomer)
	slot := Slot(len(p.names))
	if full {
		slot = p.stored.least.slot
	}
	p.stored.foresee(l, slot)
	fetchAt(l, p.names, slot)
	return slot
}
