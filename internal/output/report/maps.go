package report

import (
	"fmt"
	"math"

	"github.com/ndnemu/ndnemu/internal/output/figure"
)

func init() { register(section{80, "Network", networkMaps}) }

// colouring is one way to colour routers.
type colouring struct {
	name, caption string
	axis          figure.Axis
	of            func(*graph, *router) float64
}

var colourings = []colouring{
	{"map-load", "Interests that arrive at each router.", figure.Axis{Label: "Load (Interests per second)", Log: true},
		func(g *graph, r *router) float64 { return ratio(float64(r.interests), g.seconds) }},
	{"map-hit-rate", "Share of each router's store look-ups that hit.", figure.Axis{Label: "Look-ups that hit (%)", Zero: true},
		func(_ *graph, r *router) float64 { return 100 * ratio(float64(r.hits), float64(r.lookups)) }},
	{"map-occupancy", "How full each router's store is at the end.", figure.Axis{Label: "Occupancy (%)", Include: []float64{0, 100}},
		func(_ *graph, r *router) float64 { return 100 * ratio(float64(r.cached), float64(r.capacity)) }},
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
	read := 0
	for _, p := range spread(setting.points, mostMaps) {
		g, err := p.runs[0].readGraph()
		if err != nil {
			return err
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
	if g.binned {
		text += " Each mark stands for the routers of one cell of a 50 × 50 lattice, with the load of its busiest."
	} else {
		text += " Wider links carry more bytes. Routers with no traffic or no store have no colour."
	}
	switch {
	case g.unplaced == g.kept:
		text += " The topology does not place its routers, so they are laid out by their links."
	case g.unplaced > 0:
		text += " Routers without coordinates (" + fixed(float64(g.unplaced), 0) + ") are drawn beside their neighbours."
	}
	return text
}

func (c colouring) draw(maps []mapped) *figure.Figure {
	const mostNames = 60
	layout := figure.Layout{Columns: len(maps), Width: figure.PageWidth}
	named := len(maps[0].routers) <= mostNames && !maps[0].binned
	if len(maps) == 1 {
		layout.Width = figure.ColumnWidth
	} else if len(maps) == 4 && len(maps[0].routers) > 20 && len(maps[0].routers) <= 400 {
		layout.Columns = 2
	}
	var heaviest float32
	drawn := make([]figure.Map, len(maps))
	for i, m := range maps {
		drawn[i] = figure.Map{Title: m.title, Aspect: m.aspect(), Names: named, Sites: c.sites(m.graph)}
		drawn[i].X.Include, drawn[i].Y.Include = []float64{m.frame.left, m.frame.right}, []float64{m.frame.bottom, m.frame.top}
		for _, e := range m.edges {
			heaviest = max(heaviest, e.bytes)
		}
		layout.PanelHeight = max(layout.PanelHeight, (layout.Width/float64(layout.Columns)-20)*m.aspect()+30)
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

// aspect follows the coordinates within limits, so that a wide tree is stretched to be legible.
func (g *graph) aspect() float64 {
	aspect := (g.frame.top - g.frame.bottom) / (g.frame.right - g.frame.left)
	if math.IsNaN(aspect) || aspect == 0 {
		return 0.2
	}
	if g.geographic() {
		aspect /= math.Cos((g.frame.top + g.frame.bottom) / 2 * math.Pi / 180)
	}
	return min(max(aspect, 0.5), 1)
}

// geographic guesses whether coordinates are degrees, which routers.csv does not say. Grids have whole ones.
func (g *graph) geographic() bool {
	f := g.frame
	return g.unplaced < g.kept && max(-f.left, f.right) <= 180 && max(-f.bottom, f.top) < 90 && f.top != math.Round(f.top) && f.bottom != math.Round(f.bottom)
}

func (c colouring) sites(g *graph) []figure.Site {
	sites := make([]figure.Site, len(g.routers))
	for i := range g.routers {
		r := &g.routers[i]
		sites[i] = figure.Site{Name: r.name, X: r.x, Y: r.y, Value: math.NaN(), Client: r.client, Producer: r.producer}
		if r.interests > 0 || r.cached > 0 && !c.axis.Log {
			sites[i].Value = c.of(g, r)
		}
	}
	return sites
}

func (g *graph) links(heaviest float32) []figure.Link {
	links := make([]figure.Link, len(g.edges))
	for i, e := range g.edges {
		links[i] = figure.Link{A: int(e.a), B: int(e.b), Weight: ratio(float64(e.bytes), float64(heaviest))}
	}
	return links
}
