package partition

import (
	"slices"

	"github.com/ndnemu/ndnemu/caching"
)

// Reservation sets part of a store aside for some files.
type Reservation struct {
	Prefix   caching.Prefix
	Files    []uint64 // ascending
	Capacity int
}

// Covering is the position of the first reservation that lists a name's file, or -1.
func Covering(reservations []*Reservation, name caching.Name) int {
	for i, r := range reservations {
		if name.Prefix() != r.Prefix || name.Private() {
			continue
		}
		if _, found := slices.BinarySearch(r.Files, name.Content()); found {
			return i
		}
	}
	return -1
}

// Layout says how one store is divided. Its areas are the classes, then the reservations.
type Layout struct {
	ClassOf      []uint8 // by prefix; nil if all traffic shares one area
	Sizes        []int   // by class
	Reservations []*Reservation
}

// Area is where a name belongs.
func (l *Layout) Area(name caching.Name) int {
	if reservation := Covering(l.Reservations, name); reservation >= 0 {
		return len(l.Sizes) + reservation
	}
	if l.ClassOf == nil {
		return 0
	}
	return int(l.ClassOf[name.Prefix()])
}

// Capacities gives the size of each area.
func (l *Layout) Capacities() []int {
	sizes := slices.Clone(l.Sizes)
	for _, reservation := range l.Reservations {
		sizes = append(sizes, reservation.Capacity)
	}
	return sizes
}

// Store is the caching.Eviction of a divided store. Each area has an eviction of its own over the slots
// that it holds. After a new split, an area gives up what it holds too much as the others need it.
type Store struct {
	layout  Layout
	areas   []area
	places  []place  // by slot
	learner *learner // nil if the split is fixed
}

type area struct {
	eviction caching.Eviction
	misses   caching.MissWatcher
	size     int
	slots    []caching.Slot
}

type place struct{ area, position int32 }

// NewStore makes the areas of a layout, each with a new eviction.
func NewStore(layout Layout, newEviction func() caching.Eviction) *Store {
	s := &Store{layout: layout}
	for _, size := range layout.Capacities() {
		eviction := newEviction()
		misses, _ := eviction.(caching.MissWatcher)
		s.areas = append(s.areas, area{eviction: eviction, misses: misses, size: size})
	}
	return s
}

// Size is the room that an area has now.
func (s *Store) Size(area int) int { return s.areas[area].size }

// Admit makes room in the newcomer's own area, unless another holds room that is not its own.
func (s *Store) Admit(newcomer caching.Name, full bool) caching.Slot {
	own := &s.areas[s.layout.Area(newcomer)]
	if own.size == 0 {
		return caching.Refuse
	}
	victim := own.eviction.Admit(newcomer, len(own.slots) >= own.size)
	if victim != caching.Vacant || !full {
		return victim
	}
	for i := range s.areas {
		if other := &s.areas[i]; len(other.slots) > other.size {
			if victim = other.eviction.Admit(newcomer, true); victim == caching.Refuse {
				// An eviction that would rather keep what it has names no victim, but must give way.
				return other.slots[len(other.slots)-1]
			}
			return victim
		}
	}
	return caching.Refuse
}

// Inserted gives the slot to the name's area.
func (s *Store) Inserted(slot caching.Slot, name caching.Name) {
	for int(slot) >= len(s.places) {
		s.places = append(s.places, place{})
	}
	index := s.layout.Area(name)
	a := &s.areas[index]
	s.places[slot] = place{int32(index), int32(len(a.slots))}
	a.slots = append(a.slots, slot)
	a.eviction.Inserted(slot, name)
}

// Hit tells the slot's area.
func (s *Store) Hit(slot caching.Slot) {
	index := int(s.places[slot].area)
	s.areas[index].eviction.Hit(slot)
	if s.learner != nil {
		s.learner.count(index, 0)
	}
}

// Missed tells the name's area.
func (s *Store) Missed(name caching.Name) {
	index := s.layout.Area(name)
	if misses := s.areas[index].misses; misses != nil {
		misses.Missed(name)
	}
	if s.learner != nil {
		s.learner.count(index, 1)
	}
}

// Removed takes the slot from its area.
func (s *Store) Removed(slot caching.Slot) {
	at := s.places[slot]
	a := &s.areas[at.area]
	last := a.slots[len(a.slots)-1]
	a.slots[at.position], s.places[last] = last, at
	a.slots = a.slots[:len(a.slots)-1]
	a.eviction.Removed(slot)
}
