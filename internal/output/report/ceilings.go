package report

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/ndnemu/ndnemu/internal/output/figure"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

func init() { register(section{25, "Ceilings", ceilingTable}) }

// ceiling is a hit ratio to set beside those of the policies.
type ceiling struct {
	metric
	style figure.Style
}

var ceilings = []ceiling{
	newCeiling("Endless caches", figure.Bound, func(c *results.Ceilings) *float64 { return c.Endless }),
	newCeiling("Most popular contents", figure.Reference, func(c *results.Ceilings) *float64 { return c.Static }),
}

func newCeiling(title string, style figure.Style, field func(*results.Ceilings) *float64) ceiling {
	shown := &metrics.Metric{Title: title, Unit: metrics.Percent, Decimals: 2}
	return ceiling{metric{shown, func(r *results.Run) float64 {
		if r.Ceilings == nil || field(r.Ceilings) == nil {
			return math.NaN()
		}
		return shown.InUnit(*field(r.Ceilings))
	}}, style}
}

// sharedBy reports whether some points have the ceiling, and the same one. Under closed clients it differs a
// little, since some policies get through more requests.
func (c ceiling) sharedBy(points []*point) bool {
	const unnoticed = 0.5 // points of hit rate
	first := c.estimate(points[0]).Mean
	return !slices.ContainsFunc(points, func(p *point) bool { return !(math.Abs(c.estimate(p).Mean-first) <= unnoticed) })
}

func ceilingTable(s *study, out *part) error {
	var reasons []string
	known := false
	for _, r := range s.runs() {
		if c := r.Ceilings; c != nil {
			if known = known || c.Endless != nil; c.LeftOut != "" && !slices.Contains(reasons, c.LeftOut) {
				reasons = append(reasons, c.LeftOut)
			}
		}
	}
	if known {
		out.table(s.ceilingRows())
		out.note("These hit rates come from the runs' own requests, as if one copy anywhere served all clients. Endless caches miss only the first request for each name. " +
			"Most popular contents fills all the capacity beforehand with one copy each of the most requested names; a policy can pass it where popularity changes with time, as in a trace.")
	}
	if len(reasons) > 0 {
		out.note("Ceilings are left out where " + strings.Join(reasons, ", and where ") + ".")
	}
	return nil
}

// ceilingRows has a row for each setting, or for each of its rivals where their ceilings differ.
func (s *study) ceilingRows() table {
	keys, hitRate := s.labelKeys(), declared(metrics.HitRatio)
	t := table{Labels: len(keys)}
	for _, key := range keys {
		t.Header = append(t.Header, shortKey(key, keys))
	}
	t.Header = append(t.Header, hitRate.Label())
	for _, c := range ceilings {
		t.Header = append(t.Header, c.Label())
	}
	var rows [][]cell
	for _, setting := range s.settings {
		shown := setting.points
		if len(shown) > 1 && ceilings[0].sharedBy(shown) && ceilings[1].sharedBy(shown) {
			t.Header[len(keys)] = "Highest hit rate (%)"
			shown = []*point{slices.MaxFunc(shown, func(a, b *point) int { return cmp.Compare(hitRate.estimate(a).Mean, hitRate.estimate(b).Mean) })}
		}
		for _, p := range shown {
			var row []cell
			for _, key := range keys {
				row = append(row, cell{Text: cmp.Or(p.values[key], "–")})
			}
			row = append(row, hitRate.cell(p))
			for _, c := range ceilings {
				if row = append(row, c.cell(p)); len(c.values(p)) == 0 {
					row[len(row)-1].Hint = "left out"
				}
			}
			rows = append(rows, row)
		}
	}
	if t.Groups = [][][]cell{rows[:min(len(rows), mostRows)]}; len(rows) > mostUnfolded {
		t.Summary = "The numbers"
	}
	return t
}

// ceilingLines are the reference lines of a plot of a metric against a key; none unless it is the hit rate. A line
// has a gap where the points at one place do not share a ceiling.
func ceilingLines(points []*point, key string, places map[string]float64, m metric) []figure.Series {
	if m.Metric != metrics.HitRatio {
		return nil
	}
	var lines []figure.Series
	for _, c := range ceilings {
		line, shown := figure.Series{Name: c.Title, Style: c.style}, false
		for _, together := range groupBy(points, []string{key}) {
			if x, placed := places[together[0].values[key]]; placed && c.sharedBy(together) {
				line.Points, shown = append(line.Points, figure.Point{X: x, Y: c.estimate(together[0]).Mean}), true
			} else if placed {
				line.Points = append(line.Points, figure.Point{X: x, Y: math.NaN()})
			}
		}
		if slices.SortStableFunc(line.Points, func(a, b figure.Point) int { return cmp.Compare(a.X, b.X) }); shown {
			lines = append(lines, line)
		}
	}
	return lines
}

// ceilingsOver are the reference lines over one group of bars.
func ceilingsOver(points []*point, m metric) []figure.Series {
	return ceilingLines(points, "", map[string]float64{"": 0}, m)
}

// withCeilings leaves only its legend of a ceiling that would press all policies into the lower half of the plot.
func withCeilings(policies, lines []figure.Series) []figure.Series {
	top := func(all ...figure.Series) (highest float64) {
		for _, series := range all {
			for _, p := range series.Points {
				if p.Y > highest { // which NaN is not
					highest = p.Y
				}
			}
		}
		return highest
	}
	for i, line := range lines {
		if best := top(policies...); best > 0 && top(line) > 2*best {
			lines[i].Name, lines[i].Points = line.Name+" (too high to show)", nil
		}
	}
	return append(policies, lines...)
}
