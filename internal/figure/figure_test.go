package figure

import (
	"math"
	"os"
	"testing"
)

func sample() *Figure {
	var series, bars []Series
	for i, name := range []string{"lce", "prob(p=0.5)", "µ ± Ω <b> $x$ 北京"} {
		s := Series{Name: name, Style: Style(i)}
		for x := range 100 {
			s.Points = append(s.Points, Point{float64(x), float64(i+1) * math.Sqrt(float64(x)), 1})
		}
		series = append(series, s)
		bars = append(bars, Series{Name: name, Style: s.Style, Points: s.Points[:3]})
	}
	x, y := Axis{Label: "Time (s)"}, Axis{Label: "Delay (ms)"}
	return New(
		Lines{Title: "bands", X: x, Y: y, Series: series, Bands: true, Rules: []Rule{{20, "warm-up"}}},
		Lines{Title: "log", X: Axis{Label: "Rank", Log: true}, Y: Axis{Label: "Share (%)", Log: true}, Series: series, Bands: true},
		Bars{X: Axis{Label: "Group", Names: []string{"a", "b", "c"}}, Y: y, Series: bars},
		Bubbles{X: x, Y: y, Bubbles: []Bubble{{1, 1, 1}, {2, 3, 0.5}, {7, 2, 0.1}}},
	)
}

func BenchmarkDraw(b *testing.B) {
	for b.Loop() {
		sample().SVG()
	}
}

func BenchmarkPDF(b *testing.B) {
	f := sample()
	for b.Loop() {
		if _, err := f.PDF(); err != nil {
			b.Fatal(err)
		}
	}
}

func TestSaveKeepsNamesInTheFolder(t *testing.T) {
	dir := t.TempDir()
	if err := sample().Save(dir, "../<X>"); err != nil {
		t.Fatal(err)
	}
	if entries, _ := os.ReadDir(dir); len(entries) != 2 || entries[0].Name() != "x.pdf" || entries[1].Name() != "x.svg" {
		t.Errorf("the folder holds %v", entries)
	}
}
