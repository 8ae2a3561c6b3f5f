package forwarding

import "time"

// timeHeap gives its items in order of time. Unlike container/heap, it does not allocate for each.
type timeHeap[V any] []timed[V]

type timed[V any] struct {
	at    time.Duration
	value V
}

func (h *timeHeap[V]) push(at time.Duration, value V) {
	*h = append(*h, timed[V]{at, value})
	for items, i := *h, len(*h)-1; i > 0 && items[i].at < items[(i-1)/2].at; i = (i - 1) / 2 {
		items[i], items[(i-1)/2] = items[(i-1)/2], items[i]
	}
}

func (h timeHeap[V]) isDue(now time.Duration) bool { return len(h) > 0 && h[0].at <= now }

func (h *timeHeap[V]) pop() timed[V] {
	items := *h
	first, last := items[0], len(items)-1
	items[0], *h = items[last], items[:last]
	for i, child := 0, 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && items[child+1].at < items[child].at {
			child++
		}
		if items[i].at <= items[child].at {
			break
		}
		items[i], items[child] = items[child], items[i]
	}
	return first
}
