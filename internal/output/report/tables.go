package report

import (
	"bytes"
	"encoding/csv"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

// csvFile is a table that is written beside the page.
type csvFile struct {
	Name string
	text []byte
}

// csvFiles gives comparison.csv, and for several folders their merged tables, whose names start with a prefix.
func (s *study) csvFiles(prefix string) ([]csvFile, error) {
	var compared, summary, groups bytes.Buffer
	if err := csv.NewWriter(&compared).WriteAll(s.comparisonRecords()); err != nil || len(s.folders) == 1 {
		return []csvFile{{results.ComparisonTable, compared.Bytes()}}, err
	}
	var merged results.Listing
	for _, r := range s.runs() {
		merged.Runs, merged.Folders = append(merged.Runs, *r.Run), append(merged.Folders, r.folder.name)
	}
	err := errors.Join(merged.WriteSummaryCSV(&summary), merged.WriteGroupsCSV(&groups))
	return []csvFile{{results.ComparisonTable, compared.Bytes()}, {prefix + "summary.csv", summary.Bytes()}, {prefix + "groups.csv", groups.Bytes()}}, err
}

// comparisonRecords has a row for each point and metric. Values are in the units of summary.csv.
func (s *study) comparisonRecords() [][]string {
	keys := slices.Clone(s.swept)
	for _, key := range slices.Backward(s.labelKeys()) {
		if !slices.Contains(keys, key) {
			keys = slices.Insert(keys, 0, key)
		}
	}
	var header []string
	for _, key := range keys {
		header = append(header, results.QuoteText(results.SweptColumn(key)))
	}
	records := [][]string{append(header, strings.Fields("baseline metric difference interval significant mean baseline_mean seeds method best")...)}
	compared := s.storedMetrics()
	values := make([][]Value, len(compared))
	for i, m := range compared {
		values[i] = s.valuesOf(m)
	}
	for row, p := range s.points {
		var labels []string
		for _, key := range keys {
			labels = append(labels, results.QuoteText(p.fullLabel(key)))
		}
		labels = append(labels, results.QuoteText(s.baseline.name()))
		for i, m := range compared {
			records = append(records, slices.Concat(labels, m.record(p, values[i][row])))
		}
	}
	return records
}

// storedMetrics are those that a table shows or that have a better direction, unless no run has them above 0.
func (s *study) storedMetrics() []metric {
	var all []metric
	for _, m := range results.Columns(s.summaries(), func(m *metrics.Metric) metrics.Shown {
		switch {
		case m.Terminal == metrics.Always || m.Report == metrics.Always:
			return metrics.Always
		case m.Terminal != metrics.Never || m.Report != metrics.Never || m.Better != metrics.Neither:
			return metrics.UnlessZero
		}
		return metrics.Never
	}) {
		all = append(all, metric{m, func(r *results.Run) float64 { return r.Stored(m) }})
	}
	return all
}

func (m metric) record(p *point, v Value) []string {
	d, difference, interval, baselineMean, method := v.Difference, math.NaN(), math.NaN(), math.NaN(), ""
	if d.Count > 0 {
		difference, method = d.Mean, "unpaired"
	}
	if d.Count > 1 {
		interval = d.Margin
	}
	if d.Paired {
		method = "paired"
	}
	if p.baseline != nil {
		baselineMean = m.estimate(p.baseline).Mean
	}
	number := results.FormatNumber
	return []string{m.Name, number(difference), number(interval), strconv.FormatBool(d.Significant),
		number(v.Mean), number(baselineMean), strconv.Itoa(d.Count), method, strconv.FormatBool(v.Best)}
}
