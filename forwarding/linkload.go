package forwarding

import (
	"time"

	"github.com/ndnemu/ndnemu/caching"
)

// meter adds up what a link's queue has taken.
type meter struct {
	busy  time.Duration
	bytes int64
}

// Meter has the link count its load from now on, which State needs.
func (l *Link) Meter() { l.extras().meter = new(meter) }

// State describes a link that has a Meter. It changes nothing.
func (l *Link) State(now time.Duration) caching.Link {
	x, backlog := l.rare, max(0, l.freeAt-now)
	state := caching.Link{Bandwidth: int64(l.bandwidth), Delay: l.delay, Backlog: backlog, Busy: x.meter.busy - backlog, Bytes: x.meter.bytes}
	switch {
	case backlog == 0:
	case x.mixed:
		x.pass(now)
		state.Queued = len(x.waiting) - x.head
	case l.busy > 0:
		state.Queued = int((backlog - 1) / l.busy)
	}
	return state
}
