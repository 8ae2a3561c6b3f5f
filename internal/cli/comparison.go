package cli

import (
	"fmt"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/report"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

func addBaselineFlag(command *cobra.Command, label *string) {
	command.Flags().StringVar(label, "baseline", "", "the swept value, as `LABEL` or KEY=LABEL, that differences are taken from (default the last one chosen for the folder, or the first policy)")
}

// comparisonTables is a table of means and one of differences, each with its header.
type comparisonTables struct {
	means, differences [][]string
	marked             bool
}

// printComparison prints a row for each combination of swept values, and then for each client group of each.
func (c *console) printComparison(dir string, runs []results.Run, baseline string) error {
	if len(runs) == 0 {
		return nil
	}
	compared, err := report.CompareIn(dir, runs, baseline)
	if err != nil {
		return err
	}
	columns := results.Columns(runs, func(m *metrics.Metric) metrics.Shown { return m.Terminal })
	all := tabulateComparison(compared, columns, []string{""})
	c.printRows(all.means)
	seeds, hasIntervals := describeSeeds(runs)
	if rivals := compared.Rivals(); all.marked && rivals != "" {
		seeds += " * is best or tied for best among the rows" + rivals + "."
	} else if all.marked {
		seeds += " * is best or tied for best."
	}
	if hasIntervals {
		c.printf("\n%s\n", seeds)
	}
	if len(all.differences) > 1 {
		c.printf("\nDifference from %s:\n", compared.Baseline())
		c.printRows(all.differences)
		if hasIntervals {
			c.printf("\nTaken seed by seed, ± 95%% confidence interval. ~ is within noise.%s\n", compared.Caveats())
		} else {
			c.printf("\nWith one seed the noise is unknown; set repeats to 3 or more.\n")
		}
	}
	c.printGroups(compared, columns, len(all.means)-1)
	return nil
}

func describeSeeds(runs []results.Run) (text string, several bool) {
	least, most := len(runs), 0
	for _, point := range results.Points(runs) {
		least, most = min(least, len(point)), max(most, len(point))
	}
	if least < most {
		text = fmt.Sprintf("%d to ", least)
	}
	return fmt.Sprintf("Means of %s%d seeds ± 95%% confidence interval.", text, most), most > 1
}

func (c *console) printGroups(compared report.Comparison, columns []*metrics.Metric, points int) {
	groups, more := compared.Groups()
	if len(groups) == 0 {
		return
	}
	// Two groups are always shown, so that a victim stands beside its attacker.
	const mostRows = 60
	shown := min(len(groups), max(2, mostRows/points))
	groups, more = groups[:shown], more+len(groups)-shown
	columns = slices.DeleteFunc(slices.Concat([]*metrics.Metric{metrics.Requests}, columns), func(m *metrics.Metric) bool { return !m.ByGroup })
	tables := tabulateComparison(compared, columns, groups)
	c.printf("\nBy client group:\n")
	c.printRows(tables.means)
	if len(tables.differences) > 1 {
		c.printf("\nBy client group, difference from %s:\n", compared.Baseline())
		c.printRows(tables.differences)
	}
	if more > 0 {
		c.printf("\ngroups.csv has %s.\n", counted(more, "more group"))
	}
}

// tabulateComparison takes the names of client groups, or the one name "" for all together.
func tabulateComparison(compared report.Comparison, columns []*metrics.Metric, groups []string) comparisonTables {
	var t comparisonTables
	for _, group := range groups {
		for _, row := range compared.Rows(columns, group) {
			titles, labels := pointLabels(row.Run)
			if group != "" {
				titles, labels = slices.Insert(titles, 0, "group"), slices.Insert(labels, 0, group)
			}
			if t.means == nil {
				t.addHeaders(titles, columns)
			}
			t.addRow(labels, columns, row)
		}
	}
	return t
}

func (t *comparisonTables) addHeaders(titles []string, columns []*metrics.Metric) {
	means, differences := slices.Clone(titles), slices.Clone(titles)
	for _, m := range columns {
		if means = append(means, m.Heading()); m.Better != metrics.Neither {
			differences = append(differences, m.Heading())
		}
	}
	t.means, t.differences = [][]string{means}, [][]string{differences}
}

func (t *comparisonTables) addRow(labels []string, columns []*metrics.Metric, row report.Row) {
	means, differences := slices.Clone(labels), slices.Clone(labels)
	for i, m := range columns {
		value := row.Values[i]
		text := formatEstimate(value.Estimate, m.Decimals)
		if value.Best {
			text, t.marked = text+" *", true
		}
		if means = append(means, text); m.Better != metrics.Neither {
			differences = append(differences, formatDifference(value, m.Decimals))
		}
	}
	if t.means = append(t.means, means); row.Differs {
		t.differences = append(t.differences, differences)
	}
}

// formatDifference has the decimals of the value, and more only for a clear difference that would read as 0.
func formatDifference(value report.Value, decimals int) string {
	d := value.Difference
	// A loss too small to show would read as -0.00.
	if !d.Significant && math.Abs(d.Mean) < 0.5*math.Pow10(-decimalsFor(value.Mean, decimals)) {
		d.Mean = 0
	}
	switch {
	case d.Count == 0:
		return "-"
	case d.Significant:
		return formatWith("%+.*f", d.Estimate, max(decimalsFor(value.Mean, decimals), decimalsFor(d.Mean, decimals)-1))
	case d.Count == 1:
		return formatWith("%+.*f", d.Estimate, decimalsFor(value.Mean, decimals))
	}
	return formatWith("%+.*f", d.Estimate, decimalsFor(value.Mean, decimals)) + " ~"
}
