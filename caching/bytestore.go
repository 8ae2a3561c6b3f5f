package caching

import "fmt"

// byteRoom is the account of a store that is counted in bytes.
type byteRoom struct {
	capacity, used int64
	overhead       uint32
	sizes          SizeWatcher // nil if the eviction is none
	moreVictims    []Name
}

// NewByteStore makes an empty store for some bytes of payload, in at most so many slots. Overhead is the
// part of each packet's size that is not payload, and takes no room.
func NewByteStore(bytes int64, overhead uint32, slots int, eviction Eviction) Store {
	s := NewStore(slots, eviction)
	room := &byteRoom{capacity: bytes, overhead: overhead}
	room.sizes, _ = eviction.(SizeWatcher)
	s.extras().room, s.inBytes = room, true
	return s
}

// Bytes gives the bytes in use and the most that they may be. Both are 0 in a store that counts packets.
func (s *Store) Bytes() (used, capacity int64) {
	if !s.inBytes {
		return 0, 0
	}
	return s.rare.room.used, s.rare.room.capacity
}

// MoreVictims are the names that followed Insertion.Victim out of a store that is counted in bytes. They
// hold until the next Insert.
func (s *Store) MoreVictims() []Name {
	if !s.inBytes {
		return nil
	}
	return s.rare.room.moreVictims
}

// taken is the room for a packet. An empty one takes a byte, or there would be no end to them.
func (r *byteRoom) taken(size uint32) int64 { return max(1, int64(size)-int64(r.overhead)) }

// makeRoom evicts until a newcomer fits, and gives it a slot unless it is too large or is refused.
func (s *Store) makeRoom(name Name, size uint32) (done Insertion) {
	room := s.rare.room
	needed := room.taken(size)
	if room.moreVictims = room.moreVictims[:0]; needed > room.capacity {
		return done
	}
	if room.sizes != nil {
		room.sizes.Offered(int(needed))
	}
	for {
		full := room.used+needed > room.capacity || s.length >= s.capacity
		if done.Evicted && !full {
			break
		}
		slot := s.chooseVictim(name, full)
		if slot == Refuse {
			return done
		}
		if slot == Vacant && !full {
			break
		}
		if victim := s.release(slot); done.Evicted {
			room.moreVictims = append(room.moreVictims, victim)
		} else {
			done.Evicted, done.Victim = true, victim
		}
	}
	room.used += needed
	done.Stored, done.Slot = true, s.takeVacant()
	return done
}

// chooseVictim passes over empty slots. A full store of packets has none, so a policy that was written for
// those may go round all slots in turn.
func (s *Store) chooseVictim(newcomer Name, full bool) Slot {
	slot := s.eviction.Admit(newcomer, full)
	for tries := int32(0); slot >= 0 && !s.holds(slot); tries++ {
		previous := slot
		if slot = s.eviction.Admit(newcomer, full); slot == previous || tries == s.capacity {
			panic(fmt.Sprintf("eviction policy %T keeps choosing empty slots, such as %d: a store that is counted in bytes has some even when it is full, "+
				"so the policy must follow Removed, or be given a capacity in packets", s.eviction, slot))
		}
	}
	return slot
}

// BytesFor is the room that a packet of some size takes. It is 0 in a store that counts packets.
func (s *Store) BytesFor(size uint32) int64 {
	if !s.inBytes {
		return 0
	}
	return s.rare.room.taken(size)
}
