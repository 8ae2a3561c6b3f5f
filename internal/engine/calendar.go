package engine

import (
	"math"
	"math/bits"
	"time"

	"github.com/ndnemu/ndnemu/forwarding"
)

// calendar is a shard's queue of events. Time is cut into buckets, and the coming ones form a ring. An
// event is appended to its bucket, which is sorted once, when its turn comes. The sizes affect speed
// only: events always come out by time, then sender, then the sender's count.
type calendar struct {
	current int64 // the latest bucket that has left the ring
	shift   uint8 // a bucket lasts 1<<shift nanoseconds

	due    []sortKey // the current bucket's events that are left, earliest first
	loaded []*chunk  // where those events are
	added  eventHeap // queued for the current bucket after its turn came

	ring     []bucket
	occupied []uint64  // one bit for each bucket of the ring that is not empty
	inRing   int       // buckets that are not empty
	far      eventHeap // beyond the ring

	chunks        chunkPool
	loadedNumbers []int32
	tags          tagPool
	sorter        sorter
}

// bucket is a list of chunks, filled in the order in which events come.
type bucket struct {
	first, last int32
	events      uint32
	earliest    uint32 // nanoseconds into the bucket
}

const (
	shortestRing = 1 << 10
	longestRing  = 1 << 16
	noBucket     = math.MaxInt64
	// usualBucket is how many events a bucket should hold: enough to sort them cheaply and to see which
	// come next, and few enough to stay in the processor's cache.
	usualBucket = 512
)

// newCalendar sizes a calendar for some events a second, most of them set between least and span ahead.
func newCalendar(rate float64, least, span time.Duration) calendar {
	// Events for the current bucket take the slow way, so it should be over before the next hop is.
	between := float64(time.Second) / rate
	width := max(1, min(usualBucket*between, max(float64(least), between), 1<<offsetBits))
	shift := bits.Len64(uint64(width)) - 1
	buckets := 1 << bits.Len64(min(max(uint64(span)>>shift, shortestRing), longestRing)-1)
	return calendar{current: -1, shift: uint8(shift), ring: make([]bucket, buckets), occupied: make([]uint64, buckets/64)}
}

func (c *calendar) bucketOf(t time.Duration) int64 { return int64(t) >> (c.shift & 63) }

func (c *calendar) push(m *Message) {
	e, heap := c.room(m.at)
	if e.tags = 0; anyTag(&m.Packet.Tags) {
		e.tags = c.tags.put(&m.Packet.Tags)
	}
	e.pack(m)
	heap.settle()
}

func (c *calendar) pushTimer(at time.Duration, order uint64, to int32, timer Timer) {
	e, heap := c.room(at)
	e.at, e.order, e.to, e.kind, e.detail, e.faceOrItem, e.tags = at, order, to, Timeout, uint16(timer.Kind), timer.Item, 0
	heap.settle()
}

func (c *calendar) pushBatch(b *batch) {
	for i := range b.events {
		e, heap := c.room(b.events[i].at)
		if *e = b.events[i]; e.tags != 0 {
			e.tags = c.tags.put(&b.tags[e.tags-1])
		}
		heap.settle()
	}
}

// room gives the place for an event of some time. Once that is filled, the heap must settle; it is empty
// if the place is in the ring.
func (c *calendar) room(at time.Duration) (*event, eventHeap) {
	if e := c.roomInRing(at); e != nil {
		return e, nil
	}
	heap := &c.far
	if c.bucketOf(at) <= c.current {
		heap = &c.added
	}
	e := heap.room()
	return e, *heap
}

// roomInRing appends an event with stale contents to the bucket of a time, or gives nil if the ring does
// not cover that time.
func (c *calendar) roomInRing(at time.Duration) *event {
	number := c.bucketOf(at)
	if uint64(number-c.current-1) >= uint64(len(c.ring)) {
		return nil
	}
	place := int(number) & (len(c.ring) - 1)
	b, offset := &c.ring[place], uint32(at)&(1<<(c.shift&31)-1)
	switch {
	case b.events == 0:
		b.first, b.earliest = c.chunks.take(), offset
		b.last = b.first
		c.occupied[place>>6] |= 1 << (place & 63)
		c.inRing++
	case b.events%chunkEvents == 0:
		next := c.chunks.take()
		c.chunks.next[b.last], b.last = next, next
	}
	b.earliest = min(b.earliest, offset)
	b.events++
	return &c.chunks.at(b.last)[(b.events-1)%chunkEvents]
}

