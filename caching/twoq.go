package caching

func init() {
	RegisterEviction(Info{
		Name:    "2q",
		Summary: "newcomers pass through a FIFO; those that come back soon after leaving it enter an LRU",
		Source:  "Johnson and Shasha, 2Q: A Low Overhead High Performance Buffer Management Replacement Algorithm, 1994",
		Params: []Param{
			{Name: "entry", Default: "0.25", Max: 1, Doc: "the entry FIFO's share of the capacity"},
			{Name: "ghost", Default: "0.5", Max: 100, Doc: "the evicted Data whose names are remembered, as a share of the capacity"},
		},
	}, func(router *Router, args Args) Eviction {
		return &twoQ{queues: newQueues(router, 2), entryShare: args.Float("entry"), ghostShare: args.Float("ghost")}
	})
}

type twoQ struct {
	queues
	ghosts                 ghosts
	comeback               comeback
	entryShare, ghostShare float64
}

func (q *twoQ) Admit(newcomer Name, full bool) Slot {
	if q.learnCapacity(q.held(), full); q.ghosts.forget(newcomer) {
		q.comeback.note(newcomer)
	}
	entry, main := &q.all[entryQueue], &q.all[mainQueue]
	switch {
	case !full:
		return Vacant
	case entry.weight <= q.share(q.entryShare) && !main.empty():
		return main.oldest()
	}
	victim := entry.oldest()
	q.ghosts.addWithin(q.share(q.ghostShare), q.stored[victim].name, q.of(victim))
	return victim
}

func (q *twoQ) Inserted(slot Slot, name Name) {
	if q.comeback.take(name) {
		q.enter(slot, name, mainQueue)
	} else {
		q.enter(slot, name, entryQueue)
	}
}

func (q *twoQ) Hit(slot Slot) {
	if q.stored[slot].queue == mainQueue {
		q.move(slot, mainQueue)
	}
}
