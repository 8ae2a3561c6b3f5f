package caching

import "github.com/ndnemu/ndnemu/internal/base/flat"

func init() {
	RegisterPlacement(Info{
		Name:    "edge",
		Summary: "search and keep only at the client's first caching router",
		Source:  "Edge caching, as in Icarus (Saino, Psaras and Pavlou, 2014)",
	}, func(*Router, Args) Placement { return &edge{} })
}

type edge struct {
	// awaited has the depth of each open miss that reached this router through others without a cache.
	// The Data's own fields cannot tell that once a PIT above has merged its Interest with another.
	awaited flat.Table[Name, int32]
}

// maxAwaited bounds what lost Data leaves behind.
const maxAwaited = 1 << 20

func (e *edge) Search(interest *Packet) bool {
	if interest.Below > 0 {
		return false
	}
	if interest.Hops > 1 {
		if e.awaited.Len() == maxAwaited {
			e.awaited = flat.Table[Name, int32]{}
		}
		if depth, added := e.awaited.Put(interest.Name); added {
			*depth = interest.Hops
		}
	}
	return true
}

func (e *edge) OnHit(_ Slot, data *Packet) HitAction {
	e.awaited.Delete(data.Name)
	return Serve
}

func (e *edge) Keep(data *Packet) bool {
	depth := int32(1)
	if position := e.awaited.Find(data.Name); position >= 0 {
		depth = *e.awaited.At(position)
		e.awaited.DeleteAt(position)
	}
	return data.Depth == 1 || data.Depth == depth
}
