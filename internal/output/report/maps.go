package report

import (
	"fmt"
	"math"

	"github.com/ndnemu/ndnemu/internal/output/figure"
	"github.com/ndnemu/ndnemu/internal/output/netmap"
)

func init() { register(section{80, "Network", networkMaps}) }

// colouring is one way to colour routers.
type colouring struct {
	name, caption string
	axis          figure.Axis
	of            func(*graph, *netmap.Router) float64
}

var colourings = []colouring{
	{"map-load", "Interests that arrive at each router.", figure.Axis{Label: "Load (Interests per second)", Log: true},
		func(g *graph, r *netmap.Router) float64 { return ratio(float64(r.Interests), g.seconds) }},
	{"map-hit-rate", "Share of each router's store look-ups that hit.", figure.Axis{Label: "Look-ups that hit (%)", Zero: true},
		func(_ *graph, r *netmap.Router) float64 { return 100 * ratio(float64(r.Hits), float64(r.Lookups)) }},
	{"map-occupancy", "How full each router's store is at the end.", figure.Axis{Label: "Occupancy (%)", Include: []float64{0, 100}},
		func(_ *graph, r *netmap.Router) float64 { return 100 * ratio(float64(r.Cached), float64(r.Capacity)) }},
}

// mapped is a run that has a map.
type mapped struct {
	*graph
	title string
}

func networkMaps(s *study, out *part) error {
	// Maps stop once they have cost the reading of this many routers.
	const mostMaps, budget = 4, 500_000
	shown := s.shown()
	setting := shown[(len(shown)-1)/2]
	var maps []mapped
	var timed slider
	read := 0
	for _, p := range spread(setting.points, mostMaps) {
		g, err := p.runs[0].readGraph()
		if err != nil {
			return err
		}
		if err := timed.add(p.runs[0], g.Graph, p.line); err != nil {
			return err
		}
		if g.kept > mostSites {
			g.Graph, _ = g.Bin()
		}
		maps = append(maps, mapped{g, p.line})
		if read += g.all; read >= budget {
			break
		}
	}
	out.note(mapNote(s, setting, maps))
	for _, c := range colourings {
		out.figure(c.name, c.caption, c.draw(maps))
	}
	if len(timed.Maps) > 0 {
		out.Blocks = append(out.Blocks, block{Slider: &timed})
	}
	return nil
}

func mapNote(s *study, shown *setting, maps []mapped) string {
	g := maps[0].graph
	text := plural(int64(g.all), "router")
	if shown.name != "" {
		text += ", at " + shown.name
	}
	if _, most := s.repeats(); most > 1 {
		text += ", in the run of the first seed"
	}
	text += "."
	if len(maps) < len(s.styles) {
		text += fmt.Sprintf(" The maps show %d of the %d lines.", len(maps), len(s.styles))
	}
	if g.kept < g.all {
		text += " Only the " + fixed(float64(g.kept), 0) + " that carry traffic are drawn."
	}
	if g.Binned {
		text += " Each mark stands for the routers of one cell of a 50 × 50 lattice, with the load of its busiest."
	} else {
		text += " Wider links carry more bytes. Routers with no traffic or no store have no colour."
	}
	switch {
	case g.Unplaced == g.kept:
		text += " The topology does not place its routers, so they are laid out by their links."
	case g.Unplaced > 0:
		text += " Routers without coordinates (" + fixed(float64(g.Unplaced), 0) + ") are drawn beside their neighbours."
	}
	return text
}

func (c colouring) draw(maps []mapped) *figure.Figure {
	const mostNames = 60
	layout := figure.Layout{Columns: len(maps), Width: figure.PageWidth}
	named := len(maps[0].Routers) <= mostNames && !maps[0].Binned
	if len(maps) == 1 {
		layout.Width = figure.ColumnWidth
	} else if len(maps) == 4 && len(maps[0].Routers) > 20 && len(maps[0].Routers) <= 400 {
		layout.Columns = 2
	}
	var heaviest float32
	drawn := make([]figure.Map, len(maps))
	for i, m := range maps {
		drawn[i] = figure.Map{Title: m.title, Aspect: m.Aspect(), Names: named, Sites: c.sites(m.graph)}
		drawn[i].X.Include, drawn[i].Y.Include = []float64{m.Frame.Left, m.Frame.Right}, []float64{m.Frame.Bottom, m.Frame.Top}
		for _, e := range m.Edges {
			heaviest = max(heaviest, e.Bytes)
		}
		layout.PanelHeight = max(layout.PanelHeight, (layout.Width/float64(layout.Columns)-20)*m.Aspect()+30)
	}
	axis := c.axis
	axis.Include = append([]float64(nil), axis.Include...)
	for _, m := range drawn {
		for _, site := range m.Sites {
			axis.Include = append(axis.Include, site.Value)
		}
	}
	layout.Scale = figure.NewScale(axis)
	panels := make([]figure.Panel, len(maps))
	for i, m := range maps {
		drawn[i].Scale, drawn[i].Links = layout.Scale, m.links(heaviest)
		panels[i] = drawn[i]
	}
	return layout.Draw(panels...)
}

func (c colouring) sites(g *graph) []figure.Site {
	sites := make([]figure.Site, len(g.Routers))
	for i := range g.Routers {
		r := &g.Routers[i]
		sites[i] = figure.Site{Name: r.Name, X: r.X, Y: r.Y, Value: math.NaN(), Client: r.Client, Producer: r.Producer}
		if r.Interests > 0 || r.Cached > 0 && !c.axis.Log {
			sites[i].Value = c.of(g, r)
		}
	}
	return sites
}

func (g *graph) links(heaviest float32) []figure.Link {
	links := make([]figure.Link, len(g.Edges))
	for i, e := range g.Edges {
		links[i] = figure.Link{A: int(e.A), B: int(e.B), Weight: ratio(float64(e.Bytes), float64(heaviest))}
	}
	return links
}
