package report

import (
	"math"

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
