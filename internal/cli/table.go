package cli

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/ndnemu/ndnemu/internal/output/results"
	"github.com/ndnemu/ndnemu/internal/output/stats"
)

// printRows aligns cells in columns.
func (c *console) printRows(rows [][]string) {
	var text strings.Builder
	aligned := tabwriter.NewWriter(&text, 0, 0, 3, ' ', 0)
	oneLine := strings.NewReplacer("\t", " ", "\n", " ")
	for _, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			cells[i] = oneLine.Replace(cell)
		}
		fmt.Fprintln(aligned, strings.Join(cells, "\t"))
	}
	aligned.Flush()
	c.printf("%s", text.String())
}

type column struct {
	title    string
	decimals int
	metric   func(*results.Run) float64
	// matters, if set, keeps the column out of tables in which it says so of no run.
	matters func(results.Run) bool
}

var comparison = []column{
	{title: "delay ms", decimals: 2, metric: func(r *results.Run) float64 { return r.IfSatisfied(r.DelayMillis.Mean) }},
	{title: "p95 ms", decimals: 2, metric: func(r *results.Run) float64 { return r.IfSatisfied(r.DelayMillis.P95) }},
	{title: "hit rate %", decimals: 2, metric: (*results.Run).HitPercent},
	{title: "hops", decimals: 2, metric: func(r *results.Run) float64 { return r.IfSatisfied(r.MeanHops) }},
	{title: "cached items", metric: func(r *results.Run) float64 { return float64(r.CachedItems) }},
	{title: "distinct", metric: func(r *results.Run) float64 { return float64(r.DistinctCachedItems) }},
	{title: "true cost", metric: func(r *results.Run) float64 { return float64(r.TrueCost) }, matters: func(r results.Run) bool { return r.Placement == "cost" }},
	{title: "drops", metric: func(r *results.Run) float64 { return float64(r.Drops) }, matters: func(r results.Run) bool { return r.Drops > 0 }},
	{title: "failed", metric: func(r *results.Run) float64 { return float64(r.Failed) }, matters: func(r results.Run) bool { return r.Failed > 0 }},
}

// printComparison prints a row for each combination of swept values.
func (c *console) printComparison(runs []results.Run) {
	if len(runs) == 0 {
		return
	}
	columns := slices.DeleteFunc(slices.Clone(comparison), func(col column) bool {
		return col.matters != nil && !slices.ContainsFunc(runs, col.matters)
	})
	header, _ := pointLabels(&runs[0])
	for _, col := range columns {
		header = append(header, col.title)
	}
	rows, repeats := [][]string{header}, 1
	for _, point := range results.Points(runs) {
		_, row := pointLabels(&point[0])
		for _, col := range columns {
			row = append(row, formatEstimate(point.Estimate(col.metric), col.decimals))
		}
		rows, repeats = append(rows, row), max(repeats, len(point))
	}
	c.printRows(rows)
	if repeats > 1 {
		c.printf("\nMeans of %d seeds ± 95%% confidence interval.\n", repeats)
	}
}

// pointLabels names a run by its swept values, or by its policies if nothing is swept.
func pointLabels(run *results.Run) (titles, labels []string) {
	if len(run.Params) == 0 {
		return []string{"placement", "eviction"}, []string{run.Placement, run.Eviction}
	}
	for _, param := range run.Params {
		titles = append(titles, strings.TrimPrefix(param.Key, "routers."))
	}
	return titles, slices.Clone(run.Labels)
}

func formatEstimate(estimate stats.Estimate, decimals int) string {
	if estimate.Count == 0 {
		return "-"
	}
	// Microsecond delays would otherwise all read 0.00.
	if size := math.Abs(estimate.Mean); decimals > 0 && size > 0 && size < 0.1 {
		decimals = 2 - int(math.Floor(math.Log10(size)))
	}
	if estimate.Count < 2 {
		return fmt.Sprintf("%.*f", decimals, estimate.Mean)
	}
	return fmt.Sprintf("%.*f ± %.*f", decimals, estimate.Mean, decimals, estimate.Margin)
}
