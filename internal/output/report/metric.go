package report

import (
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ndnemu/ndnemu/internal/output/results"
	"github.com/ndnemu/ndnemu/internal/output/stats"
)

// The ways in which a metric can be better. With neither, no value is marked.
const lower, higher = -1, 1

// metric is one number of a run, or NaN where the run has none.
type metric struct {
	label    string
	decimals int
	better   float64
	// grain is the relative error of the measurement itself, below which values count as equal.
	grain float64
	of    func(*results.Run) float64
}

var (
	hitRate = metric{label: "Hit rate (%)", decimals: 2, better: higher,
		of: (*results.Run).HitPercent}
	meanDelay = metric{label: "Mean delay (ms)", decimals: 2, better: lower,
		of: func(r *results.Run) float64 { return r.IfSatisfied(r.DelayMillis.Mean) }}
	tailDelay = metric{label: "p95 delay (ms)", decimals: 2, better: lower, grain: 0.004,
		of: func(r *results.Run) float64 { return r.IfSatisfied(r.DelayMillis.P95) }}
	meanHops = metric{label: "Mean hops", decimals: 2, better: lower,
		of: func(r *results.Run) float64 { return r.IfSatisfied(r.MeanHops) }}
	cachedItems   = metric{label: "Cached items", of: func(r *results.Run) float64 { return float64(r.CachedItems) }}
	distinctItems = metric{label: "Distinct items", of: func(r *results.Run) float64 { return float64(r.DistinctCachedItems) }}
	drops         = metric{label: "Drops", better: lower, of: func(r *results.Run) float64 { return float64(r.Drops) }}
	failures      = metric{label: "Failed", better: lower, of: func(r *results.Run) float64 { return float64(r.Failed) }}
)

func (m metric) values(p *point) []float64 {
	var values []float64
	for _, r := range p.runs {
		if value := m.of(r.Run); !math.IsNaN(value) {
			values = append(values, value)
		}
	}
	return values
}

// estimate has a mean of NaN if no run has a value.
func (m metric) estimate(p *point) stats.Estimate {
	estimate := stats.Mean(m.values(p))
	if estimate.Count == 0 {
		estimate.Mean = math.NaN()
	}
	return estimate
}

// difference estimates a minus b. Runs of one seed face the same requests, so where the points share
// seeds it pairs them, which cancels the luck of the draw. A Count under 2 means that noise is unknown.
func (m metric) difference(a, b *point) stats.Estimate {
	bySeed := map[uint64]float64{}
	for _, r := range b.runs {
		bySeed[r.Seed] = m.of(r.Run)
	}
	var differences []float64
	for _, r := range a.runs {
		if other, shared := bySeed[r.Seed]; shared && !math.IsNaN(m.of(r.Run)-other) {
			differences = append(differences, m.of(r.Run)-other)
		}
	}
	if len(differences) >= 2 {
		return stats.Mean(differences)
	}
	return welch(m.values(a), m.values(b))
}

// welch estimates the difference of two independent means of unequal variance.
func welch(a, b []float64) stats.Estimate {
	if len(a) < 2 || len(b) < 2 {
		return stats.Estimate{}
	}
	countA, countB := float64(len(a)), float64(len(b))
	errorA, errorB := stat.Variance(a, nil)/countA, stat.Variance(b, nil)/countB
	estimate := stats.Estimate{Mean: stat.Mean(a, nil) - stat.Mean(b, nil), Count: min(len(a), len(b))}
	if freedom := (errorA + errorB) * (errorA + errorB) / (errorA*errorA/(countA-1) + errorB*errorB/(countB-1)); freedom > 0 && !math.IsInf(freedom, 0) {
		estimate.Margin = distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(0.975) * math.Sqrt(errorA+errorB)
	}
	return estimate
}

// lead is a point that beats all its rivals beyond noise.
type lead struct {
	winner, runnerUp *point
	by               stats.Estimate
}

// best finds the lead among rivals, if there is one. The winner has to pass the test against every rival,
// so more rivals make a false mark no likelier.
func (m metric) best(rivals []*point) (found lead) {
	if m.better == 0 {
		return lead{}
	}
	var winner *point
	top := math.Inf(-1)
	for _, p := range rivals {
		if score := m.better * m.estimate(p).Mean; score > top {
			winner, top = p, score
		}
	}
	for _, p := range rivals {
		if p == winner || winner == nil || len(m.values(p)) == 0 {
			continue
		}
		by := m.difference(winner, p)
		by.Mean *= m.better
		if by.Count < 2 || by.Mean <= by.Margin || by.Mean <= (m.grain+1e-9)*math.Abs(top) {
			return lead{}
		}
		if found.winner == nil || by.Mean < found.by.Mean {
			found = lead{winner, p, by}
		}
	}
	return found
}
