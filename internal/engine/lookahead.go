package engine

import (
	"github.com/asynkron/protoactor-go/actor"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/base/prefetch"
)

// Prefetcher is an actor that can tell which memory a packet will make it touch.
type Prefetcher interface {
	Prefetch(l *prefetch.List, step prefetch.Step, face forwarding.Face, name caching.Name, isData bool)
}

// receiver is all that the engine holds of an actor.
type receiver struct {
	invoker    actor.MessageInvoker
	prefetcher Prefetcher // nil if the actor is none
}

// A bucket's events are known before they are due, so what they need is fetched meanwhile, in rounds
// that each follow one more pointer. These say how many events ahead each round works.
const (
	receiverAhead = 16
	actorAhead    = 12
	tablesAhead   = 8
	entriesAhead  = 4
)

const (
	contextSize = 96 // of Proto.Actor's
	// PrefetcherSize is how much of a Prefetcher is fetched before it is asked.
	PrefetcherSize = 384
)

// lookAhead is called once for each event. The first of a bucket makes up for the rounds that were missed.
func (s *Shard) lookAhead() {
	first := 0
	if s.calendar.current != s.lookedAt {
		s.lookedAt, first = s.calendar.current, -receiverAhead
	}
	for shift := first; shift <= 0; shift++ {
		s.fetchFor(shift)
	}
}

func (s *Shard) fetchFor(shift int) {
	c, l, due := &s.calendar, &s.prefetching, s.calendar.due
	if i := shift + receiverAhead; uint(i) < uint(len(due)) {
		prefetch.Value(l, &s.receivers[c.eventAt(due[i]).to])
	}
	if i := shift + actorAhead; uint(i) < uint(len(due)) {
		r := &s.receivers[c.eventAt(due[i]).to]
		l.Span(prefetch.Object(&r.invoker, contextSize))
		l.Span(prefetch.Object(&r.prefetcher, PrefetcherSize))
	}
	if i := shift + tablesAhead; uint(i) < uint(len(due)) {
		s.askActor(c.eventAt(due[i]), prefetch.Tables)
	}
	if i := shift + entriesAhead; uint(i) < uint(len(due)) {
		s.askActor(c.eventAt(due[i]), prefetch.Entries)
	}
	l.Fetch()
}

func (s *Shard) askActor(e *event, step prefetch.Step) {
	if p := s.receivers[e.to].prefetcher; p != nil && e.kind == Packet {
		p.Prefetch(&s.prefetching, step, forwarding.Face(e.faceOrItem), e.name, e.flags&isData != 0)
	}
}

// Prefetch adds the process behind an address.
func (a *Address) Prefetch(l *prefetch.List) { prefetch.Value(l, a.process) }
