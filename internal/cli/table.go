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
	return formatWith("%.*f", estimate, decimalsFor(estimate.Mean, decimals))
}

// decimalsFor keeps microsecond delays from all reading 0.00.
func decimalsFor(value float64, usual int) int {
	if size := math.Abs(value); usual > 0 && size > 0 && size < 0.1 {
		return 2 - int(math.Floor(math.Log10(size)))
	}
	return usual
}

func formatWith(verb string, estimate metrics.Estimate, decimals int) string {
	if estimate.Count < 2 {
		return fmt.Sprintf(verb, decimals, estimate.Mean)
	}
	return fmt.Sprintf(verb+" ± %.*f", decimals, estimate.Mean, decimals, estimate.Margin)
}
