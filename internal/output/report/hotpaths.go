package report

import (
	"fmt"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/internal/output/figure"
	"github.com/ndnemu/ndnemu/internal/output/hotpaths"
)

func init() { register(section{150, "Hot paths", hotPaths}) }

// profiled is the CPU time of one line's runs in one folder.
type profiled struct {
	hotpaths.Group
	style figure.Style
}

func hotPaths(s *study, out *part) error {
	var groups []profiled
	for _, f := range s.folders {
		groups = append(groups, s.readProfiles(f, out)...)
	}
	if len(groups) == 0 {
		return nil
	}
	const fewSamples = 100
	if i := slices.IndexFunc(groups, func(g profiled) bool { return g.Samples < fewSamples }); i >= 0 {
		out.warn("The profile is thin", "%s has %s, so its shares may be off by %.0f points. Run for longer.",
			groups[i].Name, plural(groups[i].Samples, "sample"), 100*groups[i].Margin())
	}
	groups = spread(groups, mostLines)
	shares := table{Labels: 1, Header: []string{"CPU time (%)"}, Groups: [][][]cell{nil}}
	bars := figure.Bars{Y: figure.Axis{Label: "CPU time (%)"}}
	for _, part := range hotpaths.Parts {
		bars.X.Names = append(bars.X.Names, string(part))
	}
	shares.Header = append(append(shares.Header, bars.X.Names...), "Total (s)", "Margin")
	for _, g := range groups {
		row, series := textCells(g.Name), figure.Series{Name: g.Name, Style: g.style}
		for i, part := range hotpaths.Parts {
			row = append(row, cell{Text: fixed(100*g.Shares[part], 1)})
			series.Points = append(series.Points, figure.Point{X: float64(i), Y: 100 * g.Shares[part]})
		}
		row = append(row, textCells(fixed(g.CPU.Seconds(), 2), "± "+fixed(100*g.Margin(), 1))...)
		shares.Groups[0], bars.Series = append(shares.Groups[0], row), append(bars.Series, series)
	}
	out.table(shares)
	out.figure("cpu-shares", "Where the emulator spent its CPU time, on all nodes together. This measures the program, not the emulated routers.",
		figure.Layout{Width: figure.PageWidth, PanelHeight: 140}.Draw(bars))
	for _, g := range groups {
		out.table(g.hottest())
	}
	return nil
}

// readProfiles does not fail the report, since profiles are no part of the results.
func (s *study) readProfiles(f *folder, out *part) []profiled {
	names, styles := map[string]string{}, map[string]figure.Style{}
	for _, p := range s.points {
		if p.folder != f {
			continue
		}
		name := p.line
		if slices.Contains(s.settingKeys, folderKey) {
			name += ", " + f.name
		}
		styles[name] = p.style
		for _, r := range p.runs {
			names[r.ID] = name
		}
	}
	summary, err := hotpaths.Read(f.Dir, names)
	if err != nil {
		out.warn("The profiles cannot be read", "%v", err)
		return nil
	} else if summary == nil {
		return nil
	}
	var groups []profiled
	for _, group := range summary.Groups {
		if style, shown := styles[group.Name]; shown && names[group.Runs[0]] == group.Name {
			groups = append(groups, profiled{group, style})
		}
	}
	if len(groups) == 0 {
		out.note("The runs of " + f.name + " were too short for the profiler to sample. Run for longer.")
	} else if summary.Outside.CPU > 0 {
		out.note(fmt.Sprintf("In %s another %v of CPU time belongs to no run: set-up, background garbage collection and writing results.", f.name, summary.Outside.CPU.Round(time.Millisecond)))
	}
	return groups
}

func (g profiled) hottest() table {
	t := table{Summary: "Hottest functions of " + g.Name, Labels: 2, Header: []string{"Function", "Part", "Own time (s)", "Share (%)"}, Groups: [][][]cell{nil}}
	for _, function := range g.Functions {
		t.Groups[0] = append(t.Groups[0], textCells(function.Name, string(function.Part), fixed(function.CPU.Seconds(), 2), fixed(100*function.Share, 1)))
	}
	return t
}
