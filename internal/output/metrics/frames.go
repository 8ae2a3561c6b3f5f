package metrics

import (
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/forwarding"
)

// Activity counts the Interests that came to some routers, measured or not.
type Activity struct{ Interests, Lookups, Hits int64 }

// Count takes any packet that has been through a router's pipeline.
func (a *Activity) Count(effects *forwarding.Effects) {
	if effects.Outcome.OfData() || effects.Outcome == forwarding.Nacked {
		return
	}
	if a.Interests++; effects.Searched {
		a.Lookups++
	}
	if effects.Outcome == forwarding.Hit {
		a.Hits++
	}
}

// Merge adds other Activity.
func (a *Activity) Merge(other Activity) {
	a.Interests, a.Lookups, a.Hits = a.Interests+other.Interests, a.Lookups+other.Lookups, a.Hits+other.Hits
}

// Since takes an earlier count away.
func (a Activity) Since(earlier Activity) Activity {
	return Activity{a.Interests - earlier.Interests, a.Lookups - earlier.Lookups, a.Hits - earlier.Hits}
}

// Reading is one shard's part of a site, which is a router or a pool of them, at some time.
type Reading struct {
	Site     int32
	Activity       // since time 0
	Stored   int64 // in the unit of the capacity
}

// Frames are the readings of all sites at even times. Since readings count from time 0, leaving out every other
// frame loses nothing but detail, which is how a run of unknown length stays within Most.
type Frames struct {
	Interval time.Duration
	Most     int
	// Taken begins one Interval after time 0. It ends when the routers last changed, and from then on Last holds.
	Taken [][]Reading
	Last  []Reading
}

// The number of frames falls as that of the sites rises.
const (
	readingsPerRun = 24_000
	fewestFrames   = 12
	mostFrames     = 60
)

// NewFrames is for a run that has so many sites. MayStop says that it may end long before the end of its period.
func NewFrames(sites int, end time.Duration, mayStop bool) Frames {
	f := Frames{Interval: firstInterval, Most: min(max(readingsPerRun/max(1, sites), fewestFrames), mostFrames)}
	if end != Endless {
		f.Interval = roundInterval((end-1)/time.Duration(f.Most) + 1)
	}
	for mayStop && f.Interval > firstInterval && f.Interval%2 == 0 {
		f.Interval /= 2
	}
	return f
}

// roundInterval is the first round time that is long enough. Half of it never is, unless it is the shortest of all.
func roundInterval(least time.Duration) time.Duration {
	for tenth := time.Microsecond / 10; ; tenth *= 10 {
		for _, tenths := range []time.Duration{10, 15, 20, 25, 40, 50, 80} {
			if tenths*tenth >= least {
				return tenths * tenth
			}
		}
	}
}

// Take gives all frames up to a time the same readings, and says when the next is due.
func (f *Frames) Take(now time.Duration, readings []Reading) (next time.Duration) {
	for int64(now/f.Interval) >= int64(f.Most) {
		f.thin()
	}
	for len(f.Taken) < int(now/f.Interval) {
		f.Taken = append(f.Taken, readings)
	}
	return time.Duration(len(f.Taken)+1) * f.Interval
}

func (f *Frames) thin() {
	var kept [][]Reading
	for i := 1; i < len(f.Taken); i += 2 {
		kept = append(kept, f.Taken[i])
	}
	f.Taken, f.Interval = kept, 2*f.Interval
}

func (f *Frames) at(index int) []Reading {
	if index < len(f.Taken) {
		return f.Taken[index]
	}
	return f.Last
}

func (f *Frames) merge(other *Frames) {
	if f.Interval == 0 || other.Interval == 0 {
		return // totals that no run has made
	}
	for f.Interval < other.Interval {
		f.thin()
	}
	for other.Interval < f.Interval {
		other.thin()
	}
	taken := make([][]Reading, max(len(f.Taken), len(other.Taken)))
	for i := range taken {
		taken[i] = slices.Concat(f.at(i), other.at(i))
	}
	f.Taken, f.Last = taken, slices.Concat(f.Last, other.Last)
}

// Frame is the state of all sites just before a time, with their activity since the frame before.
type Frame struct {
	Start, End time.Duration
	Sites      []Reading
}

// SiteFrames gives the frames of a whole run. The last is at the end of the measured time.
func (t *Totals) SiteFrames(sites int) []Frame {
	f, end := t.Frames, t.Period.Start+t.MeasuredTime()
	if end <= 0 || f.Interval == 0 {
		return nil
	}
	f.Taken = slices.Clone(f.Taken)
	f.Take(end-1, f.Last)
	// A short remainder joins the frame before it, where its rates would be mostly noise.
	frames := make([]Frame, max(1, (end+f.Interval/2)/f.Interval))
	before := make([]Activity, sites)
	for i := range frames {
		frame := Frame{time.Duration(i) * f.Interval, time.Duration(i+1) * f.Interval, make([]Reading, sites)}
		parts := f.at(i)
		if i == len(frames)-1 {
			frame.End, parts = end, f.Last
		}
		for _, part := range parts {
			frame.Sites[part.Site].Merge(part.Activity)
			frame.Sites[part.Site].Stored += part.Stored
		}
		for site := range frame.Sites {
			r := &frame.Sites[site]
			r.Site, r.Activity, before[site] = int32(site), r.Since(before[site]), r.Activity
		}
		frames[i] = frame
	}
	return frames
}
