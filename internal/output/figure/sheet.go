package figure

import (
	"image"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// mark is one stroke, fill or text, in page coordinates with y upwards.
type mark struct {
	pen
	path   vg.Path // of moves, lines, cubic curves and closes only
	filled bool

	text        string
	at          vg.Point
	size, angle float64 // in points and degrees
	anchor      float64 // the share of the text's width that lies before at
}

type pen struct {
	color  color.NRGBA
	width  float64
	dashes []float64
}

type frame struct {
	pen
	origin vg.Point
	angle  float64
}

// sheet is a vg.Canvas that records marks, so that a figure is laid out once for both formats. It stands
// in for gonum's own canvases, whose PDFs garble all but ASCII and carry a whole font each.
type sheet struct {
	frame
	saved []frame
	marks []mark
}

func newSheet() *sheet {
	s := new(sheet)
	vg.Initialize(s)
	return s
}

func (s *sheet) SetLineWidth(width vg.Length) { s.width = width.Points() }

func (s *sheet) SetLineDash(pattern []vg.Length, _ vg.Length) {
	s.dashes = nil
	for _, length := range pattern {
		s.dashes = append(s.dashes, length.Points())
	}
}

func (s *sheet) SetColor(c color.Color) {
	if c == nil {
		c = color.Black
	}
	s.color, _ = color.NRGBAModel.Convert(c).(color.NRGBA)
}

func (s *sheet) Rotate(radians float64) { s.angle += radians }
func (s *sheet) Translate(by vg.Point)  { s.origin = s.onPage(by) }
func (s *sheet) Push()                  { s.saved = append(s.saved, s.frame) }
func (s *sheet) Pop()                   { s.frame, s.saved = s.saved[len(s.saved)-1], s.saved[:len(s.saved)-1] }

// No panel scales or holds pictures.
func (s *sheet) Scale(_, _ float64)                  {}
func (s *sheet) DrawImage(vg.Rectangle, image.Image) {}

func (s *sheet) onPage(p vg.Point) vg.Point {
	if s.angle != 0 {
		sin, cos := math.Sincos(s.angle)
		p = vg.Point{X: p.X*vg.Length(cos) - p.Y*vg.Length(sin), Y: p.X*vg.Length(sin) + p.Y*vg.Length(cos)}
	}
	return s.origin.Add(p)
}

func (s *sheet) Stroke(path vg.Path) {
	if s.width > 0 {
		s.add(path, false)
	}
}

func (s *sheet) Fill(path vg.Path) { s.add(path, true) }

func (s *sheet) add(path vg.Path, filled bool) {
	if len(path) == 0 || s.color.A == 0 {
		return
	}
	// Strokes of one pen, such as ticks, share a mark, which keeps the files small.
	if n := len(s.marks) - 1; n < 0 || filled || s.marks[n].filled || s.marks[n].text != "" || !s.marks[n].equal(s.pen) {
		s.marks = append(s.marks, mark{pen: s.pen, filled: filled})
	}
	last := &s.marks[len(s.marks)-1]
	last.path = slices.Grow(last.path, len(path))
	for _, part := range path {
		part.Pos, part.Control = s.onPage(part.Pos), slices.Clone(part.Control)
		for i := range part.Control {
			part.Control[i] = s.onPage(part.Control[i])
		}
		last.path = append(last.path, part)
	}
}

func (p pen) equal(other pen) bool {
	return p.color == other.color && p.width == other.width && slices.Equal(p.dashes, other.dashes)
}

func (s *sheet) FillString(face font.Face, at vg.Point, text string) {
	s.write(text, at, face.Font.Size, 0)
}

func (s *sheet) write(text string, at vg.Point, size vg.Length, anchor float64) {
	if text != "" {
		s.marks = append(s.marks, mark{pen: s.pen, text: text, at: s.onPage(at), size: size.Points(), angle: s.angle * 180 / math.Pi, anchor: anchor})
	}
}
