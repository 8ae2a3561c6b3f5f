package forwarding

import (
	"math"
	"time"
)

// MarkSize is the bytes that a congestion mark adds to a packet.
const MarkSize = 5

// NFD marks packets once more than congestedBytes have waited in a queue for markingInterval, and then ever
// more often, as CoDel drops them.
const (
	congestedBytes  = 65536
	markingInterval = 100 * time.Millisecond
)

// marking is the state of a queue that is congested.
type marking struct {
	next  time.Duration // 0 while the queue is not congested
	marks int
}

// UnmarkedSize is the size without a congestion mark.
func (p *Packet) UnmarkedSize() uint32 {
	if p.Marked {
		return p.Size - MarkSize
	}
	return p.Size
}

// Marks reports whether NFD would mark the packet that is about to be sent. Call it once before each Send.
func (l *Link) Marks(now time.Duration) bool {
	if now >= l.freeAt && l.rare == nil {
		return false
	}
	if l.waitingBytes(now) <= congestedBytes {
		if l.rare != nil && l.rare.marking.next != 0 {
			l.rare.marking = marking{}
		}
		return false
	}
	m := &l.extras().marking
	if m.next == 0 {
		m.next = now + markingInterval
	}
	if now < m.next {
		return false
	}
	m.marks++
	m.next += time.Duration(float64(markingInterval) / math.Sqrt(float64(m.marks+1)))
	return true
}

// waitingBytes leaves out the packet that is being sent.
func (l *Link) waitingBytes(now time.Duration) float64 {
	if now >= l.freeAt {
		return 0
	}
	var queued time.Duration
	if x := l.rare; x == nil || !x.mixed {
		queued = (l.freeAt - now - 1) / l.busy * l.busy
	} else if x.pass(now); x.head < len(x.waiting) {
		queued = l.freeAt - x.waiting[x.head]
	}
	return math.Round(float64(queued) * float64(l.bandwidth) / (8 * float64(time.Second)))
}
