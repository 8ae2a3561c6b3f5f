package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ndnemu/ndnemu/internal/output/figure"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

const groupSamples = "group_timeseries.csv"

// groupPeriods gives the course of each client group that the runs have followed, by its name.
func (p *point) groupPeriods() (map[string]*periods, error) {
	byName := map[string]*periods{}
	for _, r := range p.runs {
		if !r.has(groupSamples) {
			continue
		}
		var start, end float64
		err := r.scan(groupSamples, sampleColumns+"name", func(row *results.Row) {
			if time := row.Number(0); time != end {
				start, end = end, time
			}
			if byName[row.Text(7)] == nil {
				byName[strings.Clone(row.Text(7))] = p.newPeriods()
			}
			byName[row.Text(7)].add(start, row)
		})
		if err != nil {
			return nil, err
		}
	}
	return byName, nil
}

// comesOrGoes reports whether a group is silent at the start or at the end.
func (ps *periods) comesOrGoes() bool {
	all := ps.inOrder()
	return all[0].hits.whole == 0 || all[len(all)-1].hits.whole == 0
}

// groupsOverTime has a panel for each setting and group, unless all groups are steady.
func (s *study) groupsOverTime(out *part, t timePlots) error {
	const mostPanels = 12
	names, more := s.groups()
	if len(names) == 0 {
		return nil
	}
	settings := s.shown()[:min(len(s.shown()), max(1, mostPanels/len(names)))]
	sums, changing := map[*point]map[string]*periods{}, goodputCourse.mattersIn(s)
	for _, setting := range settings {
		for _, p := range setting.points {
			var err error
			if sums[p], err = p.groupPeriods(); err != nil {
				return err
			}
			changing = changing || p.runs[0].has("events.csv")
			for _, own := range sums[p] {
				changing = changing || own.comesOrGoes()
			}
		}
	}
	note, layout := " A panel for each client group.", figure.Layout{PanelHeight: 125}
	if more > 0 || len(settings) < len(s.shown()) {
		note = fmt.Sprintf(" A panel for each of the first %d client groups, in %s.", len(names), plural(int64(len(settings)), "setting"))
	}
	if len(names) <= 4 {
		layout.Columns = len(names)
	}
	for _, c := range []course{hitCourse, failureCourse, goodputCourse} {
		if !changing || !c.mattersIn(s) {
			continue
		}
		if panels := t.groupPanels(c, settings, names, sums); panels != nil {
			out.figure(c.name+"-by-group-over-time", c.caption+note+t.note, layout.Draw(panels...))
		}
	}
	return nil
}

// groupPanels puts all on the same axes. It gives nil if all values are 0, or the folder has none.
func (t timePlots) groupPanels(c course, settings []*setting, names []string, sums map[*point]map[string]*periods) []figure.Panel {
	var lines []figure.Lines
	var end, top float64
	for _, setting := range settings {
		for _, name := range names {
			panel := t.model
			panel.Title = strings.TrimPrefix(setting.name+": group "+name, ": ")
			for _, p := range setting.points {
				if own := sums[p][name]; own != nil {
					curve := own.curve(c.of)
					panel.Series = append(panel.Series, figure.Series{Name: p.line, Style: p.style, Points: curve})
					end, top = max(end, p.end()), slices.Max(append(curves{p: curve}.span(yOf, false), top))
				}
			}
			lines = append(lines, panel)
		}
	}
	if top == 0 {
		return nil
	}
	var panels []figure.Panel
	for i, panel := range lines {
		panel.Y = c.axis
		panel.X.Include, panel.Y.Include = []float64{end}, []float64{top}
		panels = append(panels, t.marks[settings[i/len(names)].name].on(panel))
	}
	return panels
}
