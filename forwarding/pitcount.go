package forwarding

import (
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/internal/base/minheap"
)

// countdowns keep the counts of a PIT exact between two sweeps, while expired entries are still in it.
type countdowns struct {
	entries     countdown // runs from when a count is needed until the next sweep
	faces       countdown
	countsFaces bool // a policy has asked for them
}

// countdown covers the entries that expire by until.
type countdown struct {
	until   time.Duration
	expired int
	// ends has a time for each unit that a pass over the table found, sorted from ends[next] on. Sorting them
	// once costs far less than a heap, which is left for what changes later.
	ends    []time.Duration
	next    int
	changes minheap.Heap[time.Duration, int] // to expired, each at its entry's end
}

func (c *countdown) restart(until time.Duration) {
	c.until, c.expired, c.ends, c.next, c.changes = until, 0, c.ends[:0], 0, c.changes[:0]
}

// found is for the pass over the table, after which ends must be sorted.
func (c *countdown) found(expires time.Duration, units int) {
	for range units {
		c.ends = append(c.ends, expires)
	}
}

func (c *countdown) change(expires time.Duration, by int) {
	if expires <= c.until && by != 0 {
		c.changes.Push(expires, by)
	}
}

func (c *countdown) expiredBy(now time.Duration) int {
	for ; c.next < len(c.ends) && c.ends[c.next] <= now; c.next++ {
		c.expired++
	}
	for c.changes.HasUpTo(now) {
		c.expired += c.changes.Pop().Value
	}
	return c.expired
}

// count notes that the table has gained or lost an entry, or some faces, that expire at a time.
func (t *pit) count(expires time.Duration, entries, faces int) {
	if t.faces += int32(faces); t.countdowns != nil {
		t.countDown(expires, entries, faces)
	}
}

func (t *pit) countDown(expires time.Duration, entries, faces int) {
	c := t.countdowns
	c.faces.change(expires, faces)
	// Changes pile up if nobody asks for the count again.
	if c.entries.change(expires, entries); len(c.entries.changes) > 4*t.entries.Len()+fewEntries {
		c.entries.restart(0)
	}
}

func (t *pit) needCountdowns() *countdowns {
	if t.countdowns == nil {
		t.countdowns = new(countdowns)
	}
	return t.countdowns
}

// liveFaces counts the downstream faces of the entries that have not expired.
func (t *pit) liveFaces(now time.Duration, out *outRecords) int {
	c := t.needCountdowns()
	if !c.countsFaces {
		c.countsFaces = true
		t.sweep(now, out)
	}
	return int(t.faces) - c.faces.expiredBy(now)
}

// liveEntries counts those that have not expired. Whether it is called depends on the other routers of the
// Commons, and so on the layout. It therefore must not sweep, which strategies would notice.
func (t *pit) liveEntries(now time.Duration) int {
	if now < t.firstExpiry {
		return t.entries.Len()
	}
	c := &t.needCountdowns().entries
	if now >= c.until {
		c.restart(max(now+1, t.earliestSweep))
		for position := range t.entries.Positions() {
			if expires := t.entries.At(position).expires; expires <= now {
				c.expired++
			} else if expires <= c.until {
				c.found(expires, 1)
			}
		}
		slices.Sort(c.ends)
	}
	return t.entries.Len() - c.expiredBy(now)
}

func (t *pit) hasRoom(now time.Duration) bool {
	size := t.commons.PITSize
	return size == 0 || t.entries.Len() < size || t.liveEntries(now) < size
}

// added counts a new entry. The table's length bounds its live entries, so few routers need to count those.
func (t *pit) added(now, expires time.Duration, faces int, measured bool) {
	t.count(expires, 1, faces)
	census := &t.commons.Census
	if census.Change++; measured && t.entries.Len() > census.Peak {
		census.Peak = max(census.Peak, t.liveEntries(now))
	}
}
