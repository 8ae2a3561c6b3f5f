package figure

import (
	"image/color"
	"math"
	"slices"
	"strings"
	"unicode"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Style numbers a colour, a dash pattern and a marker that go together. Count from 0, or use Styles.
type Style int

// Reference is a thin grey line with no markers, for theory and for values from elsewhere.
const Reference Style = -1

// Bound is a Reference that is solid, to tell two apart.
const Bound Style = -2

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 255}
}

var (
	// Okabe and Ito's colour-blind-safe set without its faint yellow, then three of Paul Tol's muted set.
	palette = []uint32{0x0072B2, 0xE69F00, 0x009E73, 0xD55E00, 0xCC79A7, 0x56B4E9, 0x000000, 0x882255, 0x999933, 0x332288}
	dashes  = [][]vg.Length{nil, {4.5, 1.8}, {1.2, 1.2}, {5, 1.4, 1.2, 1.4}, {8, 2}, {2.6, 2.6}, {4, 1.2, 1, 1.2, 1, 1.2}, {1.2, 2.8}, {7, 1.4, 2.6, 1.4}}

	white, faint, grey = rgb(0xFFFFFF), rgb(0xE4E4E4), rgb(0x666666)
)

// Color is the style's colour.
func (s Style) Color() color.NRGBA {
	if s < 0 {
		return grey
	}
	return rgb(palette[int(s)%len(palette)])
}

func (s Style) line() draw.LineStyle {
	if s == Bound {
		return draw.LineStyle{Color: grey, Width: 0.7}
	}
	if s < 0 {
		return draw.LineStyle{Color: grey, Width: 0.7, Dashes: dashes[5]}
	}
	return draw.LineStyle{Color: s.Color(), Width: 1.1, Dashes: dashes[int(s)%len(dashes)]}
}

func (s Style) marker(c draw.Canvas, at vg.Point) {
	if s < 0 {
		return
	}
	outline, fill := shapes[int(s)%len(shapes)].around(nil, at, 2.1), s.Color()
	if s%2 == 1 != (int(s)/len(shapes)%2 == 1) {
		fill = white
	}
	paint(c, outline, fill, draw.LineStyle{Color: s.Color(), Width: 0.7})
}

func paint(c draw.Canvas, path vg.Path, fill color.Color, edge draw.LineStyle) {
	c.SetColor(fill)
	c.Fill(path)
	c.SetLineStyle(edge)
	c.Stroke(path)
}

// shape is a regular polygon, or with no corners a circle.
type shape struct {
	corners     int
	turn, scale float64
}

var (
	circle   = shape{scale: 1}
	square   = shape{4, math.Pi / 4, 1.25}
	triangle = shape{3, math.Pi / 2, 1.3}
	diamond  = shape{4, 0, 1.25}
	shapes   = []shape{circle, square, triangle, diamond, {3, -math.Pi / 2, 1.3}, {3, 0, 1.3}}
)

// around adds the shape's outline to a path.
func (s shape) around(path vg.Path, centre vg.Point, radius vg.Length) vg.Path {
	at := func(x, y float64) vg.Point {
		return centre.Add(vg.Point{X: vg.Length(x), Y: vg.Length(y)}.Scale(radius * vg.Length(s.scale)))
	}
	if s.corners == 0 {
		const pull = 0.5523 // of a cubic curve that follows a quarter circle
		path.Move(at(1, 0))
		for x, y, quarter := 1.0, 0.0, 0; quarter < 4; x, y, quarter = -y, x, quarter+1 {
			path.CubeTo(at(x-pull*y, y+pull*x), at(pull*x-y, pull*y+x), at(-y, x))
		}
	}
	for corner := range s.corners {
		if y, x := math.Sincos(s.turn + 2*math.Pi*float64(corner)/float64(s.corners)); corner == 0 {
			path.Move(at(x, y))
		} else {
			path.Line(at(x, y))
		}
	}
	path.Close()
	return path
}

// usualStyles keeps common policies looking the same from one study to the next.
var usualStyles = map[string]Style{
	"lce": 0, "prob": 1, "mapc": 2, "lcd": 3, "probcache": 4, "cl4m": 5, "none": 6, "mcd": 8, "edge": 9,
	"lru": 0, "fifo": 1, "lfu": 2, "random": 3,
}

// Styles gives different names different styles. The first name that starts with a common policy, as
// "prob(p=0.5)" does, gets that policy's usual style.
func Styles(names []string) map[string]Style {
	styles, taken := map[string]Style{}, map[Style]bool{}
	var others []string
	for _, name := range names {
		policy := strings.ToLower(name)
		if end := strings.IndexFunc(policy, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }); end >= 0 {
			policy = policy[:end]
		}
		if usual, common := usualStyles[policy]; common && !taken[usual] {
			styles[name], taken[usual] = usual, true
		} else if _, styled := styles[name]; !styled && !slices.Contains(others, name) {
			others = append(others, name)
		}
	}
	var next Style
	for _, name := range others {
		for taken[next] {
			next++
		}
		styles[name], taken[next] = next, true
	}
	return styles
}
