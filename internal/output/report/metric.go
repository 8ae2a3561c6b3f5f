package report

import (
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

// metric is a number that the report compares: one of the table, or one that a section works out itself.
type metric struct {
	*metrics.Metric
	of func(*results.Run) float64 // NaN where the run has none
}

func declared(m *metrics.Metric) metric {
	return metric{m, func(r *results.Run) float64 { return r.Value(m) }}
}

func allDeclared(rows ...*metrics.Metric) []metric {
	all := make([]metric, len(rows))
	for i, m := range rows {
		all[i] = declared(m)
	}
	return all
}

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
func (m metric) estimate(p *point) metrics.Estimate {
	estimate := metrics.Mean(m.values(p))
	if estimate.Count == 0 {
		estimate.Mean = math.NaN()
	}
	return estimate
}

// difference estimates a minus b. Runs of one seed face the same requests, so where the points share
// seeds it pairs them, which cancels the luck of the draw. A Count under 2 means that noise is unknown.
func (m metric) difference(a, b *point) metrics.Estimate {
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
		return metrics.Mean(differences)
	}
	return welch(m.values(a), m.values(b))
}

// welch estimates the difference of two independent means of unequal variance.
func welch(a, b []float64) metrics.Estimate {
	if len(a) < 2 || len(b) < 2 {
		return metrics.Estimate{}
	}
	countA, countB := float64(len(a)), float64(len(b))
	errorA, errorB := stat.Variance(a, nil)/countA, stat.Variance(b, nil)/countB
	estimate := metrics.Estimate{Mean: stat.Mean(a, nil) - stat.Mean(b, nil), Count: min(len(a), len(b))}
	if freedom := (errorA + errorB) * (errorA + errorB) / (errorA*errorA/(countA-1) + errorB*errorB/(countB-1)); freedom > 0 && !math.IsInf(freedom, 0) {
		estimate.Margin = distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(0.975) * math.Sqrt(errorA+errorB)
	}
	return estimate
}

// lead is a point that beats all its rivals beyond noise.
type lead struct {
	winner, runnerUp *point
	by               metrics.Estimate
}

// best finds the lead among rivals, if there is one. The winner has to pass the test against every rival,
// so more rivals make a false mark no likelier.
func (m metric) best(rivals []*point) (found lead) {
	if m.Better == metrics.Neither {
		return lead{}
	}
	var winner *point
	top := math.Inf(-1)
	for _, p := range rivals {
		if score := float64(m.Better) * m.estimate(p).Mean; score > top {
			winner, top = p, score
		}
	}
	for _, p := range rivals {
		if p == winner || winner == nil || len(m.values(p)) == 0 {
			continue
		}
		by := m.difference(winner, p)
		by.Mean *= float64(m.Better)
		if by.Count < 2 || by.Mean <= by.Margin || by.Mean <= (m.Precision+1e-9)*math.Abs(top) {
			return lead{}
		}
		if found.winner == nil || by.Mean < found.by.Mean {
			found = lead{winner, p, by}
		}
	}
	return found
}
