package caching

import "github.com/ndnemu/ndnemu/internal/base/prefetch"

func init() {
	RegisterEviction(Info{
		Name:    "slru",
		Summary: "two equal LRU segments: newcomers are on probation until a hit protects them",
		Source:  "Segmented LRU, as in Icarus (Saino, Psaras and Pavlou, 2014)",
	}, func(router *Router, _ Args) Eviction {
		if router.Bytes > 0 {
			return &byteSLRU{newQueues(router, 2)}
		}
		return &slru{capacity: router.Capacity, protected: protectedShare(router.Capacity)}
	})
}

// slru keeps protected Data in the upper part of its order, and Data on probation in the lower.
type slru struct {
	order               splitList
	capacity, protected int
}

// protectedShare takes the odd slot, but leaves probation at least one.
func protectedShare(capacity int) int { return min((capacity+1)/2, capacity-1) }

func (s *slru) Admit(_ Name, full bool) Slot {
	if full {
		// A partition of a store is full before the store is, and halves what it has.
		s.order.shrinkUpper(protectedShare(s.order.length()))
	}
	if full || s.order.lower.length >= s.capacity-s.protected {
		return s.order.back()
	}
	return Vacant
}

func (s *slru) Inserted(slot Slot, _ Name) { s.order.insertAtBoundary(slot) }

func (s *slru) Hit(slot Slot) {
	s.order.moveToFront(slot)
	s.order.shrinkUpper(s.protected)
}

func (s *slru) Removed(slot Slot) { s.order.remove(slot) }

func (s *slru) foresee(*prefetch.List, Name, bool) Slot { return s.order.back() }

// byteSLRU is slru with segments of half the bytes each. Probation is its entry queue.
type byteSLRU struct{ queues }

func (s *byteSLRU) Admit(_ Name, full bool) Slot {
	switch probation := &s.all[entryQueue]; {
	case !probation.empty() && (full || probation.weight+s.newcomer > s.capacity/2):
		return probation.oldest()
	case full:
		return s.all[mainQueue].oldest()
	default:
		return Vacant
	}
}

func (s *byteSLRU) Inserted(slot Slot, name Name) { s.enter(slot, name, entryQueue) }

func (s *byteSLRU) Hit(slot Slot) {
	s.move(slot, mainQueue)
	for protected := &s.all[mainQueue]; protected.weight > s.capacity-s.capacity/2; {
		s.move(protected.oldest(), entryQueue)
	}
}
