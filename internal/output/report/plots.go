package report

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/ndnemu/ndnemu/internal/output/figure"
)

// curves holds, for each shown point, the values of one line.
type curves map[*point][]figure.Point

// eachShown visits the points that get plots of their details.
func (s *study) eachShown(visit func(*point) error) error {
	for _, setting := range s.shown() {
		for _, p := range setting.points {
			if err := visit(p); err != nil {
				return err
			}
		}
	}
	return nil
}

// span gives the values that an axis must include to cover all curves.
func (c curves) span(of func(figure.Point) float64, log bool) []float64 {
	low, high := math.Inf(1), math.Inf(-1)
	for _, curve := range c {
		for _, point := range curve {
			if value := of(point); !math.IsNaN(point.Y) && (!log || value > 0) {
				low, high = min(low, value), max(high, value)
			}
		}
	}
	if low > high {
		return nil
	}
	return []float64{low, high}
}

func xOf(p figure.Point) float64 { return p.X }
func yOf(p figure.Point) float64 { return p.Y }

// plot adds a figure with a panel like the model for each shown setting, on the same axes if they can be.
// It adds nothing if the curves are empty.
func (s *study) plot(out *part, name, caption string, model figure.Lines, c curves) {
	s.plotAs(out, name, caption, model, c, asLines)
}

func asLines(l figure.Lines) figure.Panel { return l }

func asBars(l figure.Lines) figure.Panel {
	return figure.Bars{Title: l.Title, X: l.X, Y: l.Y, Series: l.Series}
}

// unlike reports whether settings need axes of their own: on shared ones, the curves of one would look flat.
func (s *study) unlike(c curves, top float64) bool {
	return slices.ContainsFunc(s.shown(), func(shown *setting) bool {
		own := curves{}
		for _, p := range shown.points {
			own[p] = c[p]
		}
		heights := own.span(yOf, false)
		return heights != nil && heights[1] < top/8
	})
}

func (s *study) plotAs(out *part, name, caption string, model figure.Lines, c curves, convert func(figure.Lines) figure.Panel) {
	heights := c.span(yOf, model.Y.Log)
	if heights == nil {
		return
	}
	model.X.Include = append(c.span(xOf, model.X.Log), model.X.Include...)
	if s.unlike(c, heights[1]) {
		caption += " Each panel has its own vertical scale."
	} else {
		model.Y.Include = append(heights, model.Y.Include...)
	}
	var panels []figure.Panel
	for _, setting := range s.shown() {
		panel := model
		panel.Title, panel.Series = setting.name, nil
		for _, p := range setting.points {
			panel.Series = append(panel.Series, figure.Series{Name: p.line, Style: p.style, Points: c[p]})
		}
		panels = append(panels, convert(panel))
	}
	height := 155.0
	if len(panels) > 2 {
		height = 125
	}
	out.figure(name, caption, figure.Layout{PanelHeight: height}.Draw(panels...))
}

// seedsNote says how repeats enter the plots of details.
func (s *study) seedsNote() string {
	least, most := s.repeats()
	switch {
	case most == 1:
		return ""
	case least < most:
		return " Over all seeds."
	}
	return fmt.Sprintf(" Over %d seeds.", most)
}

// fraction adds up a part and a whole.
type fraction struct{ part, whole float64 }

func (f *fraction) add(part, whole float64) { f.part, f.whole = f.part+part, f.whole+whole }

func (f fraction) value() float64 { return ratio(f.part, f.whole) }

// fractions are ratios that add up over runs, by their place on an axis.
type fractions map[float64]fraction

func (f fractions) add(x, part, whole float64) {
	sum := f[x]
	sum.add(part, whole)
	f[x] = sum
}

// curve gives the ratios times a factor. Neighbours are joined until at most some points are left.
func (f fractions) curve(factor float64, most int) []figure.Point {
	var points []figure.Point
	places := slices.Sorted(maps.Keys(f))
	for group := range slices.Chunk(places, max(1, (len(places)+most-1)/most)) {
		var sum fraction
		for _, x := range group {
			sum.add(f[x].part, f[x].whole)
		}
		points = append(points, figure.Point{X: (group[0] + group[len(group)-1]) / 2, Y: factor * sum.value()})
	}
	return points
}
