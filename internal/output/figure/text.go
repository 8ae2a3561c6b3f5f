package figure

import (
	"image/color"
	"strings"
	"sync"
	"unicode"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Text sizes in points, for a figure printed at its own width.
const (
	labelSize = 8.5
	smallSize = 7.5
)

// Shares of the text size above and below the baseline.
const ascent, descent = 0.78, 0.22

// sans is Liberation Sans, which has the widths of Arial and Helvetica.
var sans = sync.OnceValue(func() font.Face {
	return font.DefaultCache.Lookup(font.Font{Typeface: "Liberation", Variant: "Sans"}, 1000)
})

func inFont(r rune) bool {
	index, err := sans().Face.GlyphIndex(nil, r)
	return err == nil && index != 0
}

// runeWidth is in shares of the text size. Viewers take what the font lacks from fonts that are often square.
func runeWidth(r rune) vg.Length {
	if !inFont(r) {
		return 1
	}
	face := sans()
	return face.Width(string(r)) / face.Font.Size
}

var asciiWidths = sync.OnceValue(func() (widths [128]vg.Length) {
	for r := range widths {
		widths[r] = runeWidth(rune(r))
	}
	return widths
})

func textWidth(line string, size vg.Length) vg.Length {
	var width vg.Length
	ascii := asciiWidths()
	for _, r := range line {
		if int(r) < len(ascii) {
			width += ascii[r]
		} else {
			width += runeWidth(r)
		}
	}
	return width * size
}

// printable makes text one line that XML can hold.
func printable(line string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == 0xFFFE || r == 0xFFFF {
			return ' '
		}
		return r
	}, line)
}

// shorten cuts the middle out of text that is too wide, since labels tend to differ at their ends.
func shorten(line string, size, room vg.Length) string {
	line = printable(line)
	if textWidth(line, size) <= room {
		return line
	}
	runes := []rune(line)
	for keep := min(len(runes)/2, 100); keep > 0; keep-- {
		if cut := string(runes[:keep]) + "…" + string(runes[len(runes)-keep:]); textWidth(cut, size) <= room {
			return cut
		}
	}
	return "…"
}

// plainText is a text.Handler that sets one line as it is.
type plainText struct{}

func (plainText) Cache() *font.Cache         { return font.DefaultCache }
func (plainText) Lines(line string) []string { return []string{line} }

func (plainText) Extents(f font.Font) font.Extents {
	return font.Extents{Ascent: ascent * f.Size, Descent: descent * f.Size, Height: f.Size}
}

func (plainText) Box(line string, f font.Font) (width, height, depth vg.Length) {
	return textWidth(line, f.Size), ascent * f.Size, descent * f.Size
}

func (h plainText) Draw(c vg.Canvas, line string, style text.Style, at vg.Point) {
	switch c := c.(type) {
	case *draw.Canvas:
		h.Draw(c.Canvas, line, style, at)
	case draw.Canvas:
		h.Draw(c.Canvas, line, style, at)
	case *sheet:
		size := style.Font.Size
		c.Push()
		c.SetColor(style.Color)
		c.Translate(at)
		c.Rotate(style.Rotation)
		c.write(printable(line), vg.Point{Y: vg.Length(style.YAlign) * size}, size, -float64(style.XAlign))
		c.Pop()
	}
}

// textStyle aligns the whole box of a line. Gonum's axes add the descent themselves, so Draw must not.
func textStyle(size vg.Length, x text.XAlignment, y text.YAlignment) text.Style {
	return text.Style{Color: color.Black, Font: font.Font{Size: size}, XAlign: x, YAlign: y + descent, Handler: plainText{}}
}
