package engine

import (
	"context"
	"time"

	"github.com/ndnemu/ndnemu/caching"
)

// Outside is where the packets of a served run come from and go to. It is called on the shard's goroutine.
type Outside interface {
	// Exchange takes in a few packets as of the shard's Now, and lets those out that wait. It reports whether more may wait.
	Exchange() (more bool)
	// Awaited reports whether someone outside waits for a packet, so that it matters to wake on time.
	Awaited() bool
}

const (
	// longestNeglect is how long a shard that is behind leaves the Outside alone. Taking in little until it has caught up
	// holds back senders that are faster than it.
	longestNeglect = 2 * time.Millisecond
	// longestSleep lets the Outside do its periodic work in an idle network.
	longestSleep = 100 * time.Millisecond
	// Go's timers fire up to timerSlack late, so the last of a wait that matters is spent in naps.
	timerSlack = 1500 * time.Microsecond
	napLength  = 100 * time.Microsecond
)

// Serve runs the one shard of a run on the wall clock, until stop ends. A value in wake ends its sleep. It gives a time
// that is after all that has happened. No packet is shed, since an application would take that for a loss in the network.
func (g *Engine) Serve(stop context.Context, outside Outside, wake chan struct{}) (end time.Duration) {
	p := &pacer{Shard: g.Shards[0], clock: &realtime{Engine: g, epoch: time.Now()}, wake: wake, patient: true}
	g.OnEveryShard(func(int) { p.serve(stop, outside) })
	p.Late = 0
	return p.Now + 1
}

func (p *pacer) serve(stop context.Context, outside Outside) {
	timer := time.NewTimer(0)
	defer timer.Stop()
	var published time.Duration
	for exchanged := time.Duration(0); stop.Err() == nil && p.engine.Err() == nil; {
		wall := time.Since(p.clock.epoch)
		behind := p.deliverDue(wall)
		if behind && wall-exchanged < longestNeglect {
			continue
		}
		if exchanged = wall; !behind {
			p.Now = wall
		}
		if wall-published >= longestSleep {
			published = wall
			p.checkpoint()
		}
		if outside.Exchange() || behind {
			continue
		}
		switch pause := p.calendar.earliest() - time.Since(p.clock.epoch); {
		case pause <= 0:
		case !outside.Awaited():
			p.sleep(timer, longestSleep)
		case pause > timerSlack:
			p.sleep(timer, min(pause-timerSlack, longestSleep))
		default:
			began := time.Now()
			nap(napLength)
			p.Waiting += time.Since(began)
		}
	}
}

// InFlight visits the names of the packets that are on their way to the shard's entities.
func (s *Shard) InFlight(visit func(caching.Name)) {
	c := &s.calendar
	each := func(events []event) {
		for i := range events {
			if events[i].kind == Packet {
				visit(events[i].name)
			}
		}
	}
	each(c.added)
	each(c.far)
	for _, key := range c.due {
		each([]event{*c.eventAt(key)})
	}
	for _, b := range c.ring {
		for next, left := b.first, int(b.events); left > 0; next, left = c.chunks.next[next], left-chunkEvents {
			each(c.chunks.at(next)[:min(left, chunkEvents)])
		}
	}
}
