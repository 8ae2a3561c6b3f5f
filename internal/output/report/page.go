package report

import (
	_ "embed"
	"fmt"
	"html/template"
	"sync"

	"github.com/ndnemu/ndnemu/internal/output/figure"
)

//go:embed page.html
var pageText string

var pageTemplate = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("page").Funcs(template.FuncMap{"anchor": figure.FileName}).Parse(pageText))
})

type page struct {
	Title, Subtitle string
	Linked          bool // the figures are also in files
	Tables          []csvFile
	Parts           []*part
}

// part is what a section has added to the page. All text in it is plain, and the template escapes it.
type part struct {
	Title  string
	Blocks []block
}

// block has one field set.
type block struct {
	Note    string
	Warning *warning
	Table   *table
	Figure  *namedFigure
	Listing *listing
	Slider  *slider
}

type warning struct{ Headline, Text string }

type listing struct{ Summary, Text string }

type namedFigure struct {
	*figure.Figure
	Name, Caption string
}

// Narrow figures stand side by side.
func (f *namedFigure) Narrow() bool { return f.Width <= figure.ColumnWidth }

type table struct {
	Summary string // if set, the table is folded away under this text
	Labels  int    // how many leading columns hold text, not numbers
	Header  []string
	Groups  [][][]cell // rows, with a rule between groups
}

type cell struct {
	Text, Margin, Hint string
	Best               bool
	// Difference is a second line. Verdict is better or worse if it is beyond noise.
	Difference, Verdict string
}

func textCells(texts ...string) []cell {
	cells := make([]cell, len(texts))
	for i, text := range texts {
		cells[i].Text = text
	}
	return cells
}

func (p *part) note(text string) {
	if text != "" {
		p.Blocks = append(p.Blocks, block{Note: text})
	}
}

func (p *part) warn(headline, format string, args ...any) {
	p.Blocks = append(p.Blocks, block{Warning: &warning{headline, fmt.Sprintf(format, args...)}})
}

func (p *part) table(t table) { p.Blocks = append(p.Blocks, block{Table: &t}) }

func (p *part) listing(summary, text string) {
	p.Blocks = append(p.Blocks, block{Listing: &listing{summary, text}})
}

// figure adds a figure, whose files take the name.
func (p *part) figure(name, caption string, f *figure.Figure) {
	p.Blocks = append(p.Blocks, block{Figure: &namedFigure{f, figure.FileName(name), caption}})
}

// Figures are those of all parts.
func (p *page) Figures() []*namedFigure {
	var figures []*namedFigure
	for _, part := range p.Parts {
		for _, block := range part.Blocks {
			if block.Figure != nil {
				figures = append(figures, block.Figure)
			}
		}
	}
	return figures
}

// Slider is nil unless some part has one.
func (p *page) Slider() *slider {
	for _, part := range p.Parts {
		for _, block := range part.Blocks {
			if block.Slider != nil {
				return block.Slider
			}
		}
	}
	return nil
}

// Warnings are the headlines of all parts' warnings.
func (p *page) Warnings() []string {
	var headlines []string
	for _, part := range p.Parts {
		for _, block := range part.Blocks {
			if block.Warning != nil {
				headlines = append(headlines, block.Warning.Headline)
			}
		}
	}
	return headlines
}

// separateNames numbers figures that would share a file.
func (p *page) separateNames() {
	taken := map[string]bool{}
	for _, f := range p.Figures() {
		for base, number := f.Name[:min(len(f.Name), 70)], 2; taken[f.Name]; number++ {
			f.Name = figure.FileName(fmt.Sprintf("%s-%d", base, number))
		}
		taken[f.Name] = true
	}
}
