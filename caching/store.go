package caching

import (
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"unsafe"

	"github.com/ndnemu/ndnemu/internal/base/flat"
	"github.com/ndnemu/ndnemu/internal/base/prefetch"
	"github.com/ndnemu/ndnemu/internal/base/ram"
)

// Store is a router's content store. It takes memory as it fills, not for its whole capacity.
//
// A large network has hundreds of thousands of small stores, so those have no hash table. They keep two
// bytes of hash for each slot, and a search scans these fingerprints.
type Store struct {
	fingerprints []uint16 // by slot; 0 for an empty one
	// The names of one store usually differ in their low halves only, and all its Data is of one size.
	lowHalves    []uint32 // by slot
	eviction     Eviction
	rare         *storeExtras // nil in most stores
	capacity     int32
	length       int32
	common       details // to all slots, unless rare has their own
	evictionSize uint16  // bytes of the eviction that are worth prefetching
	evictionRand prefetch.Field
	watchesMiss  bool
	foreseesMiss bool
	inBytes      bool
}

// storeExtras is what only some stores need.
type storeExtras struct {
	index flat.Table[Name, Slot] // in use once there are more than mostScanned slots
	own   []details              // by slot; in use once two have differed
	freed []Slot
	room  *byteRoom // of a store that is counted in bytes
}

// details is what a slot holds besides the low half of its name.
type details struct{ highHalf, size uint32 }

const mostScanned = 128

// Insertion says what Store.Insert did.
type Insertion struct {
	Stored  bool
	Evicted bool
	Slot    Slot
	Victim  Name
}

// NewStore makes an empty store for up to capacity Data packets.
func NewStore(capacity int, eviction Eviction) Store {
	s := Store{capacity: int32(min(capacity, math.MaxInt32)), eviction: eviction}
	_, s.watchesMiss = eviction.(MissWatcher)
	_, s.foreseesMiss = eviction.(lookupForeseeable)
	s.evictionSize, s.evictionRand = prefetch.SizeBehind(eviction), prefetch.FieldBehind[rand.Rand](eviction)
	return s
}

// Len is the number of Data packets held.
func (s *Store) Len() int { return int(s.length) }

// Capacity is the most that Len may be.
func (s *Store) Capacity() int { return int(s.capacity) }

// Eviction is the policy that the store was made with.
func (s *Store) Eviction() Eviction { return s.eviction }

func (s *Store) indexed() bool { return len(s.lowHalves) > mostScanned }

func (s *Store) details(slot Slot) details {
	if s.rare != nil && s.rare.own != nil {
		return s.rare.own[slot]
	}
	return s.common
}

func (s *Store) name(slot Slot) Name {
	return Name(s.details(slot).highHalf)<<32 | Name(s.lowHalves[slot])
}

func (s *Store) extras() *storeExtras {
	if s.rare == nil {
		s.rare = new(storeExtras)
	}
	return s.rare
}

// find gives the slot of a name, or Vacant.
func (s *Store) find(name Name) Slot {
	if s.indexed() {
		if position := s.rare.index.Find(name); position >= 0 {
			return *s.rare.index.At(position)
		}
		return Vacant
	}
	first := scan(s.fingerprints, fingerprint(name))
	if first < 0 {
		return Vacant
	}
	// The first is nearly always the one.
	for slot := Slot(first); int(slot) < len(s.fingerprints); slot++ {
		if s.fingerprints[slot] != 0 && s.name(slot) == name {
			return slot
		}
	}
	return Vacant
}

// Lookup searches for a name and tells the eviction policy. It gives the Data's slot and size.
func (s *Store) Lookup(name Name) (slot Slot, size uint32, hit bool) {
	if slot = s.find(name); slot == Vacant {
		if s.watchesMiss {
			s.eviction.(MissWatcher).Missed(name)
		}
		return 0, 0, false
	}
	s.eviction.Hit(slot)
	return slot, s.details(slot).size, true
}

// Contains searches for a name and changes no state.
func (s *Store) Contains(name Name) bool { return s.find(name) != Vacant }

// SizeOf is Contains, and also gives the size that the Data was inserted with.
func (s *Store) SizeOf(name Name) (size uint32, found bool) {
	if slot := s.find(name); slot != Vacant {
		return s.details(slot).size, true
	}
	return 0, false
}

// Insert offers Data to the store. Nothing changes if it is there already, is larger than the store, or is
// refused by the policy at once. In a store of bytes, a refusal can also come after some evictions.
func (s *Store) Insert(name Name, size uint32) Insertion {
	if s.Contains(name) {
		return Insertion{}
	}
	var done Insertion
	if s.inBytes {
		if done = s.makeRoom(name, size); !done.Stored {
			return done
		}
	} else {
		full := s.length >= s.capacity
		switch done.Stored, done.Slot = true, s.eviction.Admit(name, full); {
		case done.Slot == Refuse:
			return Insertion{}
		case done.Slot == Vacant && !full:
			done.Slot = s.takeVacant()
		default:
			done.Evicted, done.Victim = true, s.empty(done.Slot)
		}
	}
	if s.lowHalves[done.Slot], s.fingerprints[done.Slot] = uint32(name), fingerprint(name); s.indexed() {
		*s.rare.index.Add(name) = done.Slot
	}
	if own := (details{uint32(name >> 32), size}); own != s.common || s.rare != nil && s.rare.own != nil {
		s.setDetails(done.Slot, own)
	}
	s.length++
	s.eviction.Inserted(done.Slot, name)
	return done
}

