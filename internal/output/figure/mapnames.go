package figure

import (
	"math"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

func boxAround(at, half vg.Point) vg.Rectangle {
	return vg.Rectangle{Min: at.Sub(half), Max: at.Add(half)}
}

func overlap(a, b vg.Rectangle) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
}

// drawNames puts each name on the side of its site with the fewest busy links, and leaves out one that
// would cover a site or another name.
func (m Map) drawNames(c draw.Canvas, places []vg.Point, radius vg.Length) {
	const size = 6
	var taken []vg.Rectangle
	for _, at := range places {
		taken = append(taken, boxAround(at, vg.Point{X: 1.2 * radius, Y: 1.2 * radius}))
	}
	for _, i := range slices.Backward(m.byProminence()) {
		name := shorten(m.Sites[i].Name, size, 60)
		half := vg.Point{X: textWidth(name, size) / 2, Y: size / 2}
		gap := radius * (1.3 + 0.25*vg.Length(m.Sites[i].prominence()))
		var chosen vg.Rectangle
		fewest := math.MaxInt
		for _, offset := range []vg.Point{{X: half.X + gap}, {X: -half.X - gap}, {Y: half.Y + gap}, {Y: -half.Y - gap}} {
			box := boxAround(places[i].Add(offset), half)
			if !c.Contains(box.Min) || !c.Contains(box.Max) || slices.ContainsFunc(taken, func(other vg.Rectangle) bool { return overlap(box, other) }) {
				continue
			}
			if crossings := m.crossings(box, places); crossings < fewest {
				chosen, fewest = box, crossings
			}
		}
		if fewest < math.MaxInt {
			c.FillText(textStyle(size, text.XCenter, text.YCenter), chosen.Min.Add(half), name)
			taken = append(taken, chosen)
		}
	}
}

// crossings counts the busy links that pass through a box.
func (m Map) crossings(box vg.Rectangle, places []vg.Point) (count int) {
	clip := draw.Canvas{Rectangle: box}
	for _, link := range m.Links {
		if link.Weight > 0 {
			count += len(clip.ClipLinesXY([]vg.Point{places[link.A], places[link.B]}))
		}
	}
	return count
}
