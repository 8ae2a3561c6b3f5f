package figure

import (
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Bubble is an amount at a pair of whole numbers.
type Bubble struct{ X, Y, Size float64 }

// Bubbles shows amounts on a lattice as the areas of discs, such as the hop counts of each round.
type Bubbles struct {
	Title   string
	X, Y    Axis
	Style   Style
	Bubbles []Bubble
	Full    float64 // the size that fills a cell; default: the largest
}

func (Bubbles) legend() []legendEntry { return nil }

func (b Bubbles) plot() *plot.Plot {
	b.X.Whole, b.Y.Whole, b.X.Log, b.Y.Log = true, true, false, false
	x, y := b.X.extent(), b.Y.extent()
	var shown []Bubble
	full := b.Full
	for _, bubble := range b.Bubbles {
		if b.X.shows(bubble.X) && b.Y.shows(bubble.Y) && (Axis{Log: true}).shows(bubble.Size) {
			shown = append(shown, bubble)
			x.cover(bubble.X-0.5, bubble.X+0.5)
			y.cover(bubble.Y-0.5, bubble.Y+0.5)
			if math.IsNaN(full) || bubble.Size > full {
				full = bubble.Size
			}
		}
	}
	p := newPlot(b.Title, x, y, 0.01)
	p.Add(painter(func(c draw.Canvas, p *plot.Plot) {
		cell := min(c.Size().X/vg.Length(p.X.Max-p.X.Min), c.Size().Y/vg.Length(p.Y.Max-p.Y.Min))
		radius := min(max(0.48*cell, 1.5), 10)
		var discs vg.Path
		for _, bubble := range shown {
			discs = circle.around(discs, place(c, p, bubble.X, bubble.Y), radius*vg.Length(math.Sqrt(bubble.Size/full)))
		}
		c.SetColor(b.Style.Color())
		c.Fill(discs)
	}))
	return p
}
