package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

func init() { register(section{10, "Comparison", comparison}) }

// A table has at most so many rows, and any but the first is folded away if it is long.
const mostRows, mostUnfolded = 1000, 16

func comparison(s *study, out *part) error {
	columns := s.comparedMetrics()
	keys := s.labelKeys()
	t := table{Labels: len(keys), Header: header(keys, columns)}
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
	out.note(s.baselineNote())
	return nil
}

func header(keys []string, columns []metric) []string {
	var titles []string
	for _, key := range keys {
		titles = append(titles, shortKey(key, keys))
	}
	for _, m := range columns {
		titles = append(titles, m.Label())
	}
	return titles
}

func (s *study) comparedMetrics() []metric {
	var headlines, others []*metrics.Metric
	for _, m := range results.Columns(s.summaries(), func(m *metrics.Metric) metrics.Shown { return m.Report }) {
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
			if c.Best = best[p]; c.Best && len(best) > 1 {
				c.Hint = "tied for best"
			} else if c.Best {
				c.Hint = "best beyond noise"
			}
			m.addDifference(&c, p)
			rows[i] = append(rows[i], c)
		}
	}
	return rows
}

// addDifference gives a cell its second line.
func (m metric) addDifference(c *cell, p *point) {
	d := m.difference(p, p.baseline)
	if !p.differs() || d.Count == 0 || m.Better == metrics.Neither {
		return
	}
	decimals := decimalsFor(max(math.Abs(d.Mean), d.Margin), m.Decimals)
	if c.Difference = "+" + fixed(d.Mean, decimals); d.Mean < 0 {
		c.Difference = "−" + fixed(-d.Mean, decimals)
	}
	if size := fixed(math.Abs(d.Mean), decimals); size == fixed(0, decimals) {
		c.Difference = size
	}
	if d.Count > 1 {
		c.Difference += " ± " + fixed(d.Margin, decimals)
	}
	if m.improves(d) {
		c.Verdict = "better"
	} else if d.Significant {
		c.Verdict = "worse"
	}
}

func (s *study) baselineNote() string {
	if !s.hasDifferences() {
		return ""
	}
	text := "Under a value is its difference from " + s.baselineName()
	if _, most := s.repeats(); most > 1 {
		text += ", taken seed by seed, which can be clear although the rows' own intervals overlap. It is bold where it is beyond noise: blue if better, red if worse"
	}
	return text + "." + s.pairingNote() + " Choose another with --baseline."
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
		text += " ★ marks the best value of a group of rows, and all that tie with it within noise."
	}
	return text
}
