package metrics

import (
	"math"
	"testing"
	"time"
)

func TestManyGroupsShareABoundOnBuckets(t *testing.T) {
	for groups, tolerance := range map[int]float64{2: 0.004, 1024: 0.004, 1025: 0.008, 8192: 0.032} {
		r := NewRecorder(Settings{Period: Period{End: Endless}, Groups: groups})
		// These delays fill one doubling evenly.
		for delay := time.Duration(1 << 20); delay < 1<<21; delay += 64 {
			r.Group(1).Ended(&Request{End: delay})
		}
		_, delays := r.Finish().OfGroup(1)
		if p95 := delays.QuantileMillis(0.95); groups*len(delays.Buckets) > 1024*256 || math.Abs(p95/(1.95*1.048576)-1) > tolerance {
			t.Errorf("each of %d groups has %d buckets, and a p95 of %v", groups, len(delays.Buckets), p95)
		}
	}
}

func TestAMetricByGroupMustBeCountedForItsGroup(t *testing.T) {
	r := NewRecorder(Settings{Period: Period{End: Endless}, Groups: 2})
	if r.AddFor(r.Group(0), FromCacheAfterRetry, 2); r.Balance() != nil {
		t.Error(r.Balance())
	}
	if r.Add(FromCacheAfterRetry, 1); r.Balance() == nil {
		t.Error("a count for the run alone was not noticed")
	}
}
