package caching

// splitList is one order of slots with a movable boundary between its upper and its lower part.
type splitList struct {
	upper, lower slotList
	inUpper      slotSet
}

func (l *splitList) length() int { return l.upper.length + l.lower.length }

// back is the last slot of the list, or listEnd if it is empty.
func (l *splitList) back() Slot {
	if l.lower.length == 0 {
		return l.upper.back()
	}
	return l.lower.back()
}

func (l *splitList) insertAtBoundary(slot Slot) {
	l.inUpper.remove(slot)
	l.lower.pushFront(slot)
}

func (l *splitList) moveToFront(slot Slot) {
	l.remove(slot)
	l.inUpper.add(slot)
	l.upper.pushFront(slot)
}

func (l *splitList) remove(slot Slot) {
	if l.inUpper.has(slot) {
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
		l.inUpper.add(slot)
		l.upper.pushBack(slot)
	}
}
