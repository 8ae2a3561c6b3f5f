package caching

func init() {
	RegisterEviction(Info{
		Name:    "arc",
		Summary: "two LRU lists, of Data seen once and seen again, whose shares follow the misses on what each has evicted",
		Source:  "Megiddo and Modha, ARC: A Self-Tuning, Low Overhead Replacement Cache, 2003",
	}, func(router *Router, _ Args) Eviction { return &arc{queues: newQueues(router, 2)} })
}

// The paper's T1 and T2. Their ghosts are B1 and B2.
const (
	seenOnce = iota
	seenAgain
)

type arc struct {
	queues
	ghosts   [2]ghosts
	target   float64 // the weight that seenOnce should have
	comeback comeback
	cameFrom int // the ghosts that the comeback was among
}

func (a *arc) Admit(newcomer Name, full bool) Slot {
	a.learnCapacity(a.held(), full)
	if a.adapt(newcomer); !full {
		return Vacant
	}
	from, once := seenAgain, float64(a.all[seenOnce].weight)
	yieldsOnTie := a.comeback.is(newcomer) && a.cameFrom == seenAgain
	if once > 0 && (once > a.target || once == a.target && yieldsOnTie) || a.all[seenAgain].empty() {
		from = seenOnce
	}
	victim := a.all[from].oldest()
	a.ghosts[from].add(a.stored[victim].name, a.of(victim))
	return victim
}

// adapt moves the target in favour of the list that evicted the newcomer too soon. In bytes the step is
// that many times the newcomer's size.
func (a *arc) adapt(newcomer Name) {
	for list, direction := range [2]float64{seenOnce: 1, seenAgain: -1} {
		own, other := a.ghosts[list].weight, a.ghosts[1-list].weight
		if a.ghosts[list].forget(newcomer) {
			step := float64(max(1, float64(other)/float64(own)) * float64(a.newcomer) * direction)
			a.target, a.cameFrom = min(max(0, a.target+step), float64(a.capacity)), list
			a.comeback.note(newcomer)
		}
	}
}

func (a *arc) Inserted(slot Slot, name Name) {
	if a.comeback.take(name) {
		a.enter(slot, name, seenAgain)
	} else {
		a.enter(slot, name, seenOnce)
	}
	a.ghosts[seenOnce].trim(a.capacity - a.all[seenOnce].weight)
	a.ghosts[seenAgain].trim(2*a.capacity - a.held() - a.ghosts[seenOnce].weight)
}

func (a *arc) Hit(slot Slot) { a.move(slot, seenAgain) }
