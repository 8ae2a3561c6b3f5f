package caching

import "github.com/ndnemu/ndnemu/internal/base/ram"

// newSlotTable makes an empty table by slot. That of a small store never has to move as it grows.
func newSlotTable[T any](capacity int) []T { return make([]T, 0, min(capacity, mostScanned)) }

// reach lengthens a slice with zeros until it has a place for slot.
func reach[T any](bySlot []T, slot Slot) []T {
	for int(slot) >= len(bySlot) {
		var zero T
		bySlot = ram.Append(bySlot, zero)
	}
	return bySlot
}

// slotSet has a bit for each slot. Those of a small store are within the set itself. The zero value is empty.
type slotSet struct {
	first [2]uint64
	rest  []uint64
}

func (s *slotSet) word(slot Slot) *uint64 {
	at := slot>>6 - Slot(len(s.first))
	if at < 0 {
		return &s.first[slot>>6]
	}
	s.rest = reach(s.rest, at)
	return &s.rest[at]
}

func (s *slotSet) has(slot Slot) bool { return *s.word(slot)>>(slot&63)&1 != 0 }
func (s *slotSet) add(slot Slot)      { *s.word(slot) |= 1 << (slot & 63) }
func (s *slotSet) remove(slot Slot)   { *s.word(slot) &^= 1 << (slot & 63) }
