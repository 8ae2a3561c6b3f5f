package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/ndnemu/ndnemu/internal/output/figure"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

func init() { register(section{27, "By client group", byGroup}) }

// groups names the first client groups, unless every run has only one, and counts the rest.
func (s *study) groups() (shown []string, more int) {
	const mostGroups = metrics.FollowedGroups
	var names []string
	known, several := map[string]bool{}, false
	for _, p := range s.points {
		several = several || len(p.runs[0].Groups) > 1
		for _, g := range p.runs[0].Groups {
			if !known[g.Name] {
				names, known[g.Name] = append(names, g.Name), true
			}
		}
	}
	if !several {
		return nil, 0
	}
	return names[:min(len(names), mostGroups)], max(0, len(names)-mostGroups)
}

// ofGroup reads metrics from one client group, or with "" from the whole run.
func ofGroup(name string, rows []*metrics.Metric) []metric {
	all := allDeclared(rows...)
	if name == "" {
		return all
	}
	for i, m := range rows {
		all[i].of = func(r *results.Run) float64 {
			if index := slices.IndexFunc(r.Groups, func(g results.Group) bool { return g.Name == name }); index >= 0 {
				return r.OfGroup(&r.Groups[index]).Value(m)
			}
			return math.NaN()
		}
	}
	return all
}

func byGroup(s *study, out *part) error {
	names, more := s.groups()
	if len(names) == 0 {
		return nil
	}
	columns := []*metrics.Metric{metrics.Requests}
	for _, m := range s.comparedMetrics() {
		if m.ByGroup {
			columns = append(columns, m.Metric)
		}
	}
	plotted := slices.Clone(sweptMetrics)
	if slices.ContainsFunc(s.runs(), run.goodputMatters) {
		plotted = append(plotted, allDeclared(metrics.Goodput)...)
		if !slices.Contains(columns, metrics.Goodput) {
			columns = append(columns, metrics.Goodput)
		}
	}
	if slices.ContainsFunc(s.runs(), func(r run) bool { return r.Value(metrics.NacksAtClients) > 0 }) {
		columns = append(columns, metrics.NacksAtClients)
	}
	keys := s.labelKeys()
	t := table{Labels: 1 + len(keys), Header: append([]string{"group"}, header(keys, allDeclared(columns...))...)}
	if len(names)*len(s.points) > mostUnfolded {
		t.Summary = "The numbers"
	}
	room := mostRows
	for _, setting := range s.settings {
		for _, name := range names {
			if room <= 0 {
				break
			}
			rows := comparisonRows(setting.points, keys, ofGroup(name, columns))
			for i := range rows {
				rows[i] = append(textCells(name), rows[i]...)
			}
			t.Groups, room = append(t.Groups, rows[:min(room, len(rows))]), room-len(rows)
		}
	}
	out.table(t)
	if more > 0 || len(names)*len(s.points) > mostRows {
		out.note(fmt.Sprintf("The table has at most %d groups and %d rows; groups.csv has all.", len(names), mostRows))
	}
	var panels []figure.Panel
	for _, setting := range s.shown() {
		for _, m := range plotted {
			panels = append(panels, groupBars(setting, names, m.Metric))
		}
	}
	out.figure("groups", "Results of each client group."+s.marginNote(), figure.Layout{Columns: len(plotted)}.Draw(panels...))
	return nil
}

func groupBars(shown *setting, names []string, m *metrics.Metric) figure.Panel {
	bars := figure.Bars{Title: shown.name, X: figure.Axis{Label: "Client group", Names: names}, Y: figure.Axis{Label: m.Label()}}
	for _, p := range shown.points {
		series := figure.Series{Name: p.line, Style: p.style}
		for i, name := range names {
			series.Points = append(series.Points, ofGroup(name, []*metrics.Metric{m})[0].at(float64(i), p))
		}
		bars.Series = append(bars.Series, series)
	}
	return bars
}
