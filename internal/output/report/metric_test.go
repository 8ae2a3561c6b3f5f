package report

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

var meanDelay, tailDelay = declared(metrics.MeanDelay), declared(metrics.TailDelay)

// delays is a point with these mean delays, from a first seed on.
func delays(firstSeed uint64, values ...float64) *point {
	p := new(point)
	for i, value := range values {
		p.runs = append(p.runs, run{Run: &results.Run{Seed: firstSeed + uint64(i), FromCache: 1, DelayMillis: results.Delay{Mean: value, P95: value}}})
	}
	return p
}

// Student's sleep data, for which R's t.test gives these intervals.
func TestDifferencesMatchPublishedIntervals(t *testing.T) {
	first, second := []float64{0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0, 2}, []float64{1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4}
	for seed, want := range map[uint64][2]float64{1: {-2.4598858, -0.7001142}, 100: {-3.3654832, 0.2054832}} {
		got := meanDelay.difference(delays(1, first...), delays(seed, second...))
		if math.Abs(got.Mean-got.Margin-want[0])+math.Abs(got.Mean+got.Margin-want[1]) > 1e-6 {
			t.Errorf("with seeds from %d the difference is %v, want %v", seed, got, want)
		}
	}
}

func TestDifferencesWithFewOrUnequalSeeds(t *testing.T) {
	// Student's t for 95% with one degree of freedom is 12.7062.
	for name, c := range map[string]struct {
		a, b *point
		want Difference
	}{
		"one seed":               {delays(1, 5), delays(1, 3), Difference{Estimate: metrics.Estimate{Mean: 2, Count: 1}, Paired: true}},
		"one of three":           {delays(2, 5), delays(1, 9, 4, 9), Difference{Estimate: metrics.Estimate{Mean: 1, Count: 1}, Paired: true}},
		"one other seed":         {delays(7, 5), delays(1, 1, 3), Difference{Estimate: metrics.Estimate{Mean: 3, Count: 1}}},
		"two of three":           {delays(1, 11, 23), delays(1, 10, 20, 99), Difference{Estimate: metrics.Estimate{Mean: 2, Margin: 12.7062, Count: 2}, Paired: true}},
		"the same every time":    {delays(1, 11, 21), delays(1, 10, 20), Difference{metrics.Estimate{Mean: 1, Count: 2}, true, true}},
		"a baseline not yet run": {delays(1, 1, 2), nil, Difference{}},
	} {
		got := meanDelay.difference(c.a, c.b)
		if got.Margin = math.Round(got.Margin*1e4) / 1e4; got != c.want {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

func TestAllThatTieForBestAreMarked(t *testing.T) {
	unsatisfied := delays(1, 0, 0, 0)
	for _, r := range unsatisfied.runs {
		r.FromCache = 0
	}
	for name, c := range map[string]struct {
		metric metric
		rivals []*point
		marked []int
	}{
		"steady lead inside wide intervals": {meanDelay, []*point{delays(1, 10, 20, 30), delays(1, 11, 21.1, 30.9)}, []int{0}},
		"the same without shared seeds":     {meanDelay, []*point{delays(1, 10, 20, 30), delays(7, 11, 21.1, 30.9)}, []int{0, 1}},
		"unsteady lead":                     {meanDelay, []*point{delays(1, 10, 20, 30), delays(1, 14, 19, 33)}, []int{0, 1}},
		"clear of the second, not the last": {meanDelay, []*point{delays(1, 10, 20, 30), delays(1, 11, 21, 31), delays(1, 40, 19, 31)}, []int{0, 2}},
		"tie":                               {meanDelay, []*point{delays(1, 1, 2), delays(1, 1, 2), delays(1, 5, 6)}, []int{0, 1}},
		"beaten by another that ties":       {meanDelay, []*point{delays(1, 1, 30, 20), delays(1, 10, 20, 30), delays(1, 11, 21, 31)}, []int{0, 1}},
		"best mean by lacking a hard seed":  {meanDelay, []*point{delays(1, 11, 21), delays(1, 10, 20, 90)}, []int{1}},
		"one seed":                          {meanDelay, []*point{delays(1, 1), delays(1, 100)}, nil},
		"alone":                             {meanDelay, []*point{delays(1, 1, 2)}, nil},
		"no delay is not the least delay":   {meanDelay, []*point{delays(1, 1, 2, 3), unsatisfied, delays(1, 2, 3, 4)}, []int{0}},
		"within one bucket":                 {tailDelay, []*point{delays(1, 100, 100), delays(1, 100.1, 100.1)}, []int{0, 1}},
	} {
		var marked []int
		for p := range c.metric.best(c.rivals) {
			marked = append(marked, slices.Index(c.rivals, p))
		}
		if slices.Sort(marked); !slices.Equal(marked, c.marked) {
			t.Errorf("%s: marked are %v, want %v", name, marked, c.marked)
		}
	}
}

func TestEqualPoliciesSeldomHaveOneWinner(t *testing.T) {
	const trials = 2000
	random := rand.New(rand.NewPCG(1, 2))
	for _, count := range []int{2, 4, 10} {
		marked := 0
		for range trials {
			var rivals []*point
			for range count {
				rivals = append(rivals, delays(1, 10+random.NormFloat64(), 50+random.NormFloat64(), 30+random.NormFloat64()))
			}
			if len(meanDelay.best(rivals)) == 1 {
				marked++
			}
		}
		if marked > trials*65/1000 {
			t.Errorf("of %d equal policies one wins in %d of %d trials, want at most 5%%", count, marked, trials)
		}
	}
}
