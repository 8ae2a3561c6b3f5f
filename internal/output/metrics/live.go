package metrics

import (
	"sync"
	"sync/atomic"
	"time"
)

// Counts is how far a run has come, warm-up included.
type Counts struct {
	Now                                     time.Duration // virtual time
	Requests, Packets, Lookups, Hits, Drops int64
	Waiting                                 time.Duration // wall time that shards spent waiting
}

// Merge adds the counts of another part of the same run.
func (c *Counts) Merge(other Counts) {
	c.Now = max(c.Now, other.Now)
	c.Requests += other.Requests
	c.Packets += other.Packets
	c.Lookups += other.Lookups
	c.Hits += other.Hits
	c.Drops += other.Drops
	c.Waiting += other.Waiting
}

// Live shows a run to other goroutines while it goes on. Its parts, shards or nodes, publish now and
// then, so that watching costs the hot path nothing. The zero value is ready.
type Live struct {
	mutex sync.Mutex
	parts []Counts

	asked    atomic.Int64
	glimpses [][]Glimpse // by part
	shown    int64
}

// Publish replaces the counts of one part. A nil Live ignores them.
func (l *Live) Publish(part int, counts Counts) {
	if l == nil {
		return
	}
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.parts = grown(l.parts, part+1)
	l.parts[part] = counts
}

// Counts adds up the parts.
func (l *Live) Counts() Counts {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	var all Counts
	for _, part := range l.parts {
		all.Merge(part)
	}
	return all
}
