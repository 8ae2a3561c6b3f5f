package report

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/ndnemu/ndnemu/internal/output/figure"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

func init() { register(section{50, "Sweep", sweep}) }

var sweptMetrics = allDeclared(metrics.HitRatio, metrics.MeanDelay, metrics.MeanHops)

func sweep(s *study, out *part) error {
	const mostKeys = 4
	keys := slices.Concat(s.settingKeys, without(s.lineKeys, placementKey, evictionKey, folderKey))
	if len(keys) == 0 && len(s.points) > 1 {
		s.rivalBars(out)
	}
	for _, key := range keys[:min(len(keys), mostKeys)] {
		s.against(out, key)
	}
	if len(keys) > mostKeys {
		out.note("There is no plot against " + list(keys[mostKeys:], 10) + "; ndnemu report --only KEY=VALUE fixes other keys to make room.")
	}
	return nil
}

func (s *study) marginNote() string {
	if _, most := s.repeats(); most > 1 {
		return " Error bars are 95% confidence intervals over seeds."
	}
	return " One seed, so the noise is unknown."
}

func (m metric) at(x float64, p *point) figure.Point {
	estimate := m.estimate(p)
	return figure.Point{X: x, Y: estimate.Mean, Margin: estimate.Margin}
}

// rivalBars serves a study in which only the policy or the folder varies.
func (s *study) rivalBars(out *part) {
	var names []string
	for _, key := range s.lineKeys {
		names = append(names, shortKey(key, s.lineKeys))
	}
	var panels []figure.Panel
	for _, m := range sweptMetrics {
		bars := figure.Bars{X: figure.Axis{Names: []string{""}}, Y: figure.Axis{Label: m.Label()}}
		for _, p := range spread(s.points, mostLines) {
			bars.Series = append(bars.Series, figure.Series{Name: p.line, Style: p.style, Points: []figure.Point{m.at(0, p)}})
		}
		bars.Series = append(bars.Series, ceilingsOver(s.points, m)...)
		panels = append(panels, bars)
	}
	out.figure("sweep-"+strings.Join(names, "-"), "Results by "+list(names, 3)+"."+s.marginNote(), figure.Layout{PanelHeight: 115}.Draw(panels...))
}

// against plots the metrics against one key, in a row of panels for each choice of the other keys.
func (s *study) against(out *part, key string) {
	const mostPanelRows = 3
	x, places := sweptAxis(key, distinct(s.points, key))
	others := without(s.settingKeys, key)
	rows := groupBy(s.points, others)
	var panels []figure.Panel
	for _, row := range spread(rows, mostPanelRows) {
		for _, m := range sweptMetrics {
			series, title, y := s.sweptSeries(row, key, places, m), row[0].name(others), figure.Axis{Label: m.Label()}
			if len(x.Names) > 0 && len(x.Names)*len(series) <= 24 {
				panels = append(panels, figure.Bars{Title: title, X: x, Y: y, Series: series})
			} else {
				panels = append(panels, figure.Lines{Title: title, X: x, Y: y, Series: series, Dots: len(x.Names) > 0})
			}
		}
	}
	caption := "Results against " + key + "." + s.marginNote()
	if len(rows) > mostPanelRows {
		caption += fmt.Sprintf(" The rows are %d of the %d choices of %s.", mostPanelRows, len(rows), list(others, 5))
	}
	out.figure("sweep-"+key, caption, figure.Layout{Columns: len(sweptMetrics)}.Draw(panels...))
}

func (s *study) sweptSeries(points []*point, key string, places map[string]float64, m metric) []figure.Series {
	var all []figure.Series
	for _, line := range spread(groupBy(points, without(s.lineKeys, key)), mostLines) {
		series := figure.Series{Name: line[0].line, Style: line[0].style}
		if slices.Contains(s.lineKeys, key) {
			// Elsewhere the colours stand for this key's values, so its own line takes none of them.
			series.Name, series.Style = line[0].values[placementKey], figure.Style(len(s.styles))
		}
		for _, p := range line {
			if x, placed := places[p.values[key]]; placed {
				series.Points = append(series.Points, m.at(x, p))
			}
		}
		slices.SortStableFunc(series.Points, func(a, b figure.Point) int { return cmp.Compare(a.X, b.X) })
		all = append(all, series)
	}
	return append(all, ceilingLines(points, key, places, m)...)
}

// axisLabels gives the label of a swept key by how the key ends.
var axisLabels = map[string]string{
	".capacity": "Cache capacity (packets)", ".popularity.alpha": "Zipf exponent", ".contents": "Catalogue (contents)",
	".rate": "Requests of a client", ".bandwidth": "Bandwidth", ".queue": "Queue length (packets)", ".loss": "Loss rate", ".payload": "Payload",
}

var quantity = regexp.MustCompile(`^(-?[0-9.]+(?:e[-+]?[0-9]+)?) ?([a-zA-Zµ/%]*)$`)

// sweptAxis is numeric if all labels are numbers of one unit, and logarithmic if they grow by factors.
// A folder in which the key was not swept has no place on it.
func sweptAxis(key string, labels []string) (figure.Axis, map[string]float64) {
	labels = without(labels, "")
	if axis, places, numeric := budgetAxis(key, labels); numeric {
		return axis, places
	}
	axis, places, units := figure.Axis{Label: strings.TrimPrefix(key, "routers."), Whole: true}, map[string]float64{}, map[string]bool{}
	var numbers []float64
	for _, label := range labels {
		if match := quantity.FindStringSubmatch(label); match != nil && key != folderKey {
			if number, err := strconv.ParseFloat(match[1], 64); err == nil {
				places[label], units[match[2]], numbers = number, true, append(numbers, number)
				axis.Whole = axis.Whole && !strings.ContainsAny(match[1], ".e")
			}
		}
	}
	if len(numbers) < len(labels) || len(units) != 1 {
		axis.Names = labels
		for i, label := range labels {
			places[label] = float64(i)
		}
		return axis, places
	}
	for ending, label := range axisLabels {
		if strings.HasSuffix(key, ending) {
			axis.Label = label
		}
	}
	for unit := range units {
		if unit != "" {
			axis.Label += " (" + strings.Replace(unit, "/", "per ", 1) + ")"
		}
	}
	slices.Sort(numbers)
	axis.Log = growsByFactors(numbers)
	return axis, places
}

func growsByFactors(sorted []float64) bool {
	low, middle, high := sorted[0], sorted[(len(sorted)-1)/2], sorted[len(sorted)-1]
	return low > 0 && high >= 20*low && middle < high/4
}
