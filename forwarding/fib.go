package forwarding

import (
	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/base/flat"
)

// fib maps names to next hops, best first. Most routers have one route with one next hop, and need no
// table for it.
type fib struct {
	prefixes *Prefixes
	tables   *fibTables // nil while that first route is the only one

	firstHop    [1]Face
	firstPrefix caching.Prefix
	hasFirst    bool
}

type fibTables struct {
	byPrefix      flat.Table[uint64, []Face]
	byDestination *RouteTable // nil in most runs
	found         [1]Face     // the last single next hop that was looked up there
}

func (f *fib) needTables() *fibTables {
	if f.tables == nil {
		f.tables = new(fibTables)
	}
	return f.tables
}

func (f *fib) add(prefix caching.Prefix, nextHops []Face) {
	if f.tables == nil && !f.hasFirst && len(nextHops) == 1 {
		f.firstPrefix, f.firstHop[0], f.hasFirst = prefix, nextHops[0], true
		return
	}
	route, _ := f.needTables().byPrefix.Put(uint64(prefix))
	*route, f.hasFirst = nextHops, f.hasFirst && prefix != f.firstPrefix
}

// nextHops are those of the longest prefix that has a route. They hold until the next call.
func (f *fib) nextHops(name caching.Name) []Face {
	for prefix, more := name.Prefix(), true; more; prefix, more = f.prefixes.Parent(prefix) {
		if f.hasFirst && prefix == f.firstPrefix {
			return f.firstHop[:]
		}
		if f.tables == nil {
			continue
		}
		if position := f.tables.byPrefix.Find(uint64(prefix)); position >= 0 {
			return *f.tables.byPrefix.At(position)
		}
		if routes := f.tables.byDestination; routes != nil {
			if to := routes.Catalogues[prefix].Holder(name); routes.knows(to) {
				return f.tables.towards(to)
			}
		}
	}
	return nil
}

func (t *fibTables) towards(to Destination) []Face {
	if t.byDestination.faces[to] == inSeveral {
		return t.byDestination.several[to]
	}
	t.found[0], _ = t.byDestination.Best(to)
	return t.found[:]
}

// holder is the destination that a name's Interests go to, in a run where all producers are destinations.
func (f *fib) holder(name caching.Name) Destination {
	routes := f.tables.byDestination
	for prefix, more := name.Prefix(), true; more; prefix, more = f.prefixes.Parent(prefix) {
		if to := routes.Catalogues[prefix].Holder(name); routes.knows(to) {
			return to
		}
	}
	return Nowhere
}