func (c *calendar) eventAt(key sortKey) *event {
	return &c.loaded[key.index()/chunkEvents][key.index()%chunkEvents]
}

// popBefore takes the earliest event into m, if it is before limit.
func (c *calendar) popBefore(limit time.Duration, m *Message) bool {
	if len(c.due) == 0 && len(c.added) == 0 && !c.nextBucket(limit) {
		return false
	}
	var e *event
	if len(c.due) > 0 {
		e = c.eventAt(c.due[0])
	}
	wasAdded := len(c.added) > 0 && (e == nil || c.added[0].before(e))
	if wasAdded {
		e = &c.added[0]
	}
	if e.at >= limit {
		return false
	}
	if e.unpack(m); e.tags != 0 {
		c.tags.take(e.tags, &m.Packet.Tags)
	} else {
		m.Packet.Tags = tags{}
	}
	if wasAdded {
		c.added.dropFirst()
	} else {
		c.due = c.due[1:]
	}
	return true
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
		return min(earliest, c.eventAt(c.due[0]).at)
	}
	if number := c.nextInRing(); number != noBucket {
		return min(earliest, time.Duration(number<<c.shift+int64(c.ring[int(number)&(len(c.ring)-1)].earliest)))
	}
	return earliest
}

// nextBucket moves on to the next bucket that has events, unless that is after limit: other shards may yet
// send events for the buckets between.
func (c *calendar) nextBucket(limit time.Duration) bool {
	number := c.nextInRing()
	if number == noBucket && len(c.far) > 0 {
		number = c.bucketOf(c.far[0].at)
	}
	if number == noBucket || number > c.bucketOf(limit) {
		return false
	}
	c.advanceTo(number - 1)
	c.load(number)
	c.advanceTo(number)
	return true
}

// advanceTo moves the ring on, and takes in the far events that it now covers. They thus come before any
// that are queued later, which the sorting relies on.
func (c *calendar) advanceTo(number int64) {
	for c.current = number; len(c.far) > 0; c.far.dropFirst() {
		room := c.roomInRing(c.far[0].at)
		if room == nil {
			return
		}
		*room = c.far[0]
	}
}

// load takes a bucket out of the ring and sorts it.
func (c *calendar) load(number int64) {
	place := int(number) & (len(c.ring) - 1)
	b := c.ring[place]
	c.ring[place].events = 0
	c.occupied[place>>6] &^= 1 << (place & 63)
	c.inRing--
	c.chunks.free = append(c.chunks.free, c.loadedNumbers...)
	c.loaded, c.loadedNumbers = c.loaded[:0], c.loadedNumbers[:0]
	keys, start := c.sorter.keys[:0], time.Duration(number<<c.shift)
	for next, left := b.first, int(b.events); left > 0; next, left = c.chunks.next[next], left-chunkEvents {
		events := c.chunks.at(next)
		c.loaded, c.loadedNumbers = append(c.loaded, events), append(c.loadedNumbers, next)
		for i := range events[:min(left, chunkEvents)] {
			if e := &events[i]; len(keys) < 1<<indexBits {
				keys = append(keys, newSortKey(e.at-start, e.order, len(keys)))
			} else {
				*c.added.room() = *e
				c.added.settle()
			}
		}
	}
	c.due = c.sorter.sort(keys)
}

func (c *calendar) nextInRing() int64 {
	if c.inRing == 0 {
		return noBucket
	}
	for number := c.current + 1; ; number = number | 63 + 1 {
		place := int(number) & (len(c.ring) - 1)
		if word := c.occupied[place>>6] >> (place & 63); word != 0 {
			return number + int64(bits.TrailingZeros64(word))
		}
	}
}
