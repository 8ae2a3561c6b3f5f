package report

import (
	"math"
	"slices"
	"strings"

	"github.com/ndnemu/ndnemu/internal/output/figure"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

func init() {
	register(section{22, "Difference from the baseline", differences})
	register(section{90, "Figures for a paper", singles})
}

// view is some points along one axis: a swept key, or without one the lines side by side.
type view struct {
	key, title string
	points     []*point
}

// views lays the study out against each of its first keys, for some choices of the other keys. Keys that are
// numbers come first, since they make the better axis.
func (s *study) views(mostKeys int) []view {
	keys := s.sweptKeys()
	if len(keys) == 0 && len(s.points) > 1 {
		return []view{{points: s.points}}
	}
	named := func(key string) int {
		x, _ := s.axisOf(key)
		return min(1, len(x.Names))
	}
	slices.SortStableFunc(keys, func(a, b string) int { return named(a) - named(b) })
	var views []view
	for _, key := range keys[:min(len(keys), mostKeys)] {
		others := without(s.settingKeys, key)
		for _, row := range spread(groupBy(s.points, others), mostPanelRows) {
			views = append(views, view{key, row[0].name(others), row})
		}
	}
	return views
}

// fileName is as in sweep-routers.capacity-hit_ratio, before it is made safe.
func (s *study) fileName(kind string, v view, m metric) string {
	axis := v.key
	if axis == "" {
		axis = strings.Join(s.lineNames(), "-")
	}
	return strings.Join([]string{kind, axis, m.Name, v.title}, "-")
}

func (s *study) panel(v view, m metric) figure.Panel {
	if v.key == "" {
		return metricBars(v.points, m)
	}
	return s.sweptPanel(v.points, v.key, v.title, m)
}

// differencePanel plots each point's difference from its baseline. A line that is all baseline is the axis's zero.
func (s *study) differencePanel(v view, m metric) figure.Panel {
	title, y := strings.TrimSuffix("Difference from "+s.baseline.name()+", "+v.title, ", "), figure.Axis{Label: m.Label(), Signed: true}
	if m.Unit == metrics.Percent {
		y.Label = m.Title + " (percentage points)"
	}
	at := func(x float64, p *point) figure.Point {
		d := m.difference(p, p.baseline)
		if d.Count == 0 {
			d.Mean = math.NaN()
		}
		return figure.Point{X: x, Y: d.Mean, Margin: d.Margin}
	}
	var points []*point
	for _, line := range groupBy(v.points, without(s.lineKeys, v.key)) {
		if slices.ContainsFunc(line, (*point).differs) {
			points = append(points, line...)
		}
	}
	if v.key == "" {
		return rivalPanel(title, y, points, at)
	}
	x, places := s.axisOf(v.key)
	return panelAlong(title, x, y, s.seriesAlong(points, v.key, places, at))
}

// differenceViews are those of the first key in which something differs from its baseline.
func (s *study) differenceViews() []view {
	return slices.DeleteFunc(s.views(1), func(v view) bool { return !slices.ContainsFunc(v.points, (*point).differs) })
}

func (s *study) differenceNote() string {
	if _, most := s.repeats(); most == 1 {
		return s.marginNote()
	}
	return " Error bars are 95% confidence intervals of the difference, taken seed by seed." + s.pairingNote()
}

func differences(s *study, out *part) error {
	var panels []figure.Panel
	for _, v := range s.differenceViews() {
		for _, m := range sweptMetrics {
			panels = append(panels, s.differencePanel(v, m))
		}
	}
	if len(panels) > 0 {
		out.figure("difference", "Difference from "+s.baselineName()+"."+s.differenceNote(), figure.Layout{Columns: len(sweptMetrics)}.Draw(panels...))
	}
	return nil
}

// singles draws each metric of the comparison on its own, one column wide.
func singles(s *study, out *part) error {
	const mostKeys = 2
	compared := s.comparedMetrics()
	for _, v := range s.views(mostKeys) {
		for _, m := range compared {
			out.figure(s.fileName("sweep", v, m), m.Title+v.describe()+"."+s.marginNote(), figure.New(s.panel(v, m)))
		}
	}
	for _, v := range s.differenceViews() {
		for _, m := range compared {
			if m.Better != metrics.Neither {
				out.figure(s.fileName("difference", v, m), m.Title+v.describe()+", as the difference from "+s.baselineName()+"."+s.differenceNote(),
					figure.New(s.differencePanel(v, m)))
			}
		}
	}
	return nil
}

func (v view) describe() string {
	var text string
	if v.key != "" {
		text = " against " + v.key
	}
	if v.title != "" {
		text += ", at " + v.title
	}
	return text
}
