package cli

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/results"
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

// printComparison prints a row for each combination of swept values.
func (c *console) printComparison(runs []results.Run) {
	if len(runs) == 0 {
		return
	}
	columns := results.Columns(runs, func(m *metrics.Metric) metrics.Shown { return m.Terminal })
	header, _ := pointLabels(&runs[0])
	for _, m := range columns {
		header = append(header, m.Heading())
	}
	rows, repeats := [][]string{header}, 1
	for _, point := range results.Points(runs) {
		_, row := pointLabels(&point[0])
		for _, m := range columns {
			row = append(row, formatEstimate(point.Estimate(m), m.Decimals))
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

func formatEstimate(estimate metrics.Estimate, decimals int) string {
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
