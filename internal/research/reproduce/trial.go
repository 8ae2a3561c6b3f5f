package reproduce

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ndnemu/ndnemu/internal/output/figure"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

// trial is a finished study. Reading from it keeps the first failure in err, so that the code of
// a claim needs no error handling.
type trial struct {
	results.Stored
	err error
}

// metric is one number of a run: from its summary, or added up from one of its tables.
type metric func(*results.Run) float64

// declared reads a metric of the table.
func declared(m *metrics.Metric) metric { return func(r *results.Run) float64 { return r.Value(m) } }

var (
	hitPercent  = declared(metrics.HitRatio)
	meanDelay   = declared(metrics.MeanDelay)
	meanHops    = declared(metrics.MeanHops)
	cachedItems = declared(metrics.CachedItems)
	trueCost    = declared(metrics.TrueCost)
)

// choices are the labels of the values of one swept key, by its position in the sweep.
func (t *trial) choices(key int) []string {
	var labels []string
	for _, run := range t.Runs {
		if !slices.Contains(labels, run.Labels[key]) {
			labels = append(labels, run.Labels[key])
		}
	}
	return labels
}

// repeats are the runs of one combination of the sweep. A label may leave out its parameters: "prob" finds
// "prob(p=0.5)" if no run is labelled "prob".
func (t *trial) repeats(labels ...string) results.Point {
	labels = slices.Clone(labels)
	for key, wanted := range labels {
		choices := t.choices(key)
		if longer := slices.IndexFunc(choices, func(label string) bool { return strings.HasPrefix(label, wanted+"(") }); longer >= 0 && !slices.Contains(choices, wanted) {
			labels[key] = choices[longer]
		}
	}
	points := results.Points(t.Runs)
	found := slices.IndexFunc(points, func(point results.Point) bool { return slices.Equal(point[0].Labels, labels) })
	if found < 0 {
		t.err = cmp.Or(t.err, fmt.Errorf("%s has no combination %q", t.Dir, labels))
	}
	return points[max(0, found)]
}

// values gives a metric of those runs, seed by seed.
func (t *trial) values(of metric, labels ...string) []float64 {
	var values []float64
	for _, run := range t.repeats(labels...) {
		values = append(values, of(&run))
	}
	return values
}

// row is some numbers from a row of a run's table, by column. An empty cell is 0.
type row map[string]float64

// table reads some columns, separated by spaces, from the rows of a run's table in which key has a value.
func (t *trial) table(run *results.Run, name, key, value, columns string) []row {
	path := t.RunFile(run.ID, name)
	var rows []row
	err := t.Scan(context.Background(), run.ID, name, key+" "+columns, func(cells *results.Row) {
		if cells.Text(0) != value {
			return
		}
		r := row{}
		for i, column := range cells.Columns()[1:] {
			r[column] = cells.Signed(1 + i)
		}
		rows = append(rows, r)
	})
	if t.err = cmp.Or(t.err, err); len(rows) == 0 {
		t.err = cmp.Or(t.err, fmt.Errorf("%s has no %s %s", path, key, value))
	}
	return rows
}

// total is the metric that adds up a column over the rows of a table in which key has a value.
func (t *trial) total(name, key, value, column string) metric {
	return func(run *results.Run) (sum float64) {
		for _, r := range t.table(run, name, key, value, column) {
			sum += r[column]
		}
		return sum
	}
}

func point(x float64, values []float64) figure.Point {
	estimate := metrics.Mean(values)
	return figure.Point{X: x, Y: estimate.Mean, Margin: estimate.Margin}
}

// curves gives a series for each name, with a point for each x. The labels of x start with its number.
func curves(names, xs []string, values func(name, x string) []float64) []figure.Series {
	styles := figure.Styles(names)
	var all []figure.Series
	for _, name := range names {
		series := figure.Series{Name: name, Style: styles[name]}
		for _, x := range xs {
			series.Points = append(series.Points, point(leadingNumber(x), values(name, x)))
		}
		all = append(all, series)
	}
	return all
}

func leadingNumber(label string) float64 {
	number, _, _ := strings.Cut(label, "/")
	value, _ := strconv.ParseFloat(number, 64)
	return value
}

// bars gives a series for each name, with a bar for each of some groups.
func bars(names []string, groups int, values func(name string, group int) []float64) []figure.Series {
	positions := make([]string, groups)
	for group := range positions {
		positions[group] = strconv.Itoa(group)
	}
	return curves(names, positions, func(name, x string) []float64 { return values(name, int(leadingNumber(x))) })
}
