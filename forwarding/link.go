package forwarding

import (
	"math/rand/v2"
	"time"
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
	bandwidth uint64
	delay     time.Duration
	freeAt    time.Duration
	loss      float64
	queue     int
	waiting   []time.Duration // when each queued packet starts to be sent, from waiting[head] on
	head      int
	random    rand.PCG
}

// horizon keeps arrival times clear of overflow on absurdly slow links. It is some 70 years.
const horizon = 1 << 61

// NewLink makes an idle link. The seed decides its losses.
func NewLink(settings LinkSettings, seed uint64) Link {
	l := Link{random: *rand.NewPCG(seed, seed)}
	l.Change(settings)
	return l
}

// Change gives the link other settings. Packets that it has taken already keep their times of arrival.
func (l *Link) Change(settings LinkSettings) {
	l.bandwidth, l.delay, l.loss, l.queue = uint64(settings.Bandwidth), settings.Delay, settings.Loss, settings.Queue
}

// Send queues a packet. It gives the time of arrival, or Never if the packet is dropped or lost, and
// how long the packet holds the transmitter.
func (l *Link) Send(now time.Duration, size uint32) (arrival, busy time.Duration) {
	sent := now
	if l.bandwidth != 0 {
		if now < l.freeAt {
			if !l.enqueue(now) {
				return Never, 0
			}
			sent = l.freeAt
		}
		busy = time.Duration(min(horizon, (uint64(size)*8*uint64(time.Second)+l.bandwidth/2)/l.bandwidth))
		sent += busy
		l.freeAt = sent
	}
	if l.loss != 0 && float64(l.random.Uint64()>>11)/(1<<53) < l.loss {
		return Never, busy
	}
	return sent + l.delay, busy
}

func (l *Link) enqueue(now time.Duration) bool {
	for l.head < len(l.waiting) && l.waiting[l.head] <= now {
		l.head++
	}
	if 2*l.head >= len(l.waiting) {
		l.waiting, l.head = l.waiting[:copy(l.waiting, l.waiting[l.head:])], 0
	}
	if len(l.waiting)-l.head >= l.queue || l.freeAt >= horizon {
		return false
	}
	l.waiting = append(l.waiting, l.freeAt)
	return true
}
