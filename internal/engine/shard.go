package engine

import (
	"context"
	"fmt"
	"runtime/debug"
	"runtime/pprof"
	"sync"
	"time"

	"github.com/ndnemu/ndnemu/internal/base/prefetch"
	"github.com/ndnemu/ndnemu/internal/base/ram"
)

// eventsPerCheckpoint is about a millisecond of work.
const eventsPerCheckpoint = 8192

// Shard is a set of entities that run one at a time, with their queue of events.
type Shard struct {
	_ CacheLinePad

	// Now is the time of the message in hand.
	Now time.Duration
	// Late is how long after its time that message came. It is 0 in virtual time.
	Late time.Duration
	// Host must be set before the run starts.
	Host Host
	// LooksAhead has the memory of coming events fetched. That pays once the actors outgrow the processor's caches.
	LooksAhead bool
	Usage

	message      Message
	current      int32      // the entity at work, to name it if it panics
	number       int32      // counted over all nodes
	events       int64      // delivered so far
	receivers    []receiver // by entity
	lookedAt     int64      // the last bucket in which it looked ahead
	looksAgainAt int        // when so many events of that bucket are left
	calendar     calendar
	labels       context.Context // of the profiler, as last set
	prefetching  prefetch.List
	crossing

	engine *Engine
	index  int // on this node

	systemMutex    sync.Mutex
	systemMessages []systemMessage

	_ CacheLinePad
}

// Host is what the entities of one shard have in common. It is called on the shard's goroutine.
type Host interface {
	// Checkpoint is called about every millisecond of work.
	Checkpoint()
	// Due is called in real time only, before each message is delivered or shed.
	Due(kind Kind, late time.Duration)
	// Finished is asked in real time only, which ends once all hosts have said so.
	Finished() bool
}

// Usage counts a shard's work.
type Usage struct {
	Delivered                   int64 // packets
	Shed                        int64 // packets given up in real time
	CrossedShards, CrossedNodes int64 // packets sent there
	Windows                     int64
	Waiting                     time.Duration // on the wall clock
}

// CacheLinePad keeps what one core writes off the lines that another reads.
type CacheLinePad [128]byte

// Number counts the shard over all nodes, as Layout does.
func (s *Shard) Number() int32 { return s.number }

// deliverBefore runs the events before limit, unless the run fails.
func (s *Shard) deliverBefore(limit time.Duration) {
	for s.calendar.popBefore(limit, &s.message) {
		// Time could go back only while a run in real time is drained.
		if s.Now = max(s.Now, s.message.at); !s.deliver() {
			return
		}
	}
}

func (s *Shard) deliver() bool {
	s.current = s.message.to
	if s.message.Kind == Packet {
		s.Delivered++
	}
	if s.labels != nil {
		s.relabel()
	}
	if s.LooksAhead {
		s.lookAhead()
	}
	s.receivers[s.current].invoker.InvokeUserMessage(&s.message)
	s.events++
	return s.events%eventsPerCheckpoint != 0 || s.checkpoint()
}

func (s *Shard) relabel() {
	if labels := s.engine.config.Labels(s.current); labels != s.labels {
		s.labels = labels
		pprof.SetGoroutineLabels(labels)
	}
}

// checkpoint does all that involves other goroutines, seldom enough to cost nothing.
func (s *Shard) checkpoint() bool {
	s.runSystemMessages()
	s.Host.Checkpoint()
	if s.engine.context.Err() != nil {
		s.engine.barrier.abort()
		return false
	}
	return true
}

// guard runs part of the shard's work and turns a panic into the failure of the run.
func (s *Shard) guard(work func(*Shard)) {
	defer func() {
		reason := recover()
		if shortage, is := reason.(*ram.Shortage); is {
			s.engine.Fail(shortage)
		} else if reason != nil {
			s.engine.Fail(fmt.Errorf("%s panicked at %v: %v\n%s", s.engine.config.Describe(s.current), s.Now, reason, debug.Stack()))
		}
	}()
	if s.labels != nil {
		pprof.SetGoroutineLabels(s.labels)
	}
	work(s)
}