func (s *Store) setDetails(slot Slot, own details) {
	if len(s.lowHalves) == 1 && (s.rare == nil || s.rare.own == nil) {
		s.common = own
		return
	}
	rare := s.extras()
	for len(rare.own) < len(s.lowHalves) {
		rare.own = append(rare.own, s.common)
	}
	rare.own[slot] = own
}

// Remove empties a slot that is in use.
func (s *Store) Remove(slot Slot) { s.release(slot) }

// Delete removes a name, and reports whether the store held it.
func (s *Store) Delete(name Name) bool {
	slot := s.find(name)
	if slot != Vacant {
		s.release(slot)
	}
	return slot != Vacant
}

// release empties a slot that no newcomer takes over at once.
func (s *Store) release(slot Slot) Name {
	name, rare := s.empty(slot), s.extras()
	if rare.freed = append(rare.freed, slot); s.inBytes {
		rare.room.used -= rare.room.taken(s.details(slot).size)
	}
	return name
}

func (s *Store) holds(slot Slot) bool {
	return uint(slot) < uint(len(s.fingerprints)) && s.fingerprints[slot] != 0
}

// Names visits the names held.
func (s *Store) Names() iter.Seq[Name] {
	return func(yield func(Name) bool) {
		for slot, fingerprint := range s.fingerprints {
			if fingerprint != 0 && !yield(s.name(Slot(slot))) {
				return
			}
		}
	}
}

func (s *Store) takeVacant() Slot {
	if s.rare != nil && len(s.rare.freed) > 0 {
		last := len(s.rare.freed) - 1
		slot := s.rare.freed[last]
		s.rare.freed = s.rare.freed[:last]
		return slot
	}
	slots := len(s.lowHalves)
	if slots == mostScanned {
		for slot := range Slot(slots) {
			*s.extras().index.Add(s.name(slot)) = slot
		}
	}
	if slots == cap(s.lowHalves) {
		// Append would overshoot the capacity, in every store of the network.
		room := slots + slots/2 + 32
		if room > int(s.capacity)*3/4 {
			room = int(s.capacity)
		}
		padded := (room + scanWidth - 1) / scanWidth * scanWidth
		ram.Expect(4*room + 2*padded)
		// One allocation for both puts them on one page.
		words := make([]uint32, room+padded/2)
		s.lowHalves = append(words[:0:room], s.lowHalves...)
		s.fingerprints = append(unsafe.Slice((*uint16)(unsafe.Pointer(&words[room])), padded)[:0], s.fingerprints...)
	}
	s.lowHalves, s.fingerprints = append(s.lowHalves, 0), append(s.fingerprints, 0)
	return Slot(slots)
}

func (s *Store) empty(slot Slot) Name {
	if !s.holds(slot) {
		panic(fmt.Sprintf("eviction policy %T chose slot %d, which holds nothing", s.eviction, slot))
	}
	if s.fingerprints[slot] = 0; s.indexed() {
		s.rare.index.DeletePresent(s.name(slot))
	}
	s.length--
	s.eviction.Removed(slot)
	return s.name(slot)
}

// Prefetch serves the emulator's engine. It adds what a search for a name, and perhaps its insertion, will
// touch at one step.
func (s *Store) Prefetch(l *prefetch.List, step prefetch.Step, name Name, inserting bool) {
	if step == prefetch.Tables {
		if s.indexed() {
			s.rare.index.Prefetch(l, step, name, inserting)
		} else {
			prefetch.Items(l, s.fingerprints)
		}
		if inserting || s.watchesMiss || s.foreseesMiss {
			l.Span(prefetch.Object(&s.eviction, uintptr(s.evictionSize)))
		}
		return
	}
	if s.indexed() {
		s.rare.index.Prefetch(l, step, name, inserting)
	}
	if inserting {
		s.prefetchInsertion(l, name)
	} else if s.foreseesMiss {
		s.eviction.(lookupForeseeable).foreseeLookup(l, name)
	}
}

func (s *Store) prefetchInsertion(l *prefetch.List, name Name) {
	slot, full := Vacant, s.length == s.capacity
	if eviction, tells := s.eviction.(foreseeable); tells {
		slot = eviction.foresee(l, name, full)
	}
	if full {
		prefetch.Target(l, &s.eviction, s.evictionRand)
	} else {
		slot = Slot(len(s.lowHalves) - 1)
	}
	if slot < 0 {
		fetchAll(l, s.lowHalves)
	} else if prefetch.Value(l, &s.lowHalves[slot]); s.rare != nil && s.rare.own != nil {
		prefetch.Value(l, &s.rare.own[slot])
	}
}
