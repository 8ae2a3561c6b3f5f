package engine

// eventHeap is a binary heap with the earliest event first. container/heap would cost an interface
// call for each comparison.
type eventHeap []event

func (h *eventHeap) push(e *event) {
	*h = append(*h, *e)
	events := *h
	for at := len(events) - 1; at > 0 && e.before(&events[(at-1)/2]); at = (at - 1) / 2 {
		events[at], events[(at-1)/2] = events[(at-1)/2], *e
	}
}

// dropFirst removes the earliest event.
func (h *eventHeap) dropFirst() {
	last, events := &(*h)[len(*h)-1], (*h)[:len(*h)-1]
	if *h = events; len(events) == 0 {
		return
	}
	at := 0
	for child := 1; child < len(events); child = 2*at + 1 {
		if child+1 < len(events) && events[child+1].before(&events[child]) {
			child++
		}
		if !events[child].before(last) {
			break
		}
		events[at], at = events[child], child
	}
	events[at] = *last
}
