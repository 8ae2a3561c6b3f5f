package actors

import (
	"sync"
	"time"

	"github.com/ndnemu/ndnemu/forwarding"
)

// Under overload new requests are shed first, so that those under way can finish.
const (
	shedRequestsAfter = 50 * time.Millisecond
	shedPacketsAfter  = 250 * time.Millisecond
	// inboxLimit bounds what piles up for a shard that has stalled.
	inboxLimit = 1 << 18
	// eventsPerGlance is how many events pass between two looks at the clock and the inbox.
	eventsPerGlance = 128
)

// pacer runs one shard in real time.
type pacer struct {
	*shard
	clock    *realtime
	markDone func()
	taken    []*event

	_        cacheLinePad
	mutex    sync.Mutex
	inbox    []*event
	overflow int64
	wake     chan struct{}
}

func newPacer(clock *realtime, s *shard) *pacer {
	return &pacer{shard: s, clock: clock, markDone: sync.OnceFunc(clock.busy.Done), wake: make(chan struct{}, 1)}
}

func (p *pacer) run() {
	timer := time.NewTimer(0)
	defer timer.Stop()
	for published := time.Duration(0); !p.clock.stopped.Load() && p.engine.context.Err() == nil; {
		p.collect()
		wall := time.Since(p.clock.epoch)
		more := p.deliverDue(wall)
		p.sendOn()
		if p.clientsFinished() {
			p.markDone()
		}
		if wall-published > 100*time.Millisecond {
			published = wall
			p.checkpoint()
		}
		if !more {
			p.sleep(timer)
		}
	}
}

// deliverDue delivers some of the events that are due, and reports whether there may be more.
func (p *pacer) deliverDue(wall time.Duration) bool {
	for range eventsPerGlance {
		e := p.calendar.popBefore(wall + 1)
		if e == nil {
			return false
		}
		if p.now = max(p.now, e.at); p.now >= p.recorder.Period.End {
			p.endPeriod()
		}
		switch late := wall - e.at; {
		case e.face >= 0 && late > shedPacketsAfter:
			p.lateness.Packets.Add(late)
			p.shed(1)
			p.pool.put(e)
			continue
		case e.face >= 0:
			p.lateness.Packets.Add(late)
		case e.face == requestTimer && late > shedRequestsAfter:
			e.face = lateRequestTimer
			// A client that cannot even skip its requests fast enough must not outlast the run.
			if wall-shedPacketsAfter > p.recorder.Period.End {
				e.face = lastRequestTimer
			}
		}
		p.deliver(e)
	}
	return true
}

func (p *pacer) shed(packets int64) {
	p.lateness.ShedPackets += packets
	p.recorder.Books.Dropped += packets
}

// sendOn passes on at once what virtual time would keep until the end of a window.
func (p *pacer) sendOn() {
	for to, events := range p.dispatches[0].events {
		p.clock.pacers[to].post(events)
		p.dispatches[0].events[to] = events[:0]
	}
	for node, batch := range p.exports {
		if len(batch) == 0 {
			continue
		}
		if p.exports[node] = nil; !p.engine.peers.Post(node, batch) {
			p.shed(countEvents(batch))
		}
	}
	p.earliestSent = forwarding.Never
}

// post is safe from any goroutine.
func (p *pacer) post(events []*event) {
	if len(events) == 0 {
		return
	}
	p.mutex.Lock()
	if len(p.inbox) < inboxLimit {
		p.inbox = append(p.inbox, events...)
	} else {
		p.overflow += int64(len(events))
	}
	p.mutex.Unlock()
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
	p.taken, p.inbox = p.inbox, p.taken[:0]
	p.shed(p.overflow)
	p.overflow = 0
	p.mutex.Unlock()
	for _, e := range p.taken {
		p.calendar.push(e)
	}
}

func (p *pacer) sleep(timer *time.Timer) {
	began := time.Since(p.clock.epoch)
	pause := min(p.calendar.earliest()-began, time.Second)
	if pause <= 0 {
		return
	}
	timer.Reset(pause)
	select {
	case <-timer.C:
	case <-p.wake:
	case <-p.engine.context.Done():
	}
	p.waiting += time.Since(p.clock.epoch) - began
}
