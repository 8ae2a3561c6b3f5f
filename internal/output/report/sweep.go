package report

import (
	"cmp"
	"fmt"
	"math"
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
	keys := s.sweptKeys()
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

// sweptKeys are those that can be the horizontal axis. Policies are always lines.
func (s *study) sweptKeys() []string {
	return slices.Concat(s.settingKeys, slices.DeleteFunc(without(s.lineKeys, placementKey, evictionKey, folderKey), s.choosesPolicy))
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

// lineNames are the short forms of the keys of the lines.
func (s *study) lineNames() []string {
	var names []string
	for _, key := range s.lineKeys {
		names = append(names, shortKey(key, s.lineKeys))
	}
	return names
}

// rivalBars serves a study in which only the policy or the folder varies.
func (s *study) rivalBars(out *part) {
	names := s.lineNames()
	var panels []figure.Panel
	for _, m := range sweptMetrics {
		panels = append(panels, metricBars(s.points, m))
	}
	out.figure("sweep-"+strings.Join(names, "-"), "Results by "+list(names, 3)+"."+s.marginNote(), figure.Layout{PanelHeight: 115}.Draw(panels...))
}

// reading gives what is plotted for a point at some place.
type reading func(x float64, p *point) figure.Point

func rivalPanel(title string, y figure.Axis, rivals []*point, at reading) figure.Bars {
	bars := figure.Bars{Title: title, X: figure.Axis{Names: []string{""}}, Y: y}
	for _, p := range spread(rivals, mostLines) {
		bars.Series = append(bars.Series, figure.Series{Name: p.line, Style: p.style, Points: []figure.Point{at(0, p)}})
	}
	return bars
}

func metricBars(rivals []*point, m metric) figure.Bars {
	bars := rivalPanel("", figure.Axis{Label: m.Label()}, rivals, m.at)
	bars.Series = withCeilings(bars.Series, ceilingsOver(rivals, m))
	return bars
}

const mostPanelRows = 3

// against plots the metrics against one key, in a row of panels for each choice of the other keys.
func (s *study) against(out *part, key string) {
	others := without(s.settingKeys, key)
	rows := groupBy(s.points, others)
	var panels []figure.Panel
	for _, row := range spread(rows, mostPanelRows) {
		for _, m := range sweptMetrics {
			panels = append(panels, s.sweptPanel(row, key, row[0].name(others), m))
		}
	}
	caption := "Results against " + key + "." + s.marginNote()
	if len(rows) > mostPanelRows {
		caption += fmt.Sprintf(" The rows are %d of the %d choices of %s.", mostPanelRows, len(rows), list(others, 5))
	}
	out.figure("sweep-"+key, caption, figure.Layout{Columns: len(sweptMetrics)}.Draw(panels...))
}

func (s *study) axisOf(key string) (figure.Axis, map[string]float64) {
	return sweptAxis(key, distinct(s.points, key))
}

// sweptPanel plots one metric of some points against a key.
func (s *study) sweptPanel(points []*point, key, title string, m metric) figure.Panel {
	x, places := s.axisOf(key)
	return panelAlong(title, x, figure.Axis{Label: m.Label()}, s.sweptSeries(points, key, places, m))
}

// panelAlong has lines over numbers, and over names bars while they fit.
func panelAlong(title string, x, y figure.Axis, series []figure.Series) figure.Panel {
	if len(x.Names) > 0 && len(x.Names)*len(series) <= 24 {
		return figure.Bars{Title: title, X: x, Y: y, Series: series}
	}
	low, high := math.Inf(1), 0.0
	for _, s := range series {
		for _, p := range s.Points {
			if x.Ticks = append(x.Ticks, p.X); !math.IsNaN(p.Y) {
				low, high = min(low, p.Y), max(high, p.Y)
			}
		}
	}
	// An axis that stops just short of 0 would misstate the ratios between lines to save little room.
	y.Zero = low < high/3
	return figure.Lines{Title: title, X: x, Y: y, Series: series, Dots: len(x.Names) > 0}
}

func (s *study) sweptSeries(points []*point, key string, places map[string]float64, m metric) []figure.Series {
	return withCeilings(s.seriesAlong(points, key, places, m.at), ceilingLines(points, key, places, m))
}

func (s *study) seriesAlong(points []*point, key string, places map[string]float64, at reading) []figure.Series {
	var all []figure.Series
	for _, line := range spread(groupBy(points, without(s.lineKeys, key)), mostLines) {
		series := figure.Series{Name: line[0].line, Style: line[0].style}
		if slices.Contains(s.lineKeys, key) {
			// Elsewhere the colours stand for this key's values, so its own line takes none of them.
			series.Name, series.Style = line[0].values[placementKey], figure.Style(len(s.styles))
		}
		for _, p := range line {
			if x, placed := places[p.values[key]]; placed {
				series.Points = append(series.Points, at(x, p))
			}
		}
		slices.SortStableFunc(series.Points, func(a, b figure.Point) int { return cmp.Compare(a.X, b.X) })
		all = append(all, series)
	}
	return all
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
		if axis.Names = labels; key == "topology.file" || key == "topology" {
			axis.Label = "Topology"
		} else if namesFile(key) {
			axis.Label = "Trace"
		}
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
