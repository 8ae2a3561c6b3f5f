package figure

import (
	"fmt"
	"html"
	"html/template"
	"math"
	"strconv"

	"gonum.org/v1/plot/vg"
)

// SVG is the figure as a file. Its text is text, so it can be edited and searched.
func (f *Figure) SVG() []byte {
	return f.svg([]byte(`<?xml version="1.0" encoding="UTF-8"?>`+"\n"), ` xmlns="http://www.w3.org/2000/svg"`)
}

// Inline is the figure as an element of an HTML page. It has no ids or styles that could clash.
func (f *Figure) Inline() template.HTML { return template.HTML(f.svg(nil, "")) }

func (f *Figure) svg(out []byte, namespace string) []byte {
	out = fmt.Appendf(out, `<svg%s width="%.5gpt" height="%.5gpt" viewBox="0 0 %.5[2]g %.5[3]g" font-family="Liberation Sans,Arial,Helvetica,sans-serif" stroke-linejoin="round">`+"\n", namespace, f.Width, f.Height)
	out = append(out, `<rect width="100%" height="100%" fill="#fff"/>`+"\n"...)
	for i := range f.marks {
		if m := &f.marks[i]; m.text != "" {
			out = f.svgText(out, m)
		} else {
			out = f.svgPath(out, m)
		}
	}
	return append(out, "</svg>\n"...)
}

func appendNumber(out []byte, value float64) []byte {
	hundredths := int64(math.Round(value * 100))
	if hundredths < 0 {
		out, hundredths = append(out, '-'), -hundredths
	}
	out = strconv.AppendInt(out, hundredths/100, 10)
	if rest := hundredths % 100; rest != 0 {
		out = append(out, '.', byte('0'+rest/10), byte('0'+rest%10))
	}
	return out
}

func (f *Figure) svgPoint(out []byte, p vg.Point) []byte {
	return appendNumber(append(appendNumber(out, p.X.Points()), ' '), f.Height-p.Y.Points())
}

func (m *mark) svgPaint(out []byte, attribute string) []byte {
	out = fmt.Appendf(out, ` %s="#%02x%02x%02x"`, attribute, m.color.R, m.color.G, m.color.B)
	if m.color.A < 255 {
		out = fmt.Appendf(out, ` %s-opacity="%.2f"`, attribute, float64(m.color.A)/255)
	}
	return out
}

// svgText anchors text where it is aligned, so that it stays in place in a viewer with other fonts.
func (f *Figure) svgText(out []byte, m *mark) []byte {
	out = append(f.svgPoint(append(out, `<text transform="translate(`...), m.at), ')')
	if m.angle != 0 {
		out = append(appendNumber(append(out, " rotate("...), -m.angle), ')')
	}
	out = fmt.Appendf(out, `" font-size="%g"`, m.size)
	switch m.anchor {
	case 0.5:
		out = append(out, ` text-anchor="middle"`...)
	case 1:
		out = append(out, ` text-anchor="end"`...)
	}
	return fmt.Appendf(m.svgPaint(out, "fill"), ">%s</text>\n", html.EscapeString(m.text))
}

func (f *Figure) svgPath(out []byte, m *mark) []byte {
	out = append(out, `<path d="`...)
	for _, part := range m.path {
		switch part.Type {
		case vg.MoveComp:
			out = f.svgPoint(append(out, 'M'), part.Pos)
		case vg.LineComp:
			out = f.svgPoint(append(out, 'L'), part.Pos)
		case vg.CurveComp:
			out = append(out, 'C')
			for _, control := range part.Control {
				out = append(f.svgPoint(out, control), ' ')
			}
			out = f.svgPoint(out, part.Pos)
		case vg.CloseComp:
			out = append(out, 'Z')
		}
	}
	out = append(out, '"')
	if m.filled {
		return append(m.svgPaint(out, "fill"), "/>\n"...)
	}
	out = appendNumber(append(m.svgPaint(out, "stroke"), ` fill="none" stroke-width="`...), m.width)
	if len(m.dashes) > 0 {
		out = append(out, `" stroke-dasharray="`...)
		for _, length := range m.dashes {
			out = append(appendNumber(out, length), ' ')
		}
		out = out[:len(out)-1]
	}
	return append(out, "\"/>\n"...)
}
