package figure

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// viridis runs from light to dark here, so that high values stand out on paper, in grey too.
var viridis = []uint32{0xFDE725, 0xADDC30, 0x5EC962, 0x28AE80, 0x21918C, 0x2C728E, 0x3B528B, 0x472D7B, 0x440154}

// Shades are the colours of a Scale at even steps from low to high, as 0xRRGGBB.
func Shades() []uint32 { return slices.Clone(viridis) }

// Scale turns values into colours.
type Scale struct {
	label     string
	low, high float64
	log       bool
}

// NewScale spans the values that an axis includes.
func NewScale(axis Axis) *Scale {
	axis.Names = nil
	low, high := axis.extent().bounds()
	return &Scale{axis.Label, low, high, axis.Log}
}

func (s *Scale) share(value float64) float64 {
	value = min(max(value, s.low), s.high)
	if s.log {
		return math.Log(value/s.low) / math.Log(s.high/s.low)
	}
	return (value - s.low) / (s.high - s.low)
}

func shade(share float64) color.NRGBA {
	position := share * float64(len(viridis)-1)
	stop := min(int(position), len(viridis)-2)
	from, to := rgb(viridis[stop]), rgb(viridis[stop+1])
	mix := func(a, b uint8) uint8 {
		return uint8(math.Round(float64(a) + (float64(b)-float64(a))*(position-float64(stop))))
	}
	return color.NRGBA{R: mix(from.R, to.R), G: mix(from.G, to.G), B: mix(from.B, to.B), A: 255}
}

func (s *Scale) height() vg.Length {
	if s == nil {
		return 0
	}
	return 33
}

// draw puts the colour bar at the bottom of a page.
func (s *Scale) draw(c draw.Canvas) {
	const width, steps, bottom, top = 180, 45, 23, 29
	left := c.Center().X - width/2
	for step := range steps {
		// Each step reaches the right end, so that viewers show no seams.
		c.SetColor(shade(float64(step) / (steps - 1)))
		c.Fill(vg.Rectangle{Min: vg.Point{X: left + vg.Length(step)*width/steps, Y: bottom}, Max: vg.Point{X: left + width, Y: top}}.Path())
	}
	var ticks []plot.Tick
	if s.log {
		ticks = logTicks(s.low, s.high, false)
	} else {
		ticks = linearTicks(s.low, s.high, false)
	}
	for _, tick := range ticks {
		if x := left + width*vg.Length(s.share(tick.Value)); !tick.IsMinor() {
			c.StrokeLine2(draw.LineStyle{Color: color.Black, Width: 0.6}, x, bottom, x, bottom-2)
			c.FillText(textStyle(smallSize, text.XCenter, text.YTop), vg.Point{X: x, Y: bottom - 3}, tick.Label)
		}
	}
	c.FillText(textStyle(labelSize, text.XCenter, text.YBottom), vg.Point{X: c.Center().X, Y: 2}, s.label)
}
