package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Rug marks places along the top edge of a line plot, where rules would be too many.
type Rug struct {
	Label string
	// Ticks have their place in X. The greater Y is among them, the darker the tick.
	Ticks []Point
}

const tickLength = 4

func tickLine(share float64) draw.LineStyle {
	return draw.LineStyle{Color: color.NRGBA{A: uint8(70 + 150*share)}, Width: 0.8}
}

func (r Rug) legend() []legendEntry {
	if len(r.Ticks) == 0 {
		return nil
	}
	return []legendEntry{{r.Label, func(c draw.Canvas, at vg.Point) {
		for _, x := range []vg.Length{-2, 3, 6} {
			c.StrokeLine2(tickLine(1), at.X+x, at.Y-tickLength/2, at.X+x, at.Y+tickLength/2)
		}
	}}}
}

func (r Rug) draw(c draw.Canvas, p *plot.Plot) {
	most := math.SmallestNonzeroFloat64
	for _, tick := range r.Ticks {
		most = max(most, tick.Y)
	}
	for _, tick := range r.Ticks {
		if share := along(&p.X, tick.X); share >= 0 && share <= 1 && tick.Y > 0 {
			c.StrokeLine2(tickLine(tick.Y/most), c.X(share), c.Max.Y-tickLength, c.X(share), c.Max.Y)
		}
	}
}
