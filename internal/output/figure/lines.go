package figure

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Point is a value, Y ± Margin. A Y that is NaN leaves a gap in its line.
type Point struct{ X, Y, Margin float64 }

// Series is one line, or one bar of each group. With no name it stays out of the legend.
type Series struct {
	Name   string
	Style  Style
	Points []Point
}

// Rule is a vertical line, named in the legend, such as the end of the warm-up.
type Rule struct {
	X     float64
	Label string
	Solid bool
}

func (r Rule) line() draw.LineStyle {
	if r.Solid {
		return Bound.line()
	}
	return Reference.line()
}

// Lines is a line plot.
type Lines struct {
	Title  string
	X, Y   Axis
	Series []Series
	Bands  bool // margins are shaded bands, not error bars
	Steps  bool // each value holds until the next, as in a cumulative distribution
	Dots   bool // markers at every point, and no line but for the Reference style
	Rules  []Rule
	Rug    Rug
}

func (l Lines) legend() []legendEntry {
	var entries []legendEntry
	for _, s := range l.Series {
		entries = append(entries, legendEntry{s.Name, func(c draw.Canvas, at vg.Point) {
			if l.joins(s) {
				c.StrokeLine2(s.Style.line(), at.X-sampleWidth/2, at.Y, at.X+sampleWidth/2, at.Y)
			}
			s.Style.marker(c, at)
		}})
	}
	for _, rule := range l.Rules {
		entries = append(entries, legendEntry{rule.Label, func(c draw.Canvas, at vg.Point) {
			c.StrokeLine2(rule.line(), at.X+6, at.Y-4, at.X+6, at.Y+4)
		}})
	}
	return append(entries, l.Rug.legend()...)
}

func (l Lines) joins(s Series) bool { return !l.Dots || s.Style < 0 }

// stretches splits a series where it has no value to show.
func (l Lines) stretches(s Series) [][]Point {
	stretches := [][]Point{nil}
	for _, point := range s.Points {
		last := &stretches[len(stretches)-1]
		if l.X.shows(point.X) && l.Y.shows(point.Y) {
			*last = append(*last, point.tidy())
		} else if *last != nil {
			stretches = append(stretches, nil)
		}
	}
	return stretches
}

func (p Point) tidy() Point {
	if p.Margin = math.Abs(p.Margin); !(Axis{}).shows(p.Margin) {
		p.Margin = 0
	}
	return p
}

// coverPoint lets a margin cross zero only where values do: an axis of negative delays would be nonsense.
func (e *extent) coverPoint(p Point) {
	if e.cover(p.Y, p.Y+p.Margin); e.Signed || p.Y < 0 || p.Y >= p.Margin {
		e.cover(p.Y - p.Margin)
	} else {
		e.cover(0)
	}
}

func (l Lines) plot() *plot.Plot {
	x, y := l.X.extent(), l.Y.extent()
	shown := make([][][]Point, len(l.Series))
	for i, s := range l.Series {
		shown[i] = l.stretches(s)
		for _, point := range slices.Concat(shown[i]...) {
			x.cover(point.X)
			y.coverPoint(point)
		}
	}
	p := newPlot(l.Title, x, y, 0.03)
	p.Add(painter(func(c draw.Canvas, p *plot.Plot) {
		l.drawRules(c, p)
		l.Rug.draw(c, p)
		for i, s := range l.Series {
			for _, stretch := range shown[i] {
				l.drawMargins(c, p, s.Style, stretch)
			}
		}
		for i, s := range l.Series {
			l.drawLine(c, p, s, shown[i])
		}
		for i := range l.Series {
			l.drawMarkers(c, p, i, shown[i])
		}
	}))
	return p
}

func (l Lines) drawRules(c draw.Canvas, p *plot.Plot) {
	for _, rule := range l.Rules {
		if share := along(&p.X, rule.X); share > 0 && share < 1 {
			x := c.X(share)
			c.StrokeLine2(rule.line(), x, c.Min.Y, x, c.Max.Y)
		}
	}
}

func (l Lines) drawMargins(c draw.Canvas, p *plot.Plot, style Style, stretch []Point) {
	if !slices.ContainsFunc(stretch, func(point Point) bool { return point.Margin > 0 }) {
		return
	}
	if !l.Bands || len(stretch) == 1 {
		for _, point := range stretch {
			errorBar(c, p, point, draw.LineStyle{Color: style.Color(), Width: 0.6})
		}
		return
	}
	outline, shade := make([]vg.Point, 2*len(stretch)), style.Color()
	for i, point := range stretch {
		outline[i], outline[len(outline)-1-i] = place(c, p, point.X, point.Y+point.Margin), place(c, p, point.X, point.Y-point.Margin)
	}
	shade.A = 36
	c.FillPolygon(shade, outline)
}

func errorBar(c draw.Canvas, p *plot.Plot, point Point, line draw.LineStyle) {
	if point.Margin > 0 {
		top, bottom, arm := place(c, p, point.X, point.Y+point.Margin), place(c, p, point.X, point.Y-point.Margin), vg.Point{X: 1.5}
		c.StrokeLines(line, []vg.Point{top, bottom}, []vg.Point{top.Sub(arm), top.Add(arm)}, []vg.Point{bottom.Sub(arm), bottom.Add(arm)})
	}
}

func (l Lines) drawLine(c draw.Canvas, p *plot.Plot, s Series, stretches [][]Point) {
	for _, stretch := range stretches {
		var line []vg.Point
		for i, point := range stretch {
			if l.Steps && i > 0 {
				line = append(line, place(c, p, point.X, stretch[i-1].Y))
			}
			line = append(line, place(c, p, point.X, point.Y))
		}
		if len(line) > 1 && l.joins(s) {
			c.StrokeLines(s.Style.line(), line)
		}
	}
}

// drawMarkers marks every point of a short series. On long ones the series take turns along the axis.
func (l Lines) drawMarkers(c draw.Canvas, p *plot.Plot, index int, stretches [][]Point) {
	const short = 16
	style, all := l.Series[index].Style, l.Dots || !l.Steps && len(l.Series[index].Points) <= short
	spacing := max(c.Size().X/5, 1)
	next := c.Min.X + spacing*(vg.Length(index)+0.5)/vg.Length(len(l.Series))
	for _, stretch := range stretches {
		for i, point := range stretch {
			at := place(c, p, point.X, point.Y)
			if all || len(stretch) == 1 || at.X >= next && !l.Steps {
				style.marker(c, at)
			}
			for ; next <= at.X; next += spacing {
				if l.Steps && !all && i > 0 {
					style.marker(c, vg.Point{X: next, Y: place(c, p, point.X, stretch[i-1].Y).Y})
				}
			}
		}
	}
}
