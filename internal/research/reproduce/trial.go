package reproduce

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/ndnemu/ndnemu/internal/output/figure"
	"github.com/ndnemu/ndnemu/internal/output/results"
	"github.com/ndnemu/ndnemu/internal/output/stats"
)

// trial is a finished study. Reading from it keeps the first failure in err, so that claims read as sums.
type trial struct {
	results.Stored
	err error
}

type metric func(*results.Run) float64

func hitPercent(r *results.Run) float64  { return r.HitPercent() }
func meanDelay(r *results.Run) float64   { return r.DelayMillis.Mean }
func meanHops(r *results.Run) float64    { return r.MeanHops }
func cachedItems(r *results.Run) float64 { return float64(r.CachedItems) }
func trueCost(r *results.Run) float64    { return float64(r.TrueCost) }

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

// repeats are the runs of one combination of the sweep. A label that none has stands for the first that
// adds parameters to it.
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

// row is a row of a run's table, by column.
type row map[string]string

// number is a cell's value, and 0 for an empty one.
func (r row) number(column string) float64 {
	value, _ := strconv.ParseFloat(r[column], 64)
	return value
}

// table reads a run's table, keeping the rows in which a column has a value.
func (t *trial) table(run *results.Run, name, column, value string) []row {
	file, err := os.Open(t.RunFile(run.ID, name))
	if err != nil {
		t.err = cmp.Or(t.err, err)
		return nil
	}
	defer file.Close()
	records, err := csv.NewReader(file).ReadAll()
	var rows []row
	for i := 1; i < len(records); i++ {
		r := row{}
		for j, cell := range records[i] {
			r[records[0][j]] = cell
		}
		if r[column] == value {
			rows = append(rows, r)
		}
	}
	if len(rows) == 0 {
		t.err = cmp.Or(t.err, err, fmt.Errorf("%s has no %s %s", file.Name(), column, value))
	}
	return rows
}

// total is the metric that adds up a column over the rows of a table in which key has a value.
func (t *trial) total(name, key, value, column string) metric {
	return func(run *results.Run) (sum float64) {
		for _, r := range t.table(run, name, key, value) {
			sum += r.number(column)
		}
		return sum
	}
}

func point(x float64, values []float64) figure.Point {
	estimate := stats.Mean(values)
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
