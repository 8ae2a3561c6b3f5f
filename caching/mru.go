package caching

import "github.com/ndnemu/ndnemu/internal/base/prefetch"

func init() {
	RegisterEviction(Info{
		Name:    "mru",
		Summary: "evict the most recently used Data",
	}, func(*Router, Args) Eviction { return &mru{} })
}

type mru struct{ lru }

func (m *mru) Admit(_ Name, full bool) Slot {
	if full {
		return m.order.front()
	}
	return Vacant
}

func (m *mru) foresee(*prefetch.List, Name, bool) Slot { return m.order.front() }
