// Package figure draws plots in the house style with gonum/plot, as SVG and PDF.
//
// Describe each panel with Lines, Bars, Bubbles or Map, and draw them with New or Layout.Draw. Any
// numbers and any text may be given: values that an axis cannot show are left out, and text is never
// read as markup.
package figure

import (
	"errors"
	"os"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/ndnemu/ndnemu/internal/base/wholefile"
)

// Widths in points, of one column of a two-column paper and of both.
const (
	ColumnWidth = 252
	PageWidth   = 516
)

// Panel is one plot of a figure.
type Panel interface {
	plot() *plot.Plot
	legend() []legendEntry
}

// Layout arranges panels in rows under one legend. Its zero value suits most figures.
type Layout struct {
	Columns     int     // default: up to three
	Width       float64 // in points; default ColumnWidth for one column, else PageWidth
	PanelHeight float64 // in points
	Scale       *Scale  // a colour bar below the panels
}

// Figure is a finished drawing.
type Figure struct {
	Width, Height float64 // in points
	marks         []mark
}

// New draws panels in the default layout.
func New(panels ...Panel) *Figure { return Layout{}.Draw(panels...) }

func (l Layout) withDefaults(panels int) Layout {
	if l.Columns <= 0 {
		l.Columns = max(1, min(3, panels))
		if panels == 4 {
			l.Columns = 2
		}
	}
	if l.Width <= 0 {
		l.Width = min(PageWidth, (ColumnWidth+12)*float64(l.Columns)-12)
	}
	if l.PanelHeight <= 0 {
		l.PanelHeight = min(170, 0.8*l.Width/float64(l.Columns))
	}
	return l
}

// Draw draws panels row by row. The legend has its own space above them, so it never covers data.
func (l Layout) Draw(panels ...Panel) *Figure {
	const margin, gap = 3, 9
	l = l.withDefaults(len(panels))
	rows := max(1, (len(panels)+l.Columns-1)/l.Columns)
	plots := make([][]*plot.Plot, rows)
	for row := range plots {
		plots[row] = make([]*plot.Plot, l.Columns)
	}
	var entries []legendEntry
	labels := map[*plot.Plot]axisLabels{}
	for i, panel := range panels {
		p := panel.plot()
		labels[p] = prepareLabels(p, vg.Length(l.Width)/vg.Length(l.Columns)-gap)
		plots[i/l.Columns][i%l.Columns] = p
		entries = append(entries, panel.legend()...)
	}
	key := arrangeLegend(entries, vg.Length(l.Width)-2*margin)
	f := &Figure{Width: l.Width, Height: float64(rows)*l.PanelHeight + float64(key.height()+l.Scale.height())}
	recorded := newSheet()
	page := draw.NewCanvas(recorded, vg.Length(f.Width), vg.Length(f.Height))
	key.draw(page)
	if l.Scale != nil {
		l.Scale.draw(page)
	}
	tiles := draw.Tiles{Rows: rows, Cols: l.Columns, PadX: gap, PadY: gap, PadLeft: margin, PadRight: margin, PadBottom: margin + l.Scale.height(), PadTop: margin + key.height()}
	for row, canvases := range plot.Align(plots, tiles, page) {
		for column, canvas := range canvases {
			if p := plots[row][column]; p != nil {
				labels[p].fit(p, canvas)
				p.Draw(canvas)
			}
		}
	}
	f.marks = recorded.marks
	return f
}

// Save writes FileName(name).svg and .pdf in dir, which it makes if need be.
func (f *Figure) Save(dir, name string) error {
	pdf, err := f.PDF()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	base := filepath.Join(dir, FileName(name))
	return errors.Join(wholefile.ReplaceQuickly(base+".svg", f.SVG()), wholefile.ReplaceQuickly(base+".pdf", pdf))
}

// FileName makes any text a short name of lower-case letters, digits and hyphens.
func FileName(text string) string {
	words := strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return (r < 'a' || r > 'z') && (r < '0' || r > '9') })
	if len(words) == 0 {
		return "figure"
	}
	name := strings.Join(words, "-")
	return strings.TrimSuffix(name[:min(len(name), 80)], "-")
}
