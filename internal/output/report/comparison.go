package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

func init() { register(section{10, "Comparison", comparison}) }

const mostRows = 1000

func comparison(s *study, out *part) error {
	columns := s.comparedMetrics()
	keys := s.labelKeys()
	t := table{Labels: len(keys)}
	for _, key := range keys {
		t.Header = append(t.Header, shortKey(key, keys))
	}
	for _, m := range columns {
		t.Header = append(t.Header, m.Label())
	}
	room := mostRows
	for _, setting := range s.settings {
		if rows := comparisonRows(setting.points, keys, columns); room > 0 {
			t.Groups = append(t.Groups, rows[:min(room, len(rows))])
			room -= len(rows)
		}
	}
	out.table(t)
	if len(s.points) > mostRows {
		out.note(fmt.Sprintf("These are the first %d of %d rows; summary.csv has every run.", mostRows, len(s.points)))
	}
	out.note(s.noiseNote())
	return nil
}

func (s *study) comparedMetrics() []metric {
	var runs []results.Run
	for _, r := range s.runs() {
		runs = append(runs, *r.Run)
	}
	var headlines, others []*metrics.Metric
	for _, m := range results.Columns(runs, func(m *metrics.Metric) metrics.Shown { return m.Report }) {
		if m.Headline {
			headlines = append(headlines, m)
		} else {
			others = append(others, m)
		}
	}
	return allDeclared(append(headlines, others...)...)
}

// labelKeys are the columns that name a row.
func (s *study) labelKeys() []string {
	keys := slices.Concat(s.settingKeys, s.lineKeys)
	if len(keys) == 0 {
		keys = []string{placementKey, evictionKey}
	}
	if len(s.folders) > 1 && !slices.Contains(keys, folderKey) {
		keys = append([]string{folderKey}, keys...)
	}
	return keys
}

func comparisonRows(rivals []*point, keys []string, columns []metric) [][]cell {
	rows := make([][]cell, len(rivals))
	for i, p := range rivals {
		for _, key := range keys {
			rows[i] = append(rows[i], cell{Text: cmp.Or(p.values[key], "–")})
		}
	}
	for _, m := range columns {
		best := m.best(rivals)
		for i, p := range rivals {
			c := m.cell(p)
			if p == best.winner {
				decimals := decimalsFor(best.by.Mean, max(1, m.Decimals))
				c.Best, c.Hint = true, fmt.Sprintf("ahead of %s by %s ± %s", best.runnerUp.line, fixed(best.by.Mean, decimals), fixed(best.by.Margin, decimals))
			}
			rows[i] = append(rows[i], c)
		}
	}
	return rows
}

func (m metric) cell(p *point) cell {
	estimate := m.estimate(p)
	if estimate.Count == 0 {
		return cell{Text: "–", Hint: "no request to measure"}
	}
	decimals := decimalsFor(estimate.Mean, m.Decimals)
	c := cell{Text: fixed(estimate.Mean, decimals)}
	if estimate.Count > 1 {
		c.Margin = fixed(estimate.Margin, decimals)
	}
	return c
}

func (s *study) noiseNote() string {
	least, most := s.repeats()
	if most == 1 {
		if len(s.points) == 1 {
			return "With one seed the noise is unknown. Set repeats to 3 or more for confidence intervals."
		}
		return "With one seed the noise is unknown, so no value is marked as best. Set repeats to 3 or more for confidence intervals."
	}
	text := fmt.Sprintf("Means of %d seeds ± 95%% confidence interval.", most)
	if least < most {
		text = fmt.Sprintf("Means of %d to %d seeds ± 95%% confidence interval.", least, most)
	}
	if least == 1 {
		text += " Where a row has one seed the noise is unknown, and its group has no mark."
	}
	if len(s.settings) < len(s.points) {
		text += " ★ marks a value that beats every other row of its group beyond noise; differences within noise are not marked." +
			" Rows are compared seed by seed where they share seeds, so a lead can be clear although the intervals overlap."
	}
	return text
}
