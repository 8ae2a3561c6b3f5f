package forwarding

import (
	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/base/flat"
)

// fib maps prefixes to next hops, best first.
type fib struct {
	// The last match with one next hop is kept at hand, because most routers see long runs of one prefix.
	lastPrefix caching.Prefix
	lastValid  bool
	lastHop    [1]Face

	prefixes *Prefixes
	routes   flat.Table[uint64, []Face]
}

func (f *fib) add(prefix caching.Prefix, nextHops []Face) {
	route, _ := f.routes.Put(uint64(prefix))
	*route, f.lastValid = nextHops, false
}

// match gives the next hops of the longest prefix that has a route.
func (f *fib) match(prefix caching.Prefix) []Face {
	for more := true; more; prefix, more = f.prefixes.Parent(prefix) {
		if position := f.routes.Find(uint64(prefix)); position >= 0 {
			return *f.routes.At(position)
		}
	}
	return nil
}

// nextHops is match with a short cut.
func (f *fib) nextHops(prefix caching.Prefix) []Face {
	if !f.lastValid || f.lastPrefix != prefix {
		nextHops := f.match(prefix)
		if len(nextHops) != 1 {
			return nextHops
		}
		f.lastPrefix, f.lastHop[0], f.lastValid = prefix, nextHops[0], true
	}
	return f.lastHop[:]
}
