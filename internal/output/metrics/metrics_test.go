package metrics

import (
	"math"
	"reflect"
	"testing"
	"time"

	"github.com/ndnemu/ndnemu/caching"
)

func TestQuantilesAreWithinABucket(t *testing.T) {
	var h Histogram
	for i := 1; i <= 100_000; i++ {
		h.Add(time.Duration(i) * time.Microsecond)
	}
	for _, quantile := range []float64{0.01, 0.5, 0.95, 0.99} {
		if got, want := h.QuantileMillis(quantile), 100*quantile; math.Abs(got-want) > 0.004*want {
			t.Errorf("quantile %v is %v, want %v", quantile, got, want)
		}
	}
	if mean := h.Total().MeanMillis(); mean != 50.0005 {
		t.Errorf("mean is %v", mean)
	}
}

func TestSumPassesSixtyFourBits(t *testing.T) {
	var sum Sum
	for range 1000 {
		sum.Add(1e18)
	}
	if got := sum.MeanMillis(1000); got != 1e12 {
		t.Errorf("mean is %v ms", got)
	}
}

func TestSumHoldsNegativePartsAndPrintsEveryDigit(t *testing.T) {
	var sum Sum
	for range 100 {
		sum.Add(-1e18)
	}
	sum.AddTimes(1e18, 300)
	if sum.AddInt(7); sum.String() != "200000000000000000007" {
		t.Errorf("the sum is %s", sum)
	}
}

func TestEveryContentFallsInTheBinThatDescribesIt(t *testing.T) {
	for _, own := range []uint64{0, 1, 5, 100} {
		bins := Bins{Own: own, Prefixes: 3}
		for content := uint64(1); content <= ranked; content += 1 + content/7 {
			if bin := bins.Describe(bins.of(caching.ContentName(2, content))); bin.Prefix != 2 || bin.Kind != RankedBin || content < bin.First || content > bin.Last {
				t.Fatalf("with %d own bins, content %d is in %+v", own, content, bin)
			}
		}
		if bins.Describe(bins.of(caching.PrivateName(1, 4))).Kind != PrivateBin || bins.Describe(bins.of(caching.ContentName(1, ranked+1))).Kind != UnrankedBin {
			t.Error("a private or unranked name is in the wrong bin")
		}
	}
}

func TestEndlessSeriesIsTheSameInAnyParts(t *testing.T) {
	record := func(from, to int) *Totals {
		r := NewRecorder(Settings{Period: Period{End: Endless}})
		for i := from; i < to; i++ {
			r.Dropped(time.Duration(i*i)*time.Millisecond, true)
		}
		return r.Finish()
	}
	whole, forwards, backwards := record(0, 300), record(0, 20), record(20, 300)
	forwards.Merge(record(20, 300))
	backwards.Merge(record(0, 20))
	if !reflect.DeepEqual(whole.Series, forwards.Series) || !reflect.DeepEqual(whole.Series, backwards.Series) || len(whole.Series.Samples) > mostSamples {
		t.Error("merged series differ from the whole")
	}
}

func TestBalanceFindsEachKindOfLeak(t *testing.T) {
	for name, totals := range map[string]Totals{
		"request": {Requests: 1}, "packet": {Conservation: Conservation{Sent: 2, Dropped: 1}}, "PIT": {Conservation: Conservation{PendingNames: 1}}, "store": {Conservation: Conservation{OverfullStores: 1}},
	} {
		if totals.Balance() == nil {
			t.Errorf("a leaking %s passes", name)
		}
	}
}

func TestEndlessSeriesKeepsAnIntervalThatWasAskedFor(t *testing.T) {
	r := NewRecorder(Settings{Period: Period{End: Endless}, SampleEvery: time.Second, MostSamples: 100_000})
	if r.Dropped(time.Hour, true); r.Series.Interval != time.Second || len(r.Series.Samples) != 3601 {
		t.Errorf("%d samples of %v", len(r.Series.Samples), r.Series.Interval)
	}
}
