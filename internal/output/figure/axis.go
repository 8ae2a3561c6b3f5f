package figure

import (
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Axis describes one direction of a plot. It covers the data, and what its fields add.
type Axis struct {
	Label   string    // with the unit, as in "Delay (ms)"
	Log     bool      // values of 0 and less are left out
	Zero    bool      // a linear axis reaches 0
	Signed  bool      // a vertical axis of differences, with a line at 0 that margins may cross
	Whole   bool      // ticks are at whole numbers only
	Include []float64 // values to cover, so that panels can share a range
	Ticks   []float64 // values to put the ticks at, if they are few and far enough apart
	Names   []string  // names for the positions 0, 1, 2 and so on, in place of numbers
}

// Beyond this size a range could overflow.
const largest = 1e100

func (a Axis) shows(value float64) bool {
	return math.Abs(value) < largest && (!a.Log || value > 1/largest)
}

// extent gathers the range of the values on an axis.
type extent struct {
	Axis
	low, high float64
}

func (a Axis) extent() *extent {
	e := &extent{a, math.Inf(1), math.Inf(-1)}
	e.cover(a.Include...)
	if a.Zero || a.Signed {
		e.cover(0)
	}
	if len(a.Names) > 0 {
		e.Log = false
		e.cover(-0.5, float64(len(a.Names))-0.5)
	}
	return e
}

func (e *extent) cover(values ...float64) {
	for _, value := range values {
		if e.shows(value) {
			e.low, e.high = min(e.low, value), max(e.high, value)
		}
	}
}

// bounds is a range with some length, also for no value or one.
func (e *extent) bounds() (low, high float64) {
	low, high = e.low, e.high
	flat := high-low <= 1e-9*math.Abs(high)+1/largest
	switch {
	case low > high && e.Log:
		return 1, 10
	case flat && e.Log:
		return low / 2, high * 2
	case low > high, flat && math.Abs(high) <= 1/largest:
		return 0, 1
	case flat && e.Whole && math.Abs(high) < 1e6:
		return low - 1, high + 1
	case flat:
		return low - math.Abs(low)/10, high + math.Abs(high)/10
	}
	return low, high
}

// apply sets up an axis. With headroom the data keeps clear of its ends, unless one is 0.
func (e *extent) apply(axis *plot.Axis, headroom float64) {
	low, high := e.bounds()
	var ticks []plot.Tick
	switch {
	case len(e.Names) > 0:
		ticks = namedTicks(e.Names)
	case e.Log:
		extra := math.Pow(high/low, headroom)
		low, high = low/extra, high*extra
		ticks, axis.Scale = logTicks(low, high, e.Whole), inDecades{}
		if own := ticksAt(e.Ticks, func(a, b float64) float64 { return math.Log(b/a) / math.Log(high/low) }); own != nil {
			ticks = own
		}
		low, high = math.Log10(low), math.Log10(high)
		for i := range ticks {
			ticks[i].Value = math.Log10(ticks[i].Value)
		}
	default:
		extra := (high - low) * headroom
		if high += extra; low != 0 || e.Signed {
			low -= extra
		}
		if ticks = ticksAt(e.Ticks, func(a, b float64) float64 { return (b - a) / (high - low) }); ticks == nil {
			ticks = linearTicks(low, high, e.Whole)
		}
	}
	axis.Min, axis.Max, axis.Tick.Marker = low, high, plot.ConstantTicks(ticks)
	axis.Label.Text = e.Label
	axis.Padding, axis.Width, axis.Label.Padding = 0, 0.6, 3
	axis.Tick.Length, axis.Tick.Width = 3, 0.6
	axis.Label.TextStyle.Handler, axis.Label.TextStyle.Font.Size = plainText{}, labelSize
	axis.Tick.Label.Handler, axis.Tick.Label.Font.Size = plainText{}, smallSize
}

// inDecades marks an axis whose range and ticks are logarithms. On gonum's own log scale, room for the
// label is kept around the arithmetic middle, which shrinks the plot.
type inDecades struct{ plot.LinearScale }

// along is a value's place on an axis, which runs from 0 to 1.
func along(axis *plot.Axis, value float64) float64 {
	if _, log := axis.Scale.(inDecades); log {
		value = math.Log10(max(value, 1/largest))
	}
	return axis.Norm(value)
}

// painter is a plot.Plotter made of a function.
type painter func(c draw.Canvas, p *plot.Plot)

func (paint painter) Plot(c draw.Canvas, p *plot.Plot) { paint(c, p) }

func titled(title string) *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil
	p.Title.Text, p.Title.Padding = title, 3
	p.Title.TextStyle = textStyle(labelSize, text.XCenter, text.YTop)
	return p
}

// newPlot makes the frame of a plot: title, axes and faint rules.
func newPlot(title string, x, y *extent, xHeadroom float64) *plot.Plot {
	p := titled(title)
	x.apply(&p.X, xHeadroom)
	y.apply(&p.Y, 0.04)
	p.X.Tick.Label.YAlign -= 0.2
	if len(x.Names) == 1 && x.Names[0] == "" {
		p.X.Tick.Length = 0
	}
	p.Add(painter(func(c draw.Canvas, p *plot.Plot) {
		for _, tick := range p.Y.Tick.Marker.Ticks(0, 0) {
			if at := c.Y(p.Y.Norm(tick.Value)); !tick.IsMinor() && tick.Value > p.Y.Min {
				c.StrokeLine2(draw.LineStyle{Color: faint, Width: 0.4}, c.Min.X, at, c.Max.X, at)
			}
		}
		if y.Signed {
			at := c.Y(p.Y.Norm(0))
			c.StrokeLine2(draw.LineStyle{Color: grey, Width: 0.7}, c.Min.X, at, c.Max.X, at)
		}
	}))
	return p
}

// place is where a value falls on the page. Values beyond an axis stop at its end.
func place(c draw.Canvas, p *plot.Plot, x, y float64) vg.Point {
	return vg.Point{X: c.X(min(max(along(&p.X, x), 0), 1)), Y: c.Y(min(max(along(&p.Y, y), 0), 1))}
}
