package caching

func init() {
	RegisterEviction(Info{
		Name:    "lru",
		Summary: "evict the least recently used Data",
	}, func(*Router, Args) Eviction { return NewLRU() })
}

// NewLRU makes the built-in LRU, whatever a program has registered under that name.
func NewLRU() Eviction { return &lru{} }

// lru is a queue in which a hit starts again at the front.
type lru struct{ fifo }

func (l *lru) Hit(slot Slot) {
	l.order.remove(slot)
	l.order.pushFront(slot)
}
