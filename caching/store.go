package caching

import (
	"fmt"
	"iter"

	"github.com/ndnemu/ndnemu/internal/base/flat"
)

// Store is a router's content store. It takes memory as it fills, not for its whole capacity.
type Store struct {
	index    flat.Table[Name, stored]
	names    []Name // by slot
	eviction Eviction
	misses   MissWatcher
	capacity int
	freed    []Slot
}

type stored struct {
	slot Slot
	size uint32
}

// Insertion says what Store.Insert did.
type Insertion struct {
	Stored  bool
	Evicted bool
	Slot    Slot
	Victim  Name
}

// NewStore makes an empty store for up to capacity Data packets.
func NewStore(capacity int, eviction Eviction) Store {
	misses, _ := eviction.(MissWatcher)
	return Store{capacity: capacity, eviction: eviction, misses: misses}
}

// Len is the number of Data packets held.
func (s *Store) Len() int { return s.index.Len() }

// Capacity is the most that Len may be.
func (s *Store) Capacity() int { return s.capacity }

// Eviction is the policy that the store was made with.
func (s *Store) Eviction() Eviction { return s.eviction }

// Lookup searches for a name and tells the eviction policy. It gives the Data's slot and size.
func (s *Store) Lookup(name Name) (slot Slot, size uint32, hit bool) {
	position := s.index.Find(name)
	if position < 0 {
		if s.misses != nil {
			s.misses.Missed(name)
		}
		return 0, 0, false
	}
	entry := *s.index.At(position)
	s.eviction.Hit(entry.slot)
	return entry.slot, entry.size, true
}

// Contains searches for a name and changes no state.
func (s *Store) Contains(name Name) bool { return s.index.Find(name) >= 0 }

// Insert offers Data to the store. Nothing changes if it is there already or the policy refuses it.
func (s *Store) Insert(name Name, size uint32) Insertion {
	if s.Contains(name) {
		return Insertion{}
	}
	full := s.Len() >= s.capacity
	done := Insertion{Stored: true, Slot: s.eviction.Admit(name, full)}
	switch {
	case done.Slot == Refuse:
		return Insertion{}
	case done.Slot == Vacant && !full:
		done.Slot = s.takeVacant()
	default:
		done.Evicted, done.Victim = true, s.empty(done.Slot)
	}
	s.names[done.Slot] = name
	*s.index.Add(name) = stored{done.Slot, size}
	s.eviction.Inserted(done.Slot, name)
	return done
}

// Remove empties a slot that is in use.
func (s *Store) Remove(slot Slot) {
	s.empty(slot)
	s.freed = append(s.freed, slot)
}

// Names visits the names held.
func (s *Store) Names() iter.Seq[Name] {
	return func(yield func(Name) bool) {
		for name := range s.index.All() {
			if !yield(name) {
				return
			}
		}
	}
}

func (s *Store) takeVacant() Slot {
	if last := len(s.freed) - 1; last >= 0 {
		slot := s.freed[last]
		s.freed = s.freed[:last]
		return slot
	}
	s.names = append(s.names, 0)
	return Slot(len(s.names) - 1)
}

func (s *Store) empty(slot Slot) Name {
	position := -1
	if slot >= 0 && int(slot) < len(s.names) {
		position = s.index.Find(s.names[slot])
	}
	if position < 0 || s.index.At(position).slot != slot {
		panic(fmt.Sprintf("eviction policy %T chose slot %d, which holds nothing", s.eviction, slot))
	}
	s.index.DeleteAt(position)
	s.eviction.Removed(slot)
	return s.names[slot]
}
