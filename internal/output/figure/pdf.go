package figure

import (
	"bytes"
	"strings"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/vg"
)

// PDF is the figure as one page with its font embedded. Letters that the font lacks become question marks.
func (f *Figure) PDF() ([]byte, error) {
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: f.Width, Ht: f.Height}})
	// The same figure gives the same bytes.
	doc.SetCatalogSort(true)
	doc.SetCreationDate(time.Unix(0, 0).UTC())
	doc.SetModificationDate(time.Unix(0, 0).UTC())
	doc.SetCompression(f.isLarge())
	encode := f.addFont(doc)
	doc.AddPage()
	doc.SetFont("sans", "", labelSize)
	doc.SetLineJoinStyle("round")
	for i := range f.marks {
		m := &f.marks[i]
		doc.SetAlpha(float64(m.color.A)/255, "Normal")
		if m.text != "" {
			f.pdfText(doc, m, encode)
		} else {
			f.pdfPath(doc, m)
		}
	}
	var out bytes.Buffer
	err := doc.Output(&out)
	return out.Bytes(), err
}

// isLarge says that the drawing is worth compressing. For a small one, fpdf's new compressor of over a megabyte
// costs more than all the rest.
func (f *Figure) isLarge() bool {
	const mostPlainSteps = 2000 // of some 20 bytes each
	steps := 0
	for i := range f.marks {
		steps += 5 + len(f.marks[i].path)
	}
	return steps > mostPlainSteps
}

func (f *Figure) pdfText(doc *fpdf.Fpdf, m *mark, encode func(string) string) {
	line := strings.Map(func(r rune) rune {
		if !inFont(r) {
			return '?'
		}
		return r
	}, m.text)
	x, y := m.at.X.Points(), f.Height-m.at.Y.Points()
	doc.SetFontSize(m.size)
	doc.SetTextColor(int(m.color.R), int(m.color.G), int(m.color.B))
	doc.TransformBegin()
	doc.TransformRotate(m.angle, x, y)
	doc.Text(x-m.anchor*textWidth(line, vg.Length(m.size)).Points(), y, encode(line))
	doc.TransformEnd()
}

func (f *Figure) pdfPath(doc *fpdf.Fpdf, m *mark) {
	doc.SetFillColor(int(m.color.R), int(m.color.G), int(m.color.B))
	doc.SetDrawColor(int(m.color.R), int(m.color.G), int(m.color.B))
	doc.SetLineWidth(m.width)
	doc.SetDashPattern(m.dashes, 0)
	for _, part := range m.path {
		x, y := part.Pos.X.Points(), f.Height-part.Pos.Y.Points()
		switch part.Type {
		case vg.MoveComp:
			doc.MoveTo(x, y)
		case vg.LineComp:
			doc.LineTo(x, y)
		case vg.CurveComp:
			a, b := part.Control[0], part.Control[1]
			doc.CurveBezierCubicTo(a.X.Points(), f.Height-a.Y.Points(), b.X.Points(), f.Height-b.Y.Points(), x, y)
		case vg.CloseComp:
			doc.ClosePath()
		}
	}
	if m.filled {
		doc.DrawPath("F")
	} else {
		doc.DrawPath("D")
	}
}
