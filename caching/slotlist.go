package caching

// slotList is a doubly linked list of slots in one slice. The zero value is empty.
type slotList struct {
	links []slotLinks // slot s is at s+1; position 0 joins the two ends
}

type slotLinks struct{ previous, next int32 }

// back is the last slot of a list that is not empty.
func (l *slotList) back() Slot { return Slot(l.links[0].previous - 1) }

func (l *slotList) pushFront(slot Slot) {
	position := int32(slot) + 1
	l.links = reach(l.links, Slot(position))
	first := l.links[0].next
	l.links[position] = slotLinks{next: first}
	l.links[first].previous = position
	l.links[0].next = position
}

func (l *slotList) remove(slot Slot) {
	at := l.links[slot+1]
	l.links[at.previous].next = at.next
	l.links[at.next].previous = at.previous
}

// reach lengthens a slice with zeros until it has a place for slot.
func reach[T any](bySlot []T, slot Slot) []T {
	for int(slot) >= len(bySlot) {
		var zero T
		bySlot = append(bySlot, zero)
	}
	return bySlot
}
