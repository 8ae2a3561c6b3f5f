package caching

import "math"

// weights measures a store and its packets in the store's own unit, so that one policy serves stores of
// packets, in which each weighs 1, and stores of bytes.
type weights struct {
	capacity int64
	newcomer int64
	inBytes  bool
	bySlot   []uint32 // unused in a store of packets
}

func newWeights(router *Router) weights {
	if router.Bytes > 0 {
		return weights{capacity: router.Bytes, newcomer: 1, inBytes: true}
	}
	return weights{capacity: int64(router.Capacity), newcomer: 1}
}

func (w *weights) Offered(payload int) { w.newcomer = int64(payload) }

// weighIn gives a slot the newcomer's weight.
func (w *weights) weighIn(slot Slot) {
	if w.inBytes {
		w.bySlot = reach(w.bySlot, slot)
		w.bySlot[slot] = uint32(w.newcomer)
	}
}

func (w *weights) of(slot Slot) int64 {
	if w.inBytes {
		return int64(w.bySlot[slot])
	}
	return 1
}

// learnCapacity serves the policy of one part of a divided store, which finds out how large that part is
// only by being full.
func (w *weights) learnCapacity(held int64, full bool) {
	switch {
	case w.inBytes:
	case full:
		w.capacity = held
	default:
		w.capacity = max(w.capacity, held+1)
	}
}

// share is a part of the capacity, rounded down, and at least 1.
func (w *weights) share(fraction float64) int64 {
	const slack = 1e-9 // 0.29 * 100 falls just short of 29
	return max(1, int64(math.Floor(float64(fraction*float64(w.capacity))+slack)))
}

// entryRoom is the share that newcomers pass through, and is never too small for the latest. Otherwise, in a small
// store of bytes, each would go straight on to the protected part, and the policy would be plain LRU.
func (w *weights) entryRoom(fraction float64) int64 { return max(w.share(fraction), w.newcomer) }

// queue is a list of slots, newest first, that knows its weight.
type queue struct {
	order  slotList
	weight int64
}

func (q *queue) empty() bool  { return q.order.length == 0 }
func (q *queue) oldest() Slot { return q.order.back() }

func (q *queue) push(slot Slot, weight int64) {
	q.order.pushFront(slot)
	q.weight += weight
}

func (q *queue) remove(slot Slot, weight int64) {
	q.order.remove(slot)
	q.weight -= weight
}

// queues keeps each stored packet in one of a few queues, which a policy numbers from 0.
type queues struct {
	weights
	all    []queue
	stored []queued // by slot
}

// The queues of a policy that tries newcomers out before it takes them in.
const (
	entryQueue = iota
	mainQueue
)

type queued struct {
	name  Name
	queue uint8
	hits  uint8 // for the policy's own use; 0 on entry to a queue
}

func newQueues(router *Router, count int) queues {
	return queues{weights: newWeights(router), all: make([]queue, count)}
}

func (q *queues) held() (weight int64) {
	for i := range q.all {
		weight += q.all[i].weight
	}
	return weight
}

// enter puts the newcomer in a queue.
func (q *queues) enter(slot Slot, name Name, queue uint8) {
	q.weighIn(slot)
	q.stored = reach(q.stored, slot)
	q.stored[slot] = queued{name: name, queue: queue}
	q.all[queue].push(slot, q.of(slot))
}

// move makes a slot the newest of a queue, which may be its own.
func (q *queues) move(slot Slot, queue uint8) {
	q.Removed(slot)
	q.stored[slot].queue, q.stored[slot].hits = queue, 0
	q.all[queue].push(slot, q.of(slot))
}

func (q *queues) Removed(slot Slot) { q.all[q.stored[slot].queue].remove(slot, q.of(slot)) }
