package forwarding

import (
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
	if c := t.commons; c.joined {
		c.Census.Expired = append(c.Census.Expired, t.entries.At(position).expires)
	}
	if t.remove(position, faces[:0]); out != nil {
		out.expired(name)
	}
}

// sweep removes the entries that have expired. The next is due after a quarter of the time until the last
// entry expires, or when the first does if that is later. It comes sooner if the table doubles, or one
// Interest with a lifetime of hours would let those of milliseconds pile up.
func (t *pit) sweep(now time.Duration, out *outRecords) {
	counts, soon := t.countdowns, now+max(0, t.lastExpiry-now)/4
	t.countdowns, t.firstExpiry = nil, Never
	before := t.entries.Len()
	countsFaces := counts != nil && counts.countsFaces
	if counts != nil {
		counts.entries.restart(0)
	}
	if countsFaces {
		counts.faces.restart(soon)
	}
	for position, name := range t.entries.Positions() {
		entry := t.entries.At(position)
		if entry.expires <= now {
			t.dropExpired(position, name, out)
			continue
		}
		if t.firstExpiry = min(t.firstExpiry, entry.expires); countsFaces && entry.expires <= soon {
			counts.faces.found(entry.expires, t.faceCount(entry))
		}
	}
	t.sweepAbove = int32(max(int(t.sweepAbove), before-1, 2*t.entries.Len(), fewEntries))
	if t.countdowns, t.earliestSweep = counts, soon+1; countsFaces {
		slices.Sort(counts.faces.ends)
	}
}

// fewEntries are not worth an early sweep.
const fewEntries = 64

func (t *pit) sweepIsDue(now time.Duration) bool {
	return now >= t.firstExpiry && (now >= t.earliestSweep || t.entries.Len() > int(t.sweepAbove))
}
