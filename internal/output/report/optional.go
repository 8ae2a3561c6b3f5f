package report

import (
	"math"
	"slices"

	"github.com/ndnemu/ndnemu/internal/output/figure"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

// ofPart reads a number from a part of the summary that only some runs have.
func ofPart[T any](part func(*results.Run) *T, value func(*T) float64) func(*results.Run) float64 {
	return func(r *results.Run) float64 {
		if own := part(r); own != nil {
			return value(own)
		}
		return math.NaN()
	}
}

// measured keeps the metrics that are above 0 in some run.
func (s *study) measured(compared ...metric) []metric {
	return slices.DeleteFunc(compared, func(m metric) bool {
		return !slices.ContainsFunc(s.runs(), func(r run) bool { return m.of(r.Run) > 0 })
	})
}

// compare adds a table like the main comparison, and a figure with a panel for each metric.
func (s *study) compare(out *part, name, caption string, compared []metric) {
	s.tabulate(out, compared)
	if len(s.points) == 1 {
		return
	}
	var panels []figure.Panel
	for _, m := range compared {
		panels = append(panels, s.panelOf(m))
	}
	columns := min(len(panels), 3)
	if len(panels) == 4 {
		columns = 2
	}
	out.figure(name, caption+s.marginNote(), figure.Layout{Columns: columns, PanelHeight: 130}.Draw(panels...))
}

func (s *study) tabulate(out *part, compared []metric) {
	keys := s.labelKeys()
	t := table{Labels: len(keys), Header: header(keys, compared)}
	if len(s.points) > mostUnfolded {
		t.Summary = "The numbers"
	}
	for _, setting := range s.settings[:min(len(s.settings), mostRows/mostLines)] {
		t.Groups = append(t.Groups, comparisonRows(spread(setting.points, mostLines), keys, compared))
	}
	out.table(t)
}

// panelOf has lines against the one swept number if there is one, and else bars for the shown settings.
func (s *study) panelOf(m metric) figure.Panel {
	y := figure.Axis{Label: m.Label(), Zero: true}
	if len(s.settingKeys) == 1 {
		key := s.settingKeys[0]
		if x, places := sweptAxis(key, distinct(s.points, key)); len(x.Names) == 0 {
			return figure.Lines{X: x, Y: y, Series: s.sweptSeries(s.points, key, places, m)}
		}
	}
	bars := figure.Bars{Y: y}
	for group, setting := range s.shown() {
		bars.X.Names = append(bars.X.Names, setting.name)
		for _, p := range setting.points {
			i := slices.IndexFunc(bars.Series, func(series figure.Series) bool { return series.Name == p.line })
			if i < 0 {
				i, bars.Series = len(bars.Series), append(bars.Series, figure.Series{Name: p.line, Style: p.style})
			}
			bars.Series[i].Points = append(bars.Series[i].Points, m.at(float64(group), p))
		}
	}
	return bars
}
