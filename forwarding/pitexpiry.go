package forwarding

import (
	"cmp"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/caching"
)

// PIT entries are not removed on time. One that has expired is removed when its name comes again, or by a
// sweep of the whole table a few times per lifetime. On a congested network, where most entries expire,
// that costs far less than visiting each when it is due.

// find gives the position of a name's entry, or -1 if it has none that is still alive.
func (t *pit) find(now time.Duration, name caching.Name, out *outRecords) int {
	position := t.entries.Find(name)
	if position >= 0 && t.entries.At(position).expires <= now {
		t.dropExpired(position, name, out)
		return -1
	}
	return position
}

func (t *pit) dropExpired(position int, name caching.Name, out *outRecords) {
	var faces [8]Face
	if t.take(position, faces[:0]); out != nil {
		out.expired(name)
	}
}

// sweep removes the entries that have expired. The next is due after a quarter of the time until the last
// entry expires, or when the first does if that is later. It comes sooner if the table doubles, or one
// Interest with a lifetime of hours would let those of milliseconds pile up.
func (t *pit) sweep(now time.Duration, out *outRecords) {
	countdown, soon := t.countdown, now+max(0, t.lastExpiry-now)/4
	t.countdown, t.firstExpiry = nil, Never
	before := t.entries.Len()
	if countdown != nil {
		countdown.now, countdown.until, countdown.expired, countdown.expiries = now, soon, 0, countdown.expiries[:0]
	}
	for position, name := range t.entries.Positions() {
		entry := t.entries.At(position)
		if entry.expires <= now {
			t.dropExpired(position, name, out)
			continue
		}
		if t.firstExpiry = min(t.firstExpiry, entry.expires); countdown != nil && entry.expires <= soon {
			for range t.faceCount(entry) {
				countdown.expiries = append(countdown.expiries, entry.expires)
			}
		}
	}
	t.sweepAbove = int32(max(int(t.sweepAbove), before-1, 2*t.entries.Len(), fewEntries))
	if t.countdown, t.earliestSweep = countdown, soon+1; countdown != nil {
		slices.Sort(countdown.expiries)
		slices.Reverse(countdown.expiries)
	}
}

// fewEntries are not worth an early sweep.
const fewEntries = 64

func (t *pit) sweepIsDue(now time.Duration) bool {
	return now >= t.firstExpiry && (now >= t.earliestSweep || t.entries.Len() > int(t.sweepAbove))
}

// liveFaces counts the downstream faces of the entries that have not expired.
func (t *pit) liveFaces(now time.Duration, out *outRecords) int {
	if t.countdown == nil {
		t.countdown = new(countdown)
		t.sweep(now, out)
	}
	t.countdown.advance(now)
	return int(t.faces) - t.countdown.expired
}

// countdown keeps the count of faces exact between two sweeps, for the policies that ask for it. It covers
// the entries that expire by until.
type countdown struct {
	now, until time.Duration
	expired    int             // faces of the entries that had expired by now and are still in the table
	expiries   []time.Duration // one for each face of the others, latest first
}

func (c *countdown) advance(now time.Duration) {
	for c.now = now; len(c.expiries) > 0 && c.expiries[len(c.expiries)-1] <= now; c.expired++ {
		c.expiries = c.expiries[:len(c.expiries)-1]
	}
}

// count notes that an entry which expires at a time has gained some faces, or lost them.
func (t *pit) count(expires time.Duration, faces int) {
	t.faces += int32(faces)
	if c := t.countdown; c != nil && expires <= c.until {
		c.change(expires, faces)
	}
}

func (c *countdown) change(expires time.Duration, faces int) {
	if expires <= c.now {
		c.expired += faces
		return
	}
	at, _ := slices.BinarySearchFunc(c.expiries, expires, func(a, b time.Duration) int { return cmp.Compare(b, a) })
	if faces < 0 {
		c.expiries = slices.Delete(c.expiries, at, at-faces)
	}
	for range faces {
		c.expiries = slices.Insert(c.expiries, at, expires)
	}
}
