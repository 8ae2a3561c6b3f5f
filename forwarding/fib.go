package forwarding

import (
	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/base/flat"
)

// fib maps prefixes to next hops, best first. Most routers have one route with one next hop, and need no
// table for it.
type fib struct {
	prefixes *Prefixes
	routes   *flat.Table[uint64, []Face] // nil while that first route is the only one

	firstHop    [1]Face
	firstPrefix caching.Prefix
	hasFirst    bool
}

func (f *fib) add(prefix caching.Prefix, nextHops []Face) {
	if f.routes == nil && !f.hasFirst && len(nextHops) == 1 {
		f.firstPrefix, f.firstHop[0], f.hasFirst = prefix, nextHops[0], true
		return
	}
	if f.routes == nil {
		f.routes = new(flat.Table[uint64, []Face])
	}
	route, _ := f.routes.Put(uint64(prefix))
	*route, f.hasFirst = nextHops, f.hasFirst && prefix != f.firstPrefix
}

// nextHops are those of the longest prefix that has a route.
func (f *fib) nextHops(prefix caching.Prefix) []Face {
	for more := true; more; prefix, more = f.prefixes.Parent(prefix) {
		if f.hasFirst && prefix == f.firstPrefix {
			return f.firstHop[:]
		}
		if f.routes == nil {
			continue
		}
		if position := f.routes.Find(uint64(prefix)); position >= 0 {
			return *f.routes.At(position)
		}
	}
	return nil
}
