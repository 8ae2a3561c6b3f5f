package actors

import (
	"math"
	"math/bits"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/forwarding"
)

// calendar is a shard's queue of events. Time is cut into days of about one event each, and the coming
// days are a ring of unsorted lists, so a usual event is queued and found in constant time. Its sizes
// affect speed only: events always come out by (time, order).
type calendar struct {
	today int64     // the latest day that has left the ring
	shift uint8     // a day is 1<<shift nanoseconds
	due   []*event  // today's events, latest first
	added eventHeap // queued for today after it began
	ring  []*event
	busy  []uint64  // one bit for each list of the ring that is not empty
	held  int       // lists that are not empty
	far   eventHeap // beyond the ring
}

const (
	shortestRing = 1 << 8
	longestRing  = 1 << 20
	noDay        = math.MaxInt64
	// insertionSortUpTo is generous because a day's list is nearly sorted as it comes.
	insertionSortUpTo = 48
)

// newCalendar sizes a calendar for some events a second, most of them at most span ahead.
func newCalendar(rate float64, span time.Duration) calendar {
	days := 1 << bits.Len(uint(min(max(2*rate*span.Seconds(), shortestRing), longestRing)-1))
	return calendar{
		shift: uint8(bits.Len64(uint64(span) / uint64(days))),
		ring:  make([]*event, days),
		busy:  make([]uint64, days/64),
	}
}

func (c *calendar) day(t time.Duration) int64 { return int64(t) >> (c.shift & 63) }

func (c *calendar) push(e *event) {
	day := c.day(e.at)
	switch ahead := day - c.today; {
	case ahead <= 0:
		c.added.push(e)
	case ahead < int64(len(c.ring)):
		place := int(day) & (len(c.ring) - 1)
		if e.next = c.ring[place]; e.next == nil {
			c.busy[place>>6] |= 1 << (place & 63)
			c.held++
		}
		c.ring[place] = e
	default:
		c.far.push(e)
	}
}

// popBefore takes the earliest event if it is before limit, and else gives nil.
func (c *calendar) popBefore(limit time.Duration) *event {
	if len(c.due) == 0 && len(c.added) == 0 && !c.turnPage(limit) {
		return nil
	}
	last := len(c.due) - 1
	if len(c.added) > 0 && (last < 0 || c.added[0].before(c.due[last])) {
		if c.added[0].at >= limit {
			return nil
		}
		return c.added.pop()
	}
	e := c.due[last]
	if e.at >= limit {
		return nil
	}
	c.due = c.due[:last]
	return e
}

// earliest is the time of the earliest event, or forwarding.Never.
func (c *calendar) earliest() time.Duration {
	earliest := forwarding.Never
	for _, events := range [...]eventHeap{c.added, c.far} {
		if len(events) > 0 {
			earliest = min(earliest, events[0].at)
		}
	}
	if len(c.due) > 0 {
		return min(earliest, c.due[len(c.due)-1].at)
	}
	if day := c.nextInRing(); day != noDay {
		for e := c.ring[int(day)&(len(c.ring)-1)]; e != nil; e = e.next {
			earliest = min(earliest, e.at)
		}
	}
	return earliest
}

// turnPage moves on to the next day that has events, unless that is after limit: other shards may yet
// send events for the days between.
func (c *calendar) turnPage(limit time.Duration) bool {
	inRing := c.nextInRing()
	day := inRing
	if len(c.far) > 0 {
		day = min(day, c.day(c.far[0].at))
	}
	if day == noDay || day > c.day(limit) {
		return false
	}
	c.today = day
	if day == inRing {
		place := int(day) & (len(c.ring) - 1)
		for e := c.ring[place]; e != nil; e = e.next {
			c.due = append(c.due, e)
		}
		c.ring[place] = nil
		c.busy[place>>6] &^= 1 << (place & 63)
		c.held--
	}
	for len(c.far) > 0 && c.day(c.far[0].at) == day {
		c.due = append(c.due, c.far.pop())
	}
	if len(c.due) > 1 {
		sortLatestFirst(c.due)
	}
	return true
}

func (c *calendar) nextInRing() int64 {
	if c.held == 0 {
		return noDay
	}
	for day := c.today + 1; ; day = day | 63 + 1 {
		place := int(day) & (len(c.ring) - 1)
		if word := c.busy[place>>6] >> (place & 63); word != 0 {
			return day + int64(bits.TrailingZeros64(word))
		}
	}
}

func sortLatestFirst(events []*event) {
	if len(events) > insertionSortUpTo {
		slices.SortFunc(events, func(a, b *event) int {
			if b.before(a) {
				return -1
			}
			return 1
		})
		return
	}
	for i := 1; i < len(events); i++ {
		e, at := events[i], i
		for ; at > 0 && events[at-1].before(e); at-- {
			events[at] = events[at-1]
		}
		events[at] = e
	}
}
