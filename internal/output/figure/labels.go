package figure

import (
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// axisLabels wait until the panels are arranged: a label longer than its axis would upset gonum's layout.
type axisLabels struct{ x, y string }

// fitText makes text a little smaller, and then shorter, until it fits.
func fitText(line string, size *vg.Length, room vg.Length) string {
	for *size > smallSize-1 && textWidth(line, *size) > room {
		*size -= 0.5
	}
	return shorten(line, *size, room)
}

// prepareLabels suits the title and ticks to a panel's width, and swaps the axes' labels for stand-ins.
func prepareLabels(p *plot.Plot, width vg.Length) axisLabels {
	const axisWidth = 32
	p.Title.Text = fitText(p.Title.Text, &p.Title.TextStyle.Font.Size, width)
	var count, widest vg.Length
	for _, tick := range p.X.Tick.Marker.Ticks(p.X.Min, p.X.Max) {
		if !tick.IsMinor() {
			count, widest = count+1, max(widest, textWidth(tick.Label, smallSize))
		}
	}
	if count*(widest+1) > width-axisWidth {
		p.X.Tick.Label.Rotation, p.X.Tick.Label.XAlign, p.X.Tick.Label.YAlign = math.Pi/5, text.XRight, text.YTop
	}
	labels := axisLabels{p.X.Label.Text, p.Y.Label.Text}
	p.X.Label.Text, p.Y.Label.Text = shorten(labels.x, labelSize, 0), shorten(labels.y, labelSize, 0)
	return labels
}

func (l axisLabels) fit(p *plot.Plot, panel draw.Canvas) {
	room := p.DataCanvas(panel).Size()
	p.X.Label.Text = fitText(l.x, &p.X.Label.TextStyle.Font.Size, room.X)
	p.Y.Label.Text = fitText(l.y, &p.Y.Label.TextStyle.Font.Size, room.Y)
}
