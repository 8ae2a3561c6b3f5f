package actors

import (
	"time"

	"github.com/ndnemu/ndnemu/forwarding"
)

// event is the one message that entities exchange: a packet, or a timer sent to oneself. A forwarded
// packet travels on in the same event, so a hop copies and allocates nothing.
type event struct {
	at time.Duration
	// order breaks ties: the sending entity in the high bits, its count of messages in the low ones.
	order uint64
	next  *event // in a bucket of the calendar, or on a free list
	from  *shard
	to    int32
	face  forwarding.Face // where the packet comes in; negative for a timer

	packet forwarding.Packet
	// Events pass from core to core, so each fills whole cache lines.
	_ [32]byte
}

// The timers.
const (
	requestTimer forwarding.Face = -1 - iota
	expiryTimer
	// In real time, a request timer that comes too late becomes one of these: its request is shed, and
	// with the second so are all later ones.
	lateRequestTimer
	lastRequestTimer
)

// sequenceBits leaves room for 16 million entities, each sending a million million messages.
const sequenceBits = 40

func (e *event) before(other *event) bool {
	return e.at < other.at || e.at == other.at && e.order < other.order
}

// eventPool recycles the events of one shard.
type eventPool struct {
	first *event
	size  int
}

// mostPooled bounds the pool of a shard where more packets end than begin.
const mostPooled = 1 << 16

// get gives an event with stale contents.
func (p *eventPool) get() *event {
	e := p.first
	if e == nil {
		return new(event)
	}
	p.first = e.next
	p.size--
	return e
}

func (p *eventPool) put(e *event) {
	if p.size < mostPooled {
		e.next, p.first = p.first, e
		p.size++
	}
}
