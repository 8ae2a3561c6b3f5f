package forwarding

import (
	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/flat"
)

// fib maps prefixes to next hops, best first.
type fib struct {
	// The last match is kept at hand, because most routers see long runs of one prefix.
	lastPrefix caching.Prefix
	lastValid  bool
	lastBest   Face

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

func (f *fib) best(prefix caching.Prefix) (Face, bool) {
	if !f.lastValid || f.lastPrefix != prefix {
		nextHops := f.match(prefix)
		if len(nextHops) == 0 {
			return 0, false
		}
		f.lastPrefix, f.lastBest, f.lastValid = prefix, nextHops[0], true
	}
	return f.lastBest, true
}
