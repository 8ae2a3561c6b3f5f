package caching

// slotList is a doubly linked list of slots in one slice. The zero value is empty.
type slotList struct {
	links  []slotLinks // slot s is at s+1; position 0 joins the two ends
	length int
}

type slotLinks struct{ previous, next int32 }

// listEnd stands before the first slot of a list and after its last.
const listEnd Slot = -1

// front and back are the ends of a list that is not empty.
func (l *slotList) front() Slot { return Slot(l.links[0].next - 1) }
func (l *slotList) back() Slot  { return l.before(listEnd) }

func (l *slotList) before(slot Slot) Slot { return Slot(l.links[slot+1].previous - 1) }

func (l *slotList) pushFront(slot Slot) { l.insertAfter(listEnd, slot) }

func (l *slotList) pushBack(slot Slot) {
	l.links = reach(l.links, 0)
	l.insertAfter(l.back(), slot)
}

func (l *slotList) insertAfter(mark, slot Slot) {
	previous, position := int32(mark)+1, int32(slot)+1
	l.links = reach(l.links, Slot(position))
	next := l.links[previous].next
	l.links[position] = slotLinks{previous, next}
	l.links[next].previous = position
	l.links[previous].next = position
	l.length++
}

func (l *slotList) remove(slot Slot) {
	at := l.links[slot+1]
	l.links[at.previous].next = at.next
	l.links[at.next].previous = at.previous
	l.length--
}

// reach lengthens a slice with zeros until it has a place for slot.
func reach[T any](bySlot []T, slot Slot) []T {
	for int(slot) >= len(bySlot) {
		var zero T
		bySlot = append(bySlot, zero)
	}
	return bySlot
}
