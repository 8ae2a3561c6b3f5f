package caching

// splitList is one order of slots with a movable boundary between its upper and its lower part.
type splitList struct {
	upper, lower slotList
	inUpper      []bool // by slot
}

func (l *splitList) length() int { return l.upper.length + l.lower.length }

// back is the last slot of a list that is not empty.
func (l *splitList) back() Slot {
	if l.lower.length == 0 {
		return l.upper.back()
	}
	return l.lower.back()
}

func (l *splitList) insertAtBoundary(slot Slot) {
	l.inUpper = reach(l.inUpper, slot)
	l.inUpper[slot] = false
	l.lower.pushFront(slot)
}

func (l *splitList) moveToFront(slot Slot) {
	l.remove(slot)
	l.inUpper[slot] = true
	l.upper.pushFront(slot)
}

func (l *splitList) remove(slot Slot) {
	if l.inUpper[slot] {
		l.upper.remove(slot)
	} else {
		l.lower.remove(slot)
	}
}

// shrinkUpper moves the boundary up until at most length slots are above it.
func (l *splitList) shrinkUpper(length int) {
	for l.upper.length > length {
		slot := l.upper.back()
		l.upper.remove(slot)
		l.insertAtBoundary(slot)
	}
}

// growUpper moves the boundary down until at least length slots are above it.
func (l *splitList) growUpper(length int) {
	for l.upper.length < length {
		slot := l.lower.front()
		l.lower.remove(slot)
		l.inUpper[slot] = true
		l.upper.pushBack(slot)
	}
}
