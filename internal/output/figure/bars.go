package figure

import (
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Bars is a plot of grouped bars. X.Names names the groups, and a point's X is the index of its group.
// A series of the Reference or Bound style is a line across each group.
type Bars struct {
	Title  string
	X, Y   Axis
	Series []Series
}

func (b Bars) legend() []legendEntry {
	var entries []legendEntry
	for _, s := range b.Series {
		entries = append(entries, legendEntry{s.Name, func(c draw.Canvas, at vg.Point) {
			half := vg.Point{X: 7, Y: 3.5}
			if s.Style < 0 {
				half.Y = 0
			}
			s.Style.bar(c, vg.Rectangle{Min: at.Sub(half), Max: at.Add(half)})
		}})
	}
	return entries
}

// bar hatches all but every fifth style, so that bars differ in grey.
func (s Style) bar(c draw.Canvas, box vg.Rectangle) {
	const spacing = 3.2
	if s < 0 {
		c.StrokeLine2(s.line(), box.Min.X, box.Max.Y, box.Max.X, box.Max.Y)
		return
	}
	c.SetColor(s.Color())
	c.Fill(box.Path())
	c.Rectangle = box
	size := box.Size()
	hatch := func(from, to vg.Point) {
		c.StrokeLines(draw.LineStyle{Color: white, Width: 0.6}, c.ClipLinesXY([]vg.Point{from, to})...)
	}
	for y := box.Min.Y - size.X; y < box.Max.Y; y += spacing {
		if s%5 == 1 || s%5 == 4 {
			hatch(vg.Point{X: box.Min.X, Y: y}, vg.Point{X: box.Max.X, Y: y + size.X})
		}
		if s%5 == 2 || s%5 == 4 {
			hatch(vg.Point{X: box.Min.X, Y: y + size.X}, vg.Point{X: box.Max.X, Y: y})
		}
		if s%5 == 3 {
			hatch(vg.Point{X: box.Min.X, Y: y}, vg.Point{X: box.Max.X, Y: y})
		}
	}
	c.SetLineStyle(draw.LineStyle{Color: s.Color(), Width: 0.5})
	c.Stroke(box.Path())
}

func (b Bars) plot() *plot.Plot {
	b.X.Log, b.Y.Zero = false, true
	x, y := b.X.extent(), b.Y.extent()
	b.each(func(_ Style, point Point, _ float64) { y.coverPoint(point) })
	for _, s := range b.Series {
		for _, point := range s.Points {
			x.cover(point.X-0.5, point.X+0.5)
		}
	}
	p := newPlot(b.Title, x, y, 0)
	p.Add(painter(func(c draw.Canvas, p *plot.Plot) {
		b.each(func(style Style, point Point, width float64) {
			style.bar(c, vg.Rectangle{
				Min: place(c, p, point.X-0.45*width, min(0, point.Y)),
				Max: place(c, p, point.X+0.45*width, max(0, point.Y)),
			})
			errorBar(c, p, point, draw.LineStyle{Color: rgb(0x222222), Width: 0.6})
		})
	}))
	return p
}

// each visits the bars that can be shown, moved to their places within their groups.
func (b Bars) each(visit func(style Style, point Point, width float64)) {
	bars, before := 0.0, 0.0
	for _, s := range b.Series {
		if s.Style >= 0 {
			bars++
		}
	}
	for _, s := range b.Series {
		width, shift := 1.0, 0.0
		if s.Style >= 0 {
			width = 0.8 / bars
			shift, before = (before+0.5)*width-0.4, before+1
		}
		for _, point := range s.Points {
			if b.X.shows(point.X) && b.Y.shows(point.Y) {
				point.X += shift
				visit(s.Style, point.tidy(), width)
			}
		}
	}
}
