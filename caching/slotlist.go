package caching

// slotList is a doubly linked list of slots. The zero value is empty.
//
// Slot s has its links at position s+1, and position 0 joins the two ends. A small store's links are bytes
// within the list itself, which saves memory and a trip to it.
type slotList struct {
	wide   []links[int32] // nil while all slots fit narrow
	length int
	narrow [112]links[uint8]
}

type position interface{ uint8 | int32 }

type links[P position] struct{ previous, next P }

// listEnd stands before the first slot of a list and after its last.
const listEnd Slot = -1

// front and back are the ends of a list, or listEnd if it is empty.
func (l *slotList) front() Slot {
	if l.wide != nil {
		return Slot(l.wide[0].next) - 1
	}
	return Slot(l.narrow[0].next) - 1
}

func (l *slotList) back() Slot { return l.before(listEnd) }

func (l *slotList) before(slot Slot) Slot {
	if l.wide != nil {
		return Slot(l.wide[slot+1].previous) - 1
	}
	return Slot(l.narrow[slot+1].previous) - 1
}

func (l *slotList) pushFront(slot Slot) { l.insertAfter(listEnd, slot) }

func (l *slotList) pushBack(slot Slot) { l.insertAfter(l.back(), slot) }

func (l *slotList) insertAfter(mark, slot Slot) {
	l.length++
	if l.wide == nil && int(slot)+1 < len(l.narrow) {
		link(l.narrow[:], uint8(mark+1), uint8(slot+1))
		return
	}
	if l.wide == nil {
		for _, narrow := range &l.narrow {
			l.wide = append(l.wide, links[int32]{int32(narrow.previous), int32(narrow.next)})
		}
	}
	l.wide = reach(l.wide, slot+1)
	link(l.wide, int32(mark+1), int32(slot+1))
}

func (l *slotList) remove(slot Slot) {
	if l.length--; l.wide != nil {
		unlink(l.wide, int32(slot+1))
	} else {
		unlink(l.narrow[:], uint8(slot+1))
	}
}

func link[P position](all []links[P], previous, at P) {
	next := all[previous].next
	all[at] = links[P]{previous, next}
	all[next].previous, all[previous].next = at, at
}

func unlink[P position](all []links[P], at P) {
	own := all[at]
	all[own.previous].next, all[own.next].previous = own.next, own.previous
}
