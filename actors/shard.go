package actors

import (
	"context"
	"fmt"
	"runtime/debug"
	"runtime/pprof"
	"sync"
	"time"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/metrics"
	"github.com/ndnemu/ndnemu/internal/plan"
)

// eventsPerCheckpoint is about a millisecond of work.
const eventsPerCheckpoint = 8192

// shard is a set of entities that run one at a time, with their queue of events.
type shard struct {
	_ cacheLinePad

	now             time.Duration
	current         int32 // the entity at work, to name it if it panics
	untilCheckpoint int
	invokers        []actor.MessageInvoker // by entity
	calendar        calendar
	pool            eventPool
	effects         forwarding.Effects
	recorder        metrics.Recorder

	engine      *engine
	index       int // on this node
	entities    []behaviour
	requests    []metrics.Request // not yet logged
	busyClients []*client         // those not yet seen to have finished
	periodEnded bool
	draining    bool // clients ask for nothing more
	finished    bool
	labels      kindLabels
	lateness    metrics.Lateness
	crossing

	systemMutex    sync.Mutex
	systemMessages []systemMessage

	_ cacheLinePad
}

// cacheLinePad keeps what one core writes off the lines that another reads.
type cacheLinePad [128]byte

// deliverBefore runs the events before limit, unless the run fails.
func (s *shard) deliverBefore(limit time.Duration) {
	for e := s.calendar.popBefore(limit); e != nil; e = s.calendar.popBefore(limit) {
		// Time could go back only while a run in real time is drained.
		s.now = max(s.now, e.at)
		if !s.deliver(e) {
			return
		}
	}
}

func (s *shard) deliver(e *event) bool {
	s.current = e.to
	if e.face >= 0 {
		s.recorder.Books.Delivered++
	}
	if s.labels.on {
		s.labels.enter(s.engine.kinds[e.to])
	}
	s.invokers[e.to].InvokeUserMessage(e)
	s.untilCheckpoint--
	return s.untilCheckpoint > 0 || s.checkpoint()
}

// checkpoint does all that involves other goroutines, seldom enough to cost nothing.
func (s *shard) checkpoint() bool {
	s.untilCheckpoint = eventsPerCheckpoint
	s.runSystemMessages()
	counts := s.recorder.Counts
	counts.Now, counts.Waiting = s.now, s.waiting
	counts.Packets, counts.Drops = s.recorder.Books.Delivered, s.recorder.Books.Dropped
	s.engine.live.Publish(s.index, counts)
	if s.engine.context.Err() != nil {
		s.engine.barrier.abort()
		return false
	}
	return true
}

// guard runs part of the shard's work and turns a panic into the failure of the run.
func (s *shard) guard(work func(*shard)) {
	defer func() {
		if reason := recover(); reason != nil {
			s.engine.fail(fmt.Errorf("%s panicked at %v: %v\n%s", s.engine.describe(s.current), s.now, reason, debug.Stack()))
		}
	}()
	if s.labels.on {
		pprof.SetGoroutineLabels(s.labels.contexts[s.labels.current])
	}
	work(s)
}

// finish gathers the counts of the shard's entities.
func (s *shard) finish() *metrics.Totals {
	s.flushLog()
	s.checkpoint()
	for _, b := range s.entities {
		b.report(&s.recorder.Totals)
		b.base().reportPorts(&s.recorder.Totals)
	}
	return s.recorder.Finish()
}

// kindLabels tells the profiler which kind of actor is at work. The contexts are made beforehand,
// because making one allocates.
type kindLabels struct {
	on       bool
	current  plan.Kind
	contexts [3]context.Context
}

func (l *kindLabels) prepare(ctx context.Context) {
	l.on = true
	for kind := range l.contexts {
		l.contexts[kind] = pprof.WithLabels(ctx, pprof.Labels("actor_kind", plan.Kind(kind).String()))
	}
}

func (l *kindLabels) enter(kind plan.Kind) {
	if kind != l.current {
		l.current = kind
		pprof.SetGoroutineLabels(l.contexts[kind])
	}
}
