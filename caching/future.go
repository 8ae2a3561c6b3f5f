package caching

import (
	"math"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/internal/base/flat"
)

// Future is the requests that will reach one router, and how far the run has come in them. It is not put off
// by a request that never arrives, or by one that is retransmitted.
type Future struct {
	names []Name
	due   []time.Duration
	// byName has the positions of each name's requests together, in ascending order.
	byName []int32
	spans  flat.Table[Name, span]
	passed int32 // the requests before this position are over
}

type span struct{ start, end int32 }

// never is the position of a request that does not come.
const never = math.MaxInt32

// NewFuture takes requests in their order, with the time at which each is due at the router. The times are nil
// for the requests of a single client that waits for each answer.
func NewFuture(names []Name, due []time.Duration) *Future {
	f := &Future{names: names, due: due, byName: make([]int32, len(names))}
	for _, name := range names {
		own, _ := f.spans.Put(name)
		own.end++
	}
	var start int32
	for _, own := range f.spans.All() {
		*own, start = span{start, start}, start+own.end
	}
	for position, name := range names {
		own := f.spans.At(f.spans.Find(name))
		f.byName[own.end] = int32(position)
		own.end++
	}
	return f
}

// next is the position of the next request for a name, or never.
func (f *Future) next(name Name) int32 {
	at := f.spans.Find(name)
	if at < 0 {
		return never
	}
	positions := f.byName[f.spans.At(at).start:f.spans.At(at).end]
	if i, _ := slices.BinarySearch(positions, f.passed); i < len(positions) {
		return positions[i]
	}
	return never
}

// advance passes the requests that are overdue: a link lost them, or a PIT on the way merged them.
func (f *Future) advance(now time.Duration) {
	for int(f.passed) < len(f.due) && f.due[f.passed] < now {
		f.passed++
	}
}

// arrived passes the request that a look-up stands for, unless the look-up repeats an earlier one.
func (f *Future) arrived(name Name, now time.Duration) {
	f.advance(now)
	switch position := f.next(name); {
	case position == never:
	case f.due != nil && f.due[position] > now:
	case f.due == nil && position > f.passed && f.passed > 0 && f.names[f.passed-1] == name:
	default:
		f.passed = position + 1
	}
}
