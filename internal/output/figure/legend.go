package figure

import (
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const sampleWidth, sampleGap, entryGap, legendRow = 20, 3, 9, 10.5

type legendEntry struct {
	name   string
	sample func(c draw.Canvas, centre vg.Point)
}

// legend is a table of entries, centred at the top of a figure.
type legend struct {
	entries []legendEntry
	rows    int
	columns []vg.Length // their widths
}

// arrangeLegend drops repeated and nameless entries, and finds the fewest rows that fit.
func arrangeLegend(all []legendEntry, room vg.Length) legend {
	var l legend
	for _, entry := range all {
		if entry.name != "" && !slices.ContainsFunc(l.entries, func(e legendEntry) bool { return e.name == entry.name }) {
			l.entries = append(l.entries, entry)
		}
	}
	for i := range l.entries {
		l.entries[i].name = shorten(l.entries[i].name, smallSize, room-sampleWidth-sampleGap)
	}
	for rows := 1; rows <= len(l.entries); rows++ {
		l.rows, l.columns = rows, make([]vg.Length, (len(l.entries)+rows-1)/rows)
		for i, entry := range l.entries {
			column := &l.columns[i/rows]
			*column = max(*column, sampleWidth+sampleGap+textWidth(entry.name, smallSize))
		}
		if l.width() <= room {
			break
		}
	}
	return l
}

func (l legend) width() vg.Length {
	width := vg.Length(-entryGap)
	for _, column := range l.columns {
		width += column + entryGap
	}
	return width
}

func (l legend) height() vg.Length {
	if len(l.entries) == 0 {
		return 0
	}
	return 4 + legendRow*vg.Length(l.rows)
}

func (l legend) draw(c draw.Canvas) {
	at := vg.Point{X: c.Center().X - l.width()/2}
	for i, entry := range l.entries {
		at.Y = c.Max.Y - 2 - legendRow*(vg.Length(i%l.rows)+0.5)
		entry.sample(c, at.Add(vg.Point{X: sampleWidth / 2}))
		c.FillText(textStyle(smallSize, text.XLeft, text.YCenter), at.Add(vg.Point{X: sampleWidth + sampleGap}), entry.name)
		if (i+1)%l.rows == 0 {
			at.X += l.columns[i/l.rows] + entryGap
		}
	}
}
