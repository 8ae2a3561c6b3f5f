package caching

import "github.com/ndnemu/ndnemu/internal/base/flat"

func init() {
	RegisterEviction(Info{
		Name:    "lirs",
		Summary: "protect the Data whose last two requests were closest together; evict from a short queue of the rest",
		Source:  "Jiang and Zhang, LIRS: An Efficient Low Inter-reference Recency Set Replacement Policy to Improve Buffer Cache Performance, 2002",
		Params: []Param{
			{Name: "hir", Default: "0.01", Max: 1, Doc: "the share of the capacity for Data that is not protected"},
			{Name: "stack", Default: "2", Min: 1, Max: 1000, Doc: "the most that the stack remembers, as a multiple of the capacity"},
		},
	}, func(router *Router, args Args) Eviction {
		return &lirs{weights: newWeights(router), hirShare: args.Float("hir"), stackShare: args.Float("stack")}
	})
}

// lirs uses the paper's words: LIR Data is protected, and HIR Data is not. Its lists hold places in entries.
type lirs struct {
	weights
	entries pool[lirsEntry]
	placeOf []Slot // by slot
	stack   queue  // by last request; its oldest entry is LIR
	hirs    queue  // the stored HIR entries
	gone    queue  // the entries of the stack that are no longer stored
	goneAt  flat.Table[Name, Slot]

	lirWeight            int64
	hirShare, stackShare float64
}

type lirsEntry struct {
	name         Name
	weight       int64
	slot         Slot // Vacant once it is gone
	lir, inStack bool
}

func (l *lirs) lirRoom() int64 { return l.capacity - l.entryRoom(l.hirShare) }

func (l *lirs) Admit(_ Name, full bool) Slot {
	if l.learnCapacity(l.lirWeight+l.hirs.weight, full); !full {
		return Vacant
	}
	for l.lirWeight > l.lirRoom() || l.hirs.empty() {
		l.demote()
	}
	return l.entries.items[l.hirs.oldest()].slot
}

func (l *lirs) Inserted(slot Slot, name Name) {
	position := l.goneAt.Find(name)
	if position >= 0 {
		l.forget(*l.goneAt.At(position))
	}
	l.placeOf = reach(l.placeOf, slot)
	l.placeOf[slot] = l.entries.add(lirsEntry{name: name, weight: l.newcomer, slot: slot})
	l.request(l.placeOf[slot], position >= 0)
}

func (l *lirs) Hit(slot Slot) {
	place := l.placeOf[slot]
	recent := l.entries.items[place].inStack
	l.unqueue(place)
	l.unstack(place)
	l.request(place, recent)
}

// request puts an entry that is in no list on top of the stack. It is recent if it was in the stack before.
func (l *lirs) request(place Slot, recent bool) {
	entry := &l.entries.items[place]
	entry.inStack, entry.lir = true, recent || l.lirWeight+entry.weight <= l.lirRoom()
	if l.stack.push(place, entry.weight); entry.lir {
		l.lirWeight += entry.weight
	} else {
		l.hirs.push(place, entry.weight)
	}
	for l.prune(); l.lirWeight > l.lirRoom(); {
		l.demote()
	}
	for l.stack.weight > l.share(l.stackShare) && !l.gone.empty() {
		l.forget(l.gone.oldest())
	}
}

func (l *lirs) Removed(slot Slot) {
	place := l.placeOf[slot]
	l.unqueue(place)
	entry := &l.entries.items[place]
	if !entry.inStack {
		l.entries.free(place)
		return
	}
	entry.slot, *l.goneAt.Add(entry.name) = Vacant, place
	l.gone.push(place, entry.weight)
	l.prune()
}

// demote makes the oldest LIR entry the newest HIR one.
func (l *lirs) demote() {
	place := l.stack.oldest()
	l.unqueue(place)
	l.hirs.push(place, l.entries.items[place].weight)
	l.prune()
}

// prune takes entries off the bottom of the stack until a LIR one is there.
func (l *lirs) prune() {
	for !l.stack.empty() && !l.entries.items[l.stack.oldest()].lir {
		if place := l.stack.oldest(); l.entries.items[place].slot == Vacant {
			l.forget(place)
		} else {
			l.unstack(place)
		}
	}
}

// unqueue takes a stored entry out of the LIR set or the HIR queue.
func (l *lirs) unqueue(place Slot) {
	if entry := &l.entries.items[place]; entry.lir {
		entry.lir, l.lirWeight = false, l.lirWeight-entry.weight
	} else {
		l.hirs.remove(place, entry.weight)
	}
}

func (l *lirs) unstack(place Slot) {
	if entry := &l.entries.items[place]; entry.inStack {
		entry.inStack = false
		l.stack.remove(place, entry.weight)
	}
}

// forget drops an entry that is gone.
func (l *lirs) forget(place Slot) {
	l.unstack(place)
	l.gone.remove(place, l.entries.items[place].weight)
	l.goneAt.Delete(l.entries.items[place].name)
	l.entries.free(place)
}
