package metrics

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/internal/base/flat"
)

// Group holds the counts of one client group that its clients do not keep themselves. A run with one group
// has none, since the run's own counts are that group's.
type Group struct {
	Counters // of the metrics that are ByGroup
	// Delays has only the buckets in use, since a whole Histogram for each of thousands of groups would be too large.
	Delays   []NumberedBucket
	MaxDelay time.Duration

	index, precision int
	buckets          flat.Table[uint64, Bucket] // Delays, while they are being counted
}

// NumberedBucket is a bucket with its place in a Histogram.
type NumberedBucket struct {
	Bucket
	Index int
}

// groupPrecision bounds the buckets of all groups together. Up to 1,024 groups they are as narrow as the
// run's, and each doubling of the groups makes them twice as wide.
func groupPrecision(groups int) int { return max(0, precisionBits-bits.Len(uint(groups-1)/1024)) }

// Group gives the counts of the client group at an index, or nil if the run has only one.
func (r *Recorder) Group(index int) *Group {
	if r.groups < 2 {
		return nil
	}
	if r.Groups == nil {
		r.Groups = map[int]*Group{}
	}
	if r.Groups[index] == nil {
		r.Groups[index] = &Group{index: index, precision: groupPrecision(r.groups)}
	}
	return r.Groups[index]
}

// AddFor counts a metric that is ByGroup, for the run and for a client's group, which may be nil.
func (r *Recorder) AddFor(group *Group, m *Metric, n int64) {
	if r.Add(m, n); group != nil {
		group.Add(m, n)
	}
}

// Ended counts the delay of a measured request. The group may be nil.
func (g *Group) Ended(request *Request) {
	if g == nil || request.Source == Failed {
		return
	}
	delay := request.End - request.Start
	bucket, _ := g.buckets.Put(uint64(bucketOf(delay, g.precision)))
	bucket.Count++
	bucket.Sum.Add(delay)
	g.MaxDelay = max(g.MaxDelay, delay)
}

func (g *Group) finish() {
	for index, bucket := range g.buckets.All() {
		g.Delays = append(g.Delays, NumberedBucket{*bucket, int(index)})
	}
	g.buckets = flat.Table[uint64, Bucket]{}
	g.orderDelays()
}

// orderDelays sorts the buckets, and joins those of one index.
func (g *Group) orderDelays() {
	slices.SortFunc(g.Delays, func(a, b NumberedBucket) int { return cmp.Compare(a.Index, b.Index) })
	joined := g.Delays[:0]
	for _, bucket := range g.Delays {
		if last := len(joined) - 1; last >= 0 && joined[last].Index == bucket.Index {
			joined[last].Count += bucket.Count
			joined[last].Sum.Merge(bucket.Sum)
		} else {
			joined = append(joined, bucket)
		}
	}
	g.Delays = joined
}

func (t *Totals) mergeGroups(other *Totals) {
	if t.Groups == nil {
		t.Groups = map[int]*Group{}
	}
	for index, group := range other.Groups {
		own := t.Groups[index]
		if own == nil {
			t.Groups[index] = group
			continue
		}
		own.mergeCounters(&group.Counters)
		own.Delays, own.MaxDelay = append(own.Delays, group.Delays...), max(own.MaxDelay, group.MaxDelay)
		own.orderDelays()
	}
}

// OfGroup gives the counters and the delays of a client group. The histogram lacks its empty buckets, so it
// can be described but not merged.
func (t *Totals) OfGroup(index int) (*Counters, *Histogram) {
	if len(t.Groups) == 0 {
		return &t.Counters, &t.Delays
	}
	group := cmp.Or(t.Groups[index], new(Group))
	delays := &Histogram{Max: group.MaxDelay}
	for _, bucket := range group.Delays {
		delays.Buckets = append(delays.Buckets, bucket.Bucket)
	}
	return &group.Counters, delays
}

// balanceGroups finds a metric that is declared ByGroup, but was counted for the run alone.
func (t *Totals) balanceGroups() error {
	var all Counters
	for _, group := range t.Groups {
		all.mergeCounters(&group.Counters)
	}
	for _, m := range counted {
		if m.ByGroup && len(t.Groups) > 0 && all.Count(m) != t.Count(m) {
			return fmt.Errorf("a conservation check failed: %s is %d for the run and %d over its client groups", m.Name, t.Count(m), all.Count(m))
		}
	}
	return nil
}
