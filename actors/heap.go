package actors

// eventHeap is a binary heap with the earliest event first. container/heap would cost an interface
// call for each comparison.
type eventHeap []*event

func (h *eventHeap) push(e *event) {
	*h = append(*h, e)
	events := *h
	at := len(events) - 1
	for at > 0 {
		parent := (at - 1) / 2
		if !e.before(events[parent]) {
			break
		}
		events[at], at = events[parent], parent
	}
	events[at] = e
}

func (h *eventHeap) pop() *event {
	events := *h
	first, last := events[0], events[len(events)-1]
	events = events[:len(events)-1]
	*h = events
	if len(events) == 0 {
		return first
	}
	at := 0
	for child := 1; child < len(events); child = 2*at + 1 {
		if child+1 < len(events) && events[child+1].before(events[child]) {
			child++
		}
		if !events[child].before(last) {
			break
		}
		events[at], at = events[child], child
	}
	events[at] = last
	return first
}
