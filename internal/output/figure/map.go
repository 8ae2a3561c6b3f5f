package figure

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Site is a router on a Map. With a Value of NaN it has no colour.
type Site struct {
	Name             string
	X, Y, Value      float64
	Client, Producer bool
}

// Link joins the sites at two indexes. Its Weight, from 0 to 1, gives its width.
type Link struct {
	A, B   int
	Weight float64
}

// Map is a network whose routers are coloured by a value. Give its Scale to the Layout too.
type Map struct {
	Title  string
	X, Y   Axis    // only Include counts
	Aspect float64 // height over width; default: fill the panel
	Scale  *Scale
	Sites  []Site
	Links  []Link
	Names  bool // sites are named where there is room
}

var (
	outline = draw.LineStyle{Color: color.Black, Width: 0.5}
	idle    = rgb(0xCCCCCC)
	busy    = rgb(0x8A8A8A)
)

func (m Map) legend() []legendEntry {
	sample := func(s shape, radius vg.Length) func(draw.Canvas, vg.Point) {
		return func(c draw.Canvas, at vg.Point) {
			paint(c, s.around(nil, at.Add(vg.Point{X: 6}), radius), white, outline)
		}
	}
	return []legendEntry{{"with clients", sample(triangle, 3)}, {"with a producer", sample(square, 3.6)}}
}

func (m Map) plot() *plot.Plot {
	x, y := m.X.extent(), m.Y.extent()
	for _, site := range m.Sites {
		x.cover(site.X)
		y.cover(site.Y)
	}
	p := titled(m.Title)
	p.HideAxes()
	p.X.Padding, p.Y.Padding = 0, 0
	p.Add(painter(func(c draw.Canvas, _ *plot.Plot) {
		const border = 6
		size := c.Size().Sub(vg.Point{X: 2 * border, Y: 2 * border})
		if m.Aspect > 0 {
			size.X = min(size.X, size.Y/vg.Length(m.Aspect))
			size.Y = size.X * vg.Length(m.Aspect)
		}
		places := make([]vg.Point, len(m.Sites))
		for i, site := range m.Sites {
			places[i] = c.Center().Add(vg.Point{X: size.X * x.fromMiddle(site.X), Y: size.Y * y.fromMiddle(site.Y)})
		}
		radius := min(max(0.42*size.X/vg.Length(math.Sqrt(float64(len(places)))), 0.8), 2.8)
		if len(places) > 1500 {
			radius = min(radius, 1.4)
		}
		m.drawLinks(c, places, radius)
		m.drawSites(c, places, radius)
		if m.Names {
			m.drawNames(c, places, radius)
		}
	}))
	return p
}

// fromMiddle is a value's place from -0.5 to 0.5.
func (e *extent) fromMiddle(value float64) vg.Length {
	if e.high <= e.low || !e.shows(value) {
		return 0
	}
	return vg.Length((value-e.low)/(e.high-e.low) - 0.5)
}

// drawLinks draws in a few widths, so that the links of each share one path.
func (m Map) drawLinks(c draw.Canvas, places []vg.Point, radius vg.Length) {
	const widths = 6
	var paths [widths + 1]vg.Path
	for _, link := range m.Links {
		class := 0
		if link.Weight > 0 {
			class = int(math.Ceil(math.Sqrt(min(link.Weight, 1)) * widths))
		}
		paths[class].Move(places[link.A])
		paths[class].Line(places[link.B])
	}
	for class, path := range paths {
		line := draw.LineStyle{Color: busy, Width: 0.3 + 0.8*radius*vg.Length(class)/widths}
		if class == 0 {
			line = draw.LineStyle{Color: idle, Width: 0.4}
		}
		c.SetLineStyle(line)
		c.Stroke(path)
	}
}

func (s Site) prominence() int {
	switch {
	case s.Producer:
		return 3
	case s.Client:
		return 2
	case !math.IsNaN(s.Value):
		return 1
	}
	return 0
}

// byProminence gives the indexes of the sites, those that matter most last.
func (m Map) byProminence() []int {
	order := make([]int, len(m.Sites))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(m.Sites[a].prominence(), m.Sites[b].prominence()) })
	return order
}

func (m Map) drawSites(c draw.Canvas, places []vg.Point, radius vg.Length) {
	const few = 200
	marked, edge := max(1.2*radius, 2.6), outline
	if clients := len(slices.DeleteFunc(slices.Clone(m.Sites), func(s Site) bool { return !s.Client })); clients > few {
		marked, edge.Width = radius, 0.15
	}
	for _, i := range m.byProminence() {
		site, at, fill := m.Sites[i], places[i], white
		if !math.IsNaN(site.Value) {
			fill = shade(m.Scale.share(site.Value))
		}
		switch {
		case site.Producer:
			paint(c, square.around(nil, at, 1.3*marked), fill, draw.LineStyle{Color: color.Black, Width: 2 * edge.Width})
			if site.Client {
				paint(c, triangle.around(nil, at, 0.6*marked), white, edge)
			}
		case site.Client:
			paint(c, triangle.around(nil, at, marked), fill, edge)
		case fill != white:
			c.SetColor(fill)
			c.Fill(circle.around(nil, at, radius))
		case len(places) <= few:
			paint(c, circle.around(nil, at, 0.6*radius), white, draw.LineStyle{Color: busy, Width: 0.4})
		}
	}
}
