package caching

func init() {
	RegisterEviction(Info{
		Name:    "sieve",
		Summary: "a hand walks from old to new, spares Data that was hit since it last passed, and moves nothing",
		Source:  "Zhang, Yang, Yue, Vigfusson and Rashmi, SIEVE is Simpler than LRU, 2024",
	}, func(*Router, Args) Eviction { return &sieve{hand: listEnd} })
}

type sieve struct {
	order  slotList // newest first
	wasHit slotSet
	hand   Slot // listEnd starts again from the oldest
}

func (s *sieve) Admit(_ Name, full bool) Slot {
	if !full {
		return Vacant
	}
	for ; s.hand == listEnd || s.wasHit.has(s.hand); s.hand = s.order.before(s.hand) {
		if s.hand != listEnd {
			s.wasHit.remove(s.hand)
		}
	}
	return s.hand
}

func (s *sieve) Inserted(slot Slot, _ Name) { s.order.pushFront(slot) }
func (s *sieve) Hit(slot Slot)              { s.wasHit.add(slot) }

func (s *sieve) Removed(slot Slot) {
	if s.hand == slot {
		s.hand = s.order.before(slot)
	}
	s.wasHit.remove(slot)
	s.order.remove(slot)
}
