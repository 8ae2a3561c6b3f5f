package caching

func init() {
	RegisterEviction(Info{
		Name:    "w-tinylfu",
		Summary: "newcomers pass through a small LRU, and enter a segmented LRU only if asked for more often than its victim",
		Source:  "Einziger, Friedman and Manes, TinyLFU: A Highly Efficient Cache Admission Policy, 2017",
		Params: []Param{
			{Name: "window", Default: "0.01", Max: 1, Doc: "the small LRU's share of the capacity"},
			{Name: "protected", Default: "0.8", Max: 1, Doc: "the share of the rest for Data that was hit there"},
			{Name: "sample", Default: "32", Min: 1, Max: 1000, Integer: true, Doc: "the counts are halved after so many look-ups for each stored packet"},
		},
	}, func(router *Router, args Args) Eviction {
		return &wTinyLFU{queues: newQueues(router, 3), windowShare: args.Float("window"), protectedShare: args.Float("protected"), counts: newSketch(args.Int("sample"))}
	})
}

const (
	inWindow = iota
	onProbation
	inProtected
)

type wTinyLFU struct {
	queues
	counts                      sketch
	windowShare, protectedShare float64
}

func (w *wTinyLFU) mainRoom() int64 { return w.capacity - w.entryRoom(w.windowShare) }

func (w *wTinyLFU) Missed(name Name) { w.counts.add(name) }

func (w *wTinyLFU) Admit(_ Name, full bool) Slot {
	if w.learnCapacity(w.held(), full); !full {
		return Vacant
	}
	window := &w.all[inWindow]
	for !window.empty() && window.weight+w.newcomer > w.entryRoom(w.windowShare) {
		candidate := window.oldest()
		if w.held()-window.weight+w.of(candidate) <= w.mainRoom() {
			w.move(candidate, onProbation)
			continue
		}
		victim := w.oldestOf(onProbation, inProtected, inWindow)
		if w.counts.of(w.stored[candidate].name) > w.counts.of(w.stored[victim].name) {
			return victim
		}
		return candidate
	}
	return w.oldestOf(onProbation, inProtected, inWindow)
}

// oldestOf takes from the first of some queues that is not empty.
func (w *wTinyLFU) oldestOf(queues ...int) Slot {
	for _, queue := range queues {
		if !w.all[queue].empty() {
			return w.all[queue].oldest()
		}
	}
	return Refuse
}

func (w *wTinyLFU) Inserted(slot Slot, name Name) {
	w.enter(slot, name, inWindow)
	window := &w.all[inWindow]
	for window.weight > w.entryRoom(w.windowShare) && window.oldest() != slot {
		w.move(window.oldest(), onProbation)
	}
	w.counts.serve(window.order.length + w.all[onProbation].order.length + w.all[inProtected].order.length)
}

func (w *wTinyLFU) Hit(slot Slot) {
	if w.counts.add(w.stored[slot].name); w.stored[slot].queue == inWindow {
		w.move(slot, inWindow)
		return
	}
	w.move(slot, inProtected)
	for protected := &w.all[inProtected]; float64(protected.weight) > w.protectedShare*float64(w.mainRoom()); {
		w.move(protected.oldest(), onProbation)
	}
}
