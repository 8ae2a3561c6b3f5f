package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ndnemu/ndnemu/internal/output/figure"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

func init() { register(section{58, "Router memory", routerMemory}) }

func routerMemory(s *study, out *part) error {
	compared := s.measured(allDeclared(metrics.RouterLatency, metrics.StoreDelay, metrics.LongestQueue, metrics.HighestLoad)...)
	if len(compared) == 0 {
		return nil
	}
	const caption = "Time that Interests spend in a router when it sends them on (latency) or answers them (store delay). A memory saturates at a load of 1."
	keys := slices.Concat(s.settingKeys, s.lineKeys)
	for _, key := range keys {
		if x, places := sweptAxis(key, distinct(s.points, key)); strings.HasSuffix(key, ".rate") && len(x.Names) == 0 {
			sweep := newRateSweep(s, key, without(keys, key), places)
			sweep.plot(out, caption+s.marginNote(), x, compared)
			sweep.saturation(out)
			s.tabulate(out, compared)
			return nil
		}
	}
	s.compare(out, "router-memory", caption, compared)
	return nil
}

// rateSweep has a line for each design: each choice of all keys but the rate.
type rateSweep struct {
	key    string
	places map[string]float64
	names  []string
	lines  [][]*point // by rising rate
}

func newRateSweep(s *study, key string, others []string, places map[string]float64) *rateSweep {
	r := &rateSweep{key: key, places: places}
	timed := slices.DeleteFunc(slices.Clone(s.points), func(p *point) bool { return p.runs[0].Memory == nil || p.values[key] == "" })
	for _, line := range spread(groupBy(timed, others), mostLines) {
		slices.SortStableFunc(line, func(a, b *point) int { return cmp.Compare(r.rate(a), r.rate(b)) })
		r.names, r.lines = append(r.names, cmp.Or(strings.TrimPrefix(line[0].name(others), "memory "), "all runs")), append(r.lines, line)
	}
	return r
}

func (r *rateSweep) rate(p *point) float64 { return r.places[p.values[r.key]] }

func (r *rateSweep) plot(out *part, caption string, x figure.Axis, compared []metric) {
	var panels []figure.Panel
	for _, m := range compared {
		linear := m.Metric == metrics.HighestLoad
		panel := figure.Lines{X: x, Y: figure.Axis{Label: m.Label(), Log: !linear, Zero: linear}}
		for i, line := range r.lines {
			series := figure.Series{Name: r.names[i], Style: figure.Style(i)}
			for _, p := range line {
				series.Points = append(series.Points, m.at(r.rate(p), p))
			}
			panel.Series = append(panel.Series, series)
		}
		panels = append(panels, panel)
	}
	out.figure("router-memory", caption, figure.Layout{Columns: 2, PanelHeight: 150}.Draw(panels...))
}

func (r *rateSweep) saturation(out *part) {
	t := table{Labels: 3, Header: []string{"Design", "Judged at", "Busiest memory", "Saturates at " + r.key}, Groups: [][][]cell{nil}}
	for i, line := range r.lines {
		row := textCells(r.names[i], "–", "–", "no estimate")
		for _, p := range line {
			var repeats results.Point
			for _, run := range p.runs {
				repeats = append(repeats, *run.Run)
			}
			if !repeats.Unsaturated() {
				continue
			}
			full := metric{&metrics.Metric{Title: "Saturating rate"}, func(run *results.Run) float64 { return r.rate(p) / run.Value(metrics.HighestLoad) }}
			row = append(textCells(r.names[i], p.values[r.key], busiest(p)), full.cell(p))
		}
		t.Groups[0] = append(t.Groups[0], row)
	}
	out.table(t)
	out.note("Each estimate is the highest swept rate at which the load is below 0.9, over that load.")
}

func busiest(p *point) string {
	var names []string
	for _, r := range p.runs {
		names = append(names, r.Memory.BusiestMemory+" of "+r.Memory.BusiestRouter)
	}
	slices.Sort(names)
	return list(slices.Compact(names), 3)
}
