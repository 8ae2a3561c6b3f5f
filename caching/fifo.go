package caching

import "github.com/ndnemu/ndnemu/internal/base/prefetch"

func init() {
	RegisterEviction(Info{
		Name:    "fifo",
		Summary: "evict the Data that was stored first",
	}, func(*Router, Args) Eviction { return &fifo{} })
}

type fifo struct{ order slotList }

func (f *fifo) Admit(_ Name, full bool) Slot {
	if full {
		return f.order.back()
	}
	return Vacant
}

func (f *fifo) Inserted(slot Slot, _ Name) { f.order.pushFront(slot) }
func (f *fifo) Hit(Slot)                   {}
func (f *fifo) Removed(slot Slot)          { f.order.remove(slot) }

func (f *fifo) foresee(*prefetch.List, Name, bool) Slot { return f.order.back() }
