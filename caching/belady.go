package caching

func init() {
	RegisterEviction(Info{
		Name:        "belady",
		Summary:     "evict the Data whose next request is furthest off; only where a router's requests are known beforehand",
		Source:      "Belady, A Study of Replacement Algorithms for a Virtual-Storage Computer, 1966",
		NeedsFuture: true,
	}, func(router *Router, _ Args) Eviction {
		if router.Future == nil { // all Data is then equally far off, and the oldest goes
			return &fifo{}
		}
		return &belady{future: router.Future, state: router.State, nextUse: newTournament(router.Capacity), stored: newNameTable(router.Capacity)}
	})
}

// belady always stores the newcomer. The parts of a divided store share one Future.
type belady struct {
	future  *Future
	state   State
	nextUse tournament // a slot's worth is minus the position of its next request
	stored  nameTable
	seen    int32 // nextUse allows for the requests before this position
}

func (b *belady) Missed(name Name) { b.future.arrived(name, b.state.Now()) }
func (b *belady) Hit(slot Slot)    { b.future.arrived(b.stored.names[slot], b.state.Now()) }

func (b *belady) Admit(_ Name, full bool) Slot {
	if !full {
		return Vacant
	}
	for b.future.advance(b.state.Now()); b.seen < b.future.passed; b.seen++ {
		name := b.future.names[b.seen]
		if slot := b.stored.find(name); slot != Vacant {
			b.nextUse.setWorth(slot, -float64(b.future.next(name)))
		}
	}
	return b.nextUse.least.slot
}

func (b *belady) Inserted(slot Slot, name Name) {
	b.stored.put(slot, name)
	b.nextUse.putNewest(slot, -float64(b.future.next(name)))
}

func (b *belady) Removed(slot Slot) {
	b.stored.empty(slot)
	b.nextUse.remove(slot)
}
