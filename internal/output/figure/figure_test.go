package figure

import (
	"bytes"
	"encoding/xml"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
	"pgregory.net/rapid"

	"github.com/ndnemu/ndnemu/internal/testkit/outside"
)

func sample(names ...string) *Figure {
	var series []Series
	for i, name := range names {
		s := Series{Name: name, Style: Style(i)}
		for x := range 100 {
			s.Points = append(s.Points, Point{float64(x), float64(i+1) * math.Sqrt(float64(x)), 1})
		}
		series = append(series, s)
	}
	return New(Lines{X: Axis{Label: "Time (s)"}, Y: Axis{Label: "Delay (ms)"}, Series: series, Bands: true})
}

// svgTexts fails on anything but well-formed XML of the four elements that figures use.
func svgTexts(svg []byte) (texts []string, err error) {
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts, nil
		} else if err != nil {
			return nil, err
		}
		switch token := token.(type) {
		case xml.StartElement:
			if !slices.Contains([]string{"svg", "rect", "path", "text"}, token.Name.Local) {
				return nil, fmt.Errorf("has an element %s", token.Name.Local)
			}
		case xml.CharData:
			texts = append(texts, string(token))
		}
	}
}

func TestTextStaysText(t *testing.T) {
	names := []string{"<script>alert(1)</script>", `$\frac{a}{b$`, "]]>&amp;", "北京 🙂 שלום", "=1+1"}
	texts, err := svgTexts(sample(names...).SVG())
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range names {
		if !slices.Contains(texts, name) {
			t.Errorf("the SVG lacks %q", name)
		}
	}
}

func TestPDFTextCanBeReadBack(t *testing.T) {
	reader, err := exec.LookPath("pdftotext")
	if err != nil {
		outside.Missing(t, "pdftotext")
	}
	for name, want := range map[string]string{`(Zürich\ ± 5 µs…`: `(Zürich\ ± 5 µs…`, "Łódź α Москва": "Łódź α Москва", "in 北京 🙂": "in ?? ?"} {
		dir := t.TempDir()
		if err := sample(name).Save(dir, "f"); err != nil {
			t.Fatal(err)
		}
		text, err := exec.CommandContext(t.Context(), reader, filepath.Join(dir, "f.pdf"), "-").CombinedOutput()
		if got := strings.ReplaceAll(string(text), "μ", "µ"); err != nil || !strings.Contains(got, want) || !strings.Contains(got, "Delay (ms)") || strings.Contains(got, "Error") {
			t.Errorf("the PDF of %q reads %q (%v)", name, text, err)
		}
	}
}

func TestSaveKeepsNamesInTheFolder(t *testing.T) {
	dir := t.TempDir()
	if err := sample("a").Save(dir, "../<X>"); err != nil {
		t.Fatal(err)
	}
	if entries, _ := os.ReadDir(dir); len(entries) != 2 || entries[0].Name() != "x.pdf" || entries[1].Name() != "x.svg" {
		t.Errorf("the folder holds %v", entries)
	}
}

func TestAnyInputStaysOnThePage(t *testing.T) {
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		if err := seed.Set("1"); err != nil {
			t.Fatal(err)
		}
	}
	number := rapid.OneOf(rapid.Float64(), rapid.Float64Range(-3, 3), rapid.SampledFrom([]float64{0, 1, math.NaN(), math.Inf(1), math.Inf(-1)}))
	words := rapid.OneOf(rapid.String(), rapid.SampledFrom([]string{"", "\xff\x00\n", strings.Repeat("long ", 100)}))
	axis := rapid.Custom(func(t *rapid.T) Axis {
		flags := rapid.SliceOfN(rapid.Bool(), 3, 3).Draw(t, "flags")
		return Axis{Label: words.Draw(t, "label"), Log: flags[0], Zero: flags[1], Whole: flags[2], Names: rapid.SliceOfN(words, 0, 1).Draw(t, "names")}
	})
	rapid.Check(t, func(t *rapid.T) {
		x, y, name := axis.Draw(t, "x"), axis.Draw(t, "y"), words.Draw(t, "name")
		series, bubbles := []Series{{Name: name, Style: Style(rapid.IntRange(-1, 30).Draw(t, "style"))}}, Bubbles{X: x, Y: y}
		network := Map{Title: name, Names: true, Scale: NewScale(y)}
		for _, v := range rapid.SliceOfN(rapid.SliceOfN(number, 3, 3), 0, 5).Draw(t, "values") {
			series[0].Points, bubbles.Bubbles = append(series[0].Points, Point{v[0], v[1], v[2]}), append(bubbles.Bubbles, Bubble{v[0], v[1], v[2]})
			network.Links = append(network.Links, Link{B: len(network.Sites), Weight: v[2]})
			network.Sites = append(network.Sites, Site{Name: name, X: v[0], Y: v[1], Value: v[2], Client: v[0] > 0})
		}
		other := rapid.Bool().Draw(t, "other")
		f := Layout{Columns: 2, Scale: network.Scale}.Draw(Lines{Title: name, X: x, Y: y, Series: series, Bands: other, Steps: other}, Bars{X: x, Y: y, Series: series}, bubbles, network)
		if _, err := svgTexts(f.SVG()); err != nil {
			t.Fatal(err)
		}
		for _, m := range f.marks {
			for _, part := range append(m.path, vg.PathComp{Pos: m.at}) {
				if at := part.Pos; !(at.X > -10 && at.Y > -10 && at.X.Points() < f.Width+10 && at.Y.Points() < f.Height+10) {
					t.Fatalf("a mark at %v is off the page of %v by %v", at, f.Width, f.Height)
				}
			}
		}
	})
}

