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
	entriesAhead  = 1 * lookAheadBatch
	tablesAhead   = 2 * lookAheadBatch
	actorAhead    = 3 * lookAheadBatch
	receiverAhead = 4 * lookAheadBatch
)

// lookAheadBatch is for how many events a round works at once. The processor stalls on the first address
// that it must translate, and meanwhile translates the others.
const lookAheadBatch = 4

const (
	contextSize = 96 // of Proto.Actor's
	// PrefetcherSize is how much of a Prefetcher is fetched before it is asked.
	PrefetcherSize = 384
)

// lookAhead is called once for each event. The first of a bucket makes up for the rounds that were missed.
func (s *Shard) lookAhead() {
	if s.calendar.current != s.lookedAt {
		s.lookedAt, s.looksAgainAt = s.calendar.current, len(s.calendar.due)
		for shift := -receiverAhead; shift < 0; shift += lookAheadBatch {
			s.fetchBatch(shift)
		}
	}
	if len(s.calendar.due) <= s.looksAgainAt {
		s.looksAgainAt -= lookAheadBatch
		s.fetchBatch(0)
	}
}

func (s *Shard) fetchBatch(shift int) {
	c, l := &s.calendar, &s.prefetching
	batch := func(ahead int) []sortKey {
		return c.due[min(max(0, shift+ahead), len(c.due)):min(max(0, shift+ahead+lookAheadBatch), len(c.due))]
	}
	for _, key := range batch(entriesAhead) {
		s.askActor(c.eventAt(key), prefetch.Entries)
	}
	for _, key := range batch(tablesAhead) {
		s.askActor(c.eventAt(key), prefetch.Tables)
	}
	for _, key := range batch(actorAhead) {
		r := &s.receivers[c.eventAt(key).to]
		l.Span(prefetch.Object(&r.invoker, contextSize))
		l.Span(prefetch.Object(&r.prefetcher, PrefetcherSize))
	}
	for _, key := range batch(receiverAhead) {
		prefetch.Value(l, &s.receivers[c.eventAt(key).to])
	}
	l.Fetch()
}

func (s *Shard) askActor(e *event, step prefetch.Step) {
	if e.tags != 0 && step == prefetch.Tables {
		prefetch.Whole(&s.prefetching, &s.calendar.tags.all[e.tags-1])
	}
	if p := s.receivers[e.to].prefetcher; p != nil && e.kind == Packet {
		p.Prefetch(&s.prefetching, step, forwarding.Face(e.faceOrItem), e.name, e.flags&isData != 0)
	}
}

// Prefetch adds the process behind an address.
func (a *Address) Prefetch(l *prefetch.List) { prefetch.Value(l, a.process) }
