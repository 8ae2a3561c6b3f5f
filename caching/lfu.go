package caching

func init() {
	RegisterEviction(Info{
		Name:    "lfu",
		Summary: "evict the Data with the fewest hits since it was stored, oldest first, or refuse the newcomer",
		Source:  "In-cache LFU, as in Icarus (Saino, Psaras and Pavlou, 2014)",
	}, func(*Router, Args) Eviction { return &lfu{} })
}

// lfu needs no counts. A newcomer has had no hit, so it can only replace other Data that has had none.
type lfu struct {
	fifo   // of the Data with no hit
	wasHit slotSet
}

func (l *lfu) Admit(newcomer Name, full bool) Slot {
	if full && l.order.length == 0 {
		return Refuse
	}
	return l.fifo.Admit(newcomer, full)
}

func (l *lfu) Hit(slot Slot) {
	if !l.wasHit.has(slot) {
		l.wasHit.add(slot)
		l.order.remove(slot)
	}
}

func (l *lfu) Removed(slot Slot) {
	if l.wasHit.has(slot) {
		l.wasHit.remove(slot)
	} else {
		l.order.remove(slot)
	}
}