// textAt finds a label. Tick labels give the scale against which the data is checked.
func textAt(t *testing.T, f *Figure, text string) vg.Point {
	t.Helper()
	i := slices.IndexFunc(f.marks, func(m mark) bool { return m.text == text })
	if i < 0 {
		t.Fatalf("the figure lacks %q", text)
	}
	return f.marks[i].at
}

func TestLinesFollowTheirTicksBelowTheLegend(t *testing.T) {
	f := New(Lines{X: Axis{Log: true}, Series: []Series{{Name: "lce", Points: []Point{{X: 10, Y: 0}, {X: 100, Y: 5}, {X: 10000, Y: 3}}}}})
	line := f.marks[slices.IndexFunc(f.marks, func(m mark) bool { return len(m.path) == 3 && m.color == Style(0).Color() })].path
	for i, label := range []string{"10", "100", "10k"} {
		if tick := textAt(t, f, label); math.Abs((tick.X - line[i].Pos.X).Points()) > 0.01 {
			t.Errorf("the point at %s is drawn at %v, and its tick at %v", label, line[i].Pos.X, tick.X)
		}
	}
	if first, second := line[1].Pos.X-line[0].Pos.X, line[2].Pos.X-line[1].Pos.X; math.Abs(float64(second/first)-2) > 1e-6 {
		t.Errorf("one decade takes %v, and two take %v", first, second)
	}
	if rise, ticks := line[1].Pos.Y-line[2].Pos.Y, textAt(t, f, "5").Y-textAt(t, f, "3").Y; math.Abs((rise - ticks).Points()) > 0.01 {
		t.Errorf("from 3 to 5 the line rises %v, and the axis %v", rise, ticks)
	}
	if legend := textAt(t, f, "lce"); legend.Y <= line[1].Pos.Y+3 {
		t.Errorf("the legend at %v touches the data at %v", legend.Y, line[1].Pos.Y)
	}
}

func TestStylesDifferWithoutColour(t *testing.T) {
	colours, seen := regexp.MustCompile(`#[0-9a-f]{6}`), map[string]Style{}
	for style := range Style(12) {
		svg := New(Lines{Series: []Series{{Style: style, Points: []Point{{X: 0}, {X: 1}}}}}).SVG()
		svg = colours.ReplaceAll(bytes.ReplaceAll(svg, []byte("#ffffff"), []byte("white")), nil)
		if other, same := seen[string(svg)]; same {
			t.Errorf("styles %d and %d look the same in grey", other, style)
		}
		seen[string(svg)] = style
	}
}

func TestPoliciesKeepTheirStyles(t *testing.T) {
	one, other := Styles([]string{"lce", "mine", "prob(p=0.5)", "prob(p=0.1)", "mine", "lcd"}), Styles([]string{"lcd", "prob"})
	if one["lcd"] != other["lcd"] || one["prob(p=0.5)"] != other["prob"] {
		t.Errorf("styles differ between studies: %v and %v", one, other)
	}
	used := map[Style]bool{}
	for _, style := range one {
		used[style] = true
	}
	if len(used) != 5 {
		t.Errorf("names share styles: %v", one)
	}
}

func BenchmarkFigure(b *testing.B) {
	for b.Loop() {
		f := sample("lce", "lcd", "prob")
		if _, err := f.PDF(); err != nil || len(f.SVG()) == 0 {
			b.Fatal(err)
		}
	}
}
