package report

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// Difference estimates one combination's metric minus another's. Its Count is 0 if either has no value, and 1
// if there are too few seeds to know the noise.
type Difference struct {
	metrics.Estimate
	// Paired says that it is the mean of differences seed by seed, and not a difference of means.
	Paired bool
	// Significant says that its interval excludes zero, and that it is above the metric's precision.
	Significant bool
}

// difference estimates a minus b. Runs of one seed face the same requests, so where the points share
// seeds it pairs them, which cancels the luck of the draw.
func (m metric) difference(a, b *point) Difference {
	if b == nil {
		return Difference{}
	}
	bySeed := map[uint64]float64{}
	for _, r := range b.runs {
		bySeed[r.Seed] = m.of(r.Run)
	}
	var pairs []float64
	for _, r := range a.runs {
		if other, shared := bySeed[r.Seed]; shared && !math.IsNaN(m.of(r.Run)-other) {
			pairs = append(pairs, m.of(r.Run)-other)
		}
	}
	ofA, ofB := m.values(a), m.values(b)
	var d Difference
	switch fewest := min(len(ofA), len(ofB)); {
	case fewest == 0:
		return d
	case len(pairs) >= min(2, fewest):
		d.Estimate, d.Paired = metrics.Mean(pairs), true
	case fewest == 1:
		d.Mean, d.Count = stat.Mean(ofA, nil)-stat.Mean(ofB, nil), 1
	default:
		d.Estimate = welch(ofA, ofB)
	}
	size := max(math.Abs(stat.Mean(ofA, nil)), math.Abs(stat.Mean(ofB, nil)))
	d.Significant = d.Count > 1 && math.Abs(d.Mean) > max(d.Margin, (m.Precision+1e-9)*size)
	return d
}

// welch estimates the difference of two independent means of unequal variance, from two or more values each.
func welch(a, b []float64) metrics.Estimate {
	countA, countB := float64(len(a)), float64(len(b))
	errorA, errorB := stat.Variance(a, nil)/countA, stat.Variance(b, nil)/countB
	estimate := metrics.Estimate{Mean: stat.Mean(a, nil) - stat.Mean(b, nil), Count: min(len(a), len(b))}
	if freedom := (errorA + errorB) * (errorA + errorB) / (errorA*errorA/(countA-1) + errorB*errorB/(countB-1)); freedom > 0 && !math.IsInf(freedom, 0) {
		estimate.Margin = distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(0.975) * math.Sqrt(errorA+errorB)
	}
	return estimate
}

// improves reports whether a difference is one for the better, beyond noise.
func (m metric) improves(d Difference) bool { return d.Significant && float64(m.Better)*d.Mean > 0 }

// best gives the rival with the best mean, and all that tie with it within noise. It gives none where the
// noise is unknown. To be alone a point must pass the test against every rival, so more rivals make a false
// winner no likelier.
func (m metric) best(rivals []*point) map[*point]bool {
	rivals = slices.DeleteFunc(slices.Clone(rivals), func(p *point) bool { return len(m.values(p)) == 0 })
	if m.Better == metrics.Neither || len(rivals) < 2 || slices.ContainsFunc(rivals, func(p *point) bool { return len(m.values(p)) < 2 }) {
		return nil
	}
	var leader *point
	top := math.Inf(-1)
	for _, p := range rivals {
		if score := float64(m.Better) * stat.Mean(m.values(p), nil); score > top {
			leader, top = p, score
		}
	}
	// With unequal seeds, the best mean may owe its place to seeds that the others lack.
	for _, p := range rivals {
		if m.improves(m.difference(p, leader)) {
			leader = p
		}
	}
	near := slices.DeleteFunc(rivals, func(p *point) bool { return m.improves(m.difference(leader, p)) })
	// One that is near a noisy leader may still lose clearly to another. Many are not tried against each other.
	const mostTried = 30
	tied := map[*point]bool{}
	for _, p := range near {
		if p == leader || len(near) > mostTried || !slices.ContainsFunc(near, func(other *point) bool { return m.improves(m.difference(other, p)) }) {
			tied[p] = true
		}
	}
	return tied
}
