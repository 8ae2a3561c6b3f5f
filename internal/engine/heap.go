package engine

import "github.com/ndnemu/ndnemu/internal/base/ram"

// eventHeap is a binary heap with the earliest event first. container/heap would cost an interface
// call for each comparison.
type eventHeap []event

// room adds an event with stale contents. The caller fills it in place, and then calls settle.
func (h *eventHeap) room() *event {
	if len(*h) == cap(*h) {
		*h = ram.Append(*h, event{})[:len(*h)]
	}
	*h = (*h)[:len(*h)+1]
	return &(*h)[len(*h)-1]
}

func (h eventHeap) settle() {
	for at := len(h) - 1; at > 0 && h[at].before(&h[(at-1)/2]); at = (at - 1) / 2 {
		h[at], h[(at-1)/2] = h[(at-1)/2], h[at]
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
