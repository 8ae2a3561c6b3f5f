package forwarding

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"time"

	"github.com/ndnemu/ndnemu/internal/base/ram"
)

// LinkSettings describe one direction of a link.
type LinkSettings struct {
	Bandwidth int64 // bits per second; 0 is unlimited
	Delay     time.Duration
	Queue     int     // packets that may wait behind the one being sent
	Loss      float64 // probability that a packet which was sent does not arrive
}

// Link is one direction of a link: a drop-tail queue, a transmitter and a wire. It needs no timers,
// because a packet's arrival is known the moment it is queued.
type Link struct {
	freeAt    time.Duration
	delay     time.Duration
	bandwidth uint64
	// The last packet had this size, and kept the transmitter busy for so long.
	busy  time.Duration
	size  uint32
	queue uint32
	rare  *linkExtras // nil on most links
}

// linkExtras is what a link needs for losses, for congestion marks, and for a queue of packets of different sizes. While all are
// alike, freeAt tells how many wait.
type linkExtras struct {
	loss    float64
	random  rand.PCG
	shared  bool            // with any copies of a new Link, so each takes its own before it writes
	mixed   bool            // sizes have differed since the link was last idle
	waiting []time.Duration // when each queued packet starts to be sent, from waiting[head] on
	head    int
	marking marking
	meter   *meter // nil unless a policy may ask for the load
}

const (
	// horizon keeps arrival times clear of overflow on absurdly slow links. It is some 70 years.
	horizon = 1 << 61
	noSize  = math.MaxUint32
)

// NewLink makes an idle link. The seed decides its losses. A Link may be copied until it has sent a packet.
func NewLink(settings LinkSettings, seed uint64) Link {
	var l Link
	if seed != 0 {
		l.extras().random.Seed(seed, seed)
	}
	if l.Change(settings); l.rare != nil {
		l.rare.shared = true
	}
	return l
}

// Change gives the link other settings. Packets that it has taken already keep their times of arrival.
func (l *Link) Change(settings LinkSettings) {
	l.bandwidth, l.delay, l.queue, l.size = uint64(settings.Bandwidth), settings.Delay, uint32(min(max(0, int64(settings.Queue)), math.MaxUint32)), noSize
	if settings.Loss != 0 || l.rare != nil {
		l.extras().loss = settings.Loss
	}
}

// extras gives the link's own, to write to.
func (l *Link) extras() *linkExtras {
	if l.rare == nil {
		l.rare = new(linkExtras)
	} else if l.rare.shared {
		l.rare = &linkExtras{loss: l.rare.loss, random: l.rare.random}
	}
	return l.rare
}

// Send queues a packet. It gives the time of arrival, or Never if the packet is dropped or lost, and
// how long the packet holds the transmitter.
func (l *Link) Send(now time.Duration, size uint32) (arrival, busy time.Duration) {
	sent := now
	if l.bandwidth != 0 {
		if busy = l.busy; size != l.size || size == noSize {
			busy = time.Duration(min(horizon, (uint64(size)*8*uint64(time.Second)+l.bandwidth/2)/l.bandwidth))
		}
		if now < l.freeAt {
			if !l.enqueue(now, busy) {
				return Never, 0
			}
			sent = l.freeAt
		} else if l.rare != nil && l.rare.mixed {
			l.rare.mixed = false
		}
		sent += busy
		l.freeAt, l.size, l.busy = sent, size, busy
	}
	if x := l.rare; x != nil {
		if x.meter != nil {
			x.meter.busy, x.meter.bytes = x.meter.busy+busy, x.meter.bytes+int64(size)
		}
		if x.loss != 0 && float64(l.extras().random.Uint64()>>11)/(1<<53) < x.loss {
			return Never, busy
		}
	}
	return sent + l.delay, busy
}

// enqueue reports whether there is room for a packet that finds the transmitter busy.
func (l *Link) enqueue(now, busy time.Duration) bool {
	if l.freeAt >= horizon {
		return false
	}
	if l.rare == nil || !l.rare.mixed {
		if overflow, fullQueue := bits.Mul64(uint64(l.queue), uint64(l.busy)); overflow == 0 && fullQueue < uint64(l.freeAt-now) {
			return false
		}
		if busy == l.busy {
			return true
		}
		l.listWaiting(now)
	}
	x := l.rare
	if x.pass(now); 2*x.head >= len(x.waiting) {
		x.waiting, x.head = x.waiting[:copy(x.waiting, x.waiting[x.head:])], 0
	}
	if len(x.waiting)-x.head >= int(l.queue) {
		return false
	}
	x.waiting = ram.Append(x.waiting, l.freeAt)
	return true
}

// pass leaves out the packets that wait no longer.
func (x *linkExtras) pass(now time.Duration) {
	for x.head < len(x.waiting) && x.waiting[x.head] <= now {
		x.head++
	}
}

// listWaiting writes out a queue of like packets, before another kind joins it.
func (l *Link) listWaiting(now time.Duration) {
	x := l.extras()
	x.mixed, x.waiting, x.head = true, x.waiting[:0], 0
	for start := l.freeAt - (l.freeAt-now-1)/l.busy*l.busy; start < l.freeAt; start += l.busy {
		x.waiting = append(x.waiting, start)
	}
}
