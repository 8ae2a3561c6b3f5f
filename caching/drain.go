package caching

import "iter"

// Drain empties the store and visits each packet's name and size, in the order in which the policy evicts them.
// Those left when a policy refuses to name a victim come in the order of their slots.
func (s *Store) Drain() iter.Seq2[Name, uint32] {
	return func(yield func(Name, uint32) bool) {
		take := func(slot Slot) bool {
			size := s.details(slot).size
			return yield(s.release(slot), size)
		}
		for s.length > 0 {
			slot := s.eviction.Admit(PrivateName(0, MaxContent), true)
			if !s.holds(slot) {
				break
			}
			if !take(slot) {
				return
			}
		}
		for slot := range Slot(len(s.fingerprints)) {
			if s.holds(slot) && !take(slot) {
				return
			}
		}
	}
}
