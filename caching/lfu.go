package caching

func init() {
	RegisterEviction(Info{
		Name:    "lfu",
		Summary: "evict the Data with the fewest hits since it was stored, oldest first, or refuse the newcomer",
		Source:  "In-cache LFU, as in Icarus (Saino, Psaras and Pavlou, 2014)",
	}, func(*Router, Args) Eviction { return &lfu{} })
}

type lfu struct {
	counts   slotHeap
	inserted uint64
}

func (l *lfu) Admit(_ Name, full bool) Slot {
	switch {
	case !full:
		return Vacant
	case l.counts.least().worth > 1:
		return Refuse
	default:
		return l.counts.least().slot
	}
}

func (l *lfu) Inserted(slot Slot, _ Name) {
	l.inserted++
	l.counts.push(heapEntry{worth: 1, born: l.inserted, slot: slot})
}

func (l *lfu) Hit(slot Slot)     { l.counts.setWorth(slot, l.counts.entry(slot).worth+1) }
func (l *lfu) Removed(slot Slot) { l.counts.remove(slot) }
