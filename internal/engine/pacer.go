package engine

import (
	"sync"
	"time"

	"github.com/ndnemu/ndnemu/forwarding"
)

const (
	// ShedAfter is how late a packet may be in real time before it is given up.
	ShedAfter = 250 * time.Millisecond
	// inboxLimit bounds what piles up for a shard that has stalled.
	inboxLimit = 1 << 18
	// eventsPerGlance is how many events pass between two looks at the clock and the inbox.
	eventsPerGlance = 128
)

// pacer runs one shard in real time.
type pacer struct {
	*Shard
	clock    *realtime
	markDone func()
	taken    batch
	patient  bool // it sheds no packet

	_        CacheLinePad
	mutex    sync.Mutex
	inbox    batch
	overflow int64
	wake     chan struct{}
}

func newPacer(clock *realtime, s *Shard) *pacer {
	return &pacer{Shard: s, clock: clock, markDone: sync.OnceFunc(clock.busy.Done), wake: make(chan struct{}, 1)}
}

func (p *pacer) run() {
	timer := time.NewTimer(0)
	defer timer.Stop()
	for published := time.Duration(0); !p.clock.stopped.Load() && p.engine.Err() == nil; {
		p.collect()
		wall := time.Since(p.clock.epoch)
		more := p.deliverDue(wall)
		p.sendOn()
		if p.Host.Finished() {
			p.markDone()
		}
		if wall-published > 100*time.Millisecond {
			published = wall
			p.checkpoint()
		}
		if !more {
			p.sleep(timer, time.Second)
		}
	}
}

// deliverDue delivers some of the events that are due, and reports whether there may be more.
func (p *pacer) deliverDue(wall time.Duration) bool {
	for range eventsPerGlance {
		m := &p.message
		if !p.calendar.popBefore(wall+1, m) {
			return false
		}
		p.Now, p.Late = max(p.Now, m.at), wall-m.at
		if p.Host.Due(m.Kind, p.Late); m.Kind == Packet && p.Late > ShedAfter && !p.patient {
			p.Shed++
		} else {
			p.deliver()
		}
	}
	return true
}

// sendOn passes on at once what virtual time would keep until the end of a window.
func (p *pacer) sendOn() {
	for to := range p.outbox().batches {
		p.clock.pacers[to].post(&p.outbox().batches[to])
	}
	for node, encoded := range p.exports {
		if len(encoded) == 0 {
			continue
		}
		if p.exports[node] = nil; !p.engine.config.Peers.Post(node, encoded) {
			p.Shed += countPackets(encoded)
		}
	}
	p.earliestSent = forwarding.Never
}

// post empties a batch into the inbox. It is safe from any goroutine.
func (p *pacer) post(b *batch) {
	if len(b.events) == 0 {
		return
	}
	p.mutex.Lock()
	if len(p.inbox.events) < inboxLimit {
		p.inbox.addAll(b)
	} else {
		p.overflow += int64(len(b.events))
	}
	p.mutex.Unlock()
	b.reset()
	p.nudge()
}

func (p *pacer) nudge() {
	select {
	case p.wake <- struct{}{}:
	default:
	}
}

// collect moves what was posted into the calendar.
func (p *pacer) collect() {
	p.mutex.Lock()
	p.taken, p.inbox = p.inbox, p.taken
	p.Shed, p.overflow = p.Shed+p.overflow, 0
	p.mutex.Unlock()
	p.calendar.pushBatch(&p.taken)
	p.taken.reset()
}

func (p *pacer) sleep(timer *time.Timer, longest time.Duration) {
	began := time.Since(p.clock.epoch)
	pause := min(p.calendar.earliest()-began, longest)
	if pause <= 0 {
		return
	}
	timer.Reset(pause)
	select {
	case <-timer.C:
	case <-p.wake:
	case <-p.engine.context.Done():
	}
	p.Waiting += time.Since(p.clock.epoch) - began
}
