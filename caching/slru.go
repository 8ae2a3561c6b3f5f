package caching

import "github.com/ndnemu/ndnemu/internal/base/prefetch"

func init() {
	RegisterEviction(Info{
		Name:    "slru",
		Summary: "two equal LRU segments: newcomers are on probation until a hit protects them",
		Source:  "Segmented LRU, as in Icarus (Saino, Psaras and Pavlou, 2014)",
	}, func(router *Router, _ Args) Eviction {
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
