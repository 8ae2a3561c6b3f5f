package partition

import (
	"slices"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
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

	newEviction func() caching.Eviction
}

type area struct {
	eviction caching.Eviction
	misses   caching.MissWatcher
	size     int
	slots    []caching.Slot
}

type place struct {
	name           caching.Name
	area, position int32
}

// NewStore makes the areas of a layout, each with a new eviction.
func NewStore(layout Layout, newEviction func() caching.Eviction) *Store {
	s := &Store{layout: layout, newEviction: newEviction}
	for _, size := range layout.Capacities() {
		s.addArea(size)
	}
	return s
}

func (s *Store) addArea(size int) {
	eviction := s.newEviction()
	misses, _ := eviction.(caching.MissWatcher)
	s.areas = append(s.areas, area{eviction: eviction, misses: misses, size: size})
}

// Shared is the size of a class in a store that has learnt not to divide its room.
const Shared = metrics.Shared

// Size is the room that a class has now, or Shared.
func (s *Store) Size(class int) int {
	if s.learner.shares() {
		return Shared
	}
	return s.areas[class].size
}

// areaOf is the layout's area, except that classes which share their room use the last.
func (s *Store) areaOf(name caching.Name) int {
	index := s.layout.Area(name)
	if index < len(s.layout.Sizes) && s.learner.shares() {
		return len(s.areas) - 1
	}
	return index
}

// merge moves what the classes hold into the area that they now share. Left to fill from misses, it would
// get the unpopular Data first, which an eviction such as lfu then never gives up.
func (s *Store) merge() {
	common := s.areas[len(s.areas)-1].eviction
	for class := range s.layout.Sizes {
		for _, slot := range slices.Clone(s.areas[class].slots) {
			if name := s.places[slot].name; common.Admit(name, false) == caching.Vacant {
				s.Removed(slot)
				s.Inserted(slot, name)
			}
		}
	}
}

// Admit makes room in the newcomer's own area, unless another holds room that is not its own.
func (s *Store) Admit(newcomer caching.Name, full bool) caching.Slot {
	if s.learner != nil {
		s.learner.offered(newcomer)
	}
	own := &s.areas[s.areaOf(newcomer)]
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
	index := s.areaOf(name)
	a := &s.areas[index]
	s.places[slot] = place{name, int32(index), int32(len(a.slots))}
	a.slots = append(a.slots, slot)
	a.eviction.Inserted(slot, name)
}

// Hit tells the slot's area.
func (s *Store) Hit(slot caching.Slot) {
	at := s.places[slot]
	s.areas[at.area].eviction.Hit(slot)
	if s.learner != nil {
		s.learner.count(at.name, true)
	}
}

// Missed tells the name's area.
func (s *Store) Missed(name caching.Name) {
	if misses := s.areas[s.areaOf(name)].misses; misses != nil {
		misses.Missed(name)
	}
	if s.learner != nil {
		s.learner.count(name, false)
	}
}

// Removed takes the slot from its area.
func (s *Store) Removed(slot caching.Slot) {
	at := s.places[slot]
	a := &s.areas[at.area]
	last := a.slots[len(a.slots)-1]
	a.slots[at.position], s.places[last].position = last, at.position
	a.slots = a.slots[:len(a.slots)-1]
	a.eviction.Removed(slot)
}
