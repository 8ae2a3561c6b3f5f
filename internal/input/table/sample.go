package table

import (
	"slices"
	"strings"
)

// Sample is the head of a text, split by one separator. Rows with no text in any cell are left out.
type Sample struct {
	Separator Separator
	Rows      []Sampled
	Comments  []Sampled // without their mark
	Width     int       // the commonest number of cells in Rows
	Agreeing  int       // how many rows have it
}

// Sampled is a row of a Sample.
type Sampled struct {
	Line  int
	Cells []string
}

func (l *Lines) sample(head []Line, by Separator) Sample {
	s, cutter, widths := Sample{Separator: by, Width: 1}, splitter{separator: by}, map[int]int{}
	for _, line := range head {
		text, comment := l.Comment(line)
		// A row whose quotes do not pair up is reported when it is read in earnest.
		if err := cutter.split(text); err != nil || Filled(cutter.cells) == 0 {
			continue
		}
		row := Sampled{line.Number, asStrings(cutter.cells)}
		if comment {
			s.Comments = append(s.Comments, row)
			continue
		}
		s.Rows = append(s.Rows, row)
		if widths[len(row.Cells)]++; widths[len(row.Cells)] > s.Agreeing {
			s.Width, s.Agreeing = len(row.Cells), widths[len(row.Cells)]
		}
	}
	return s
}

// Tabular reports whether at least half of the rows have the same number of cells, and more than one.
func (s Sample) Tabular() bool { return s.Width > 1 && 2*s.Agreeing >= len(s.Rows) }

// Below gives the rows under a line.
func (s Sample) Below(line int) []Sampled {
	first, _ := slices.BinarySearchFunc(s.Rows, line+1, func(row Sampled, line int) int { return row.Line - line })
	return s.Rows[first:]
}

// Mostly reports whether at least half of the rows have a cell in a column, counted from 0, that passes a test.
func Mostly(rows []Sampled, column int, test func(cell string) bool) bool {
	passed := 0
	for _, row := range rows {
		if column < len(row.Cells) && test(row.Cells[column]) {
			passed++
		}
	}
	return passed > 0 && 2*passed >= len(rows)
}

// maxTitleRows is how many rows may make up a title.
const maxTitleRows = 10

// UnderTitle gives the first row that is no title. A title is a lone cell above a wider table or,
// between spaces, any row of another width. The sample must have a row.
func (s Sample) UnderTitle() Sampled {
	for _, row := range s.Rows[:min(len(s.Rows)-1, maxTitleRows)] {
		if s.Width == 1 || Filled(row.Cells) > 1 && (s.Separator != Spaces || len(row.Cells) == s.Width) {
			return row
		}
	}
	return s.Rows[min(len(s.Rows)-1, maxTitleRows)]
}

// LooksLikeHeader judges a row by those below it. A header has no values (numbers, say), and either
// has one of the usual headings or stands above a column of values.
func (s Sample) LooksLikeHeader(row Sampled, usual []string, isValue func(cell string) bool) bool {
	if slices.ContainsFunc(row.Cells, isValue) {
		return false
	}
	below := s.Below(row.Line)
	// A lone word above a few ids may well be a name.
	enough := len(below) >= 10 || s.Width > 1
	for column, cell := range row.Cells {
		recurs := slices.ContainsFunc(below, func(other Sampled) bool {
			repeatedHeader := len(row.Cells) > 1 && slices.Equal(other.Cells, row.Cells)
			return column < len(other.Cells) && other.Cells[column] == cell && !repeatedHeader
		})
		if cell != "" && !recurs && (slices.Contains(usual, Heading(cell)) || enough && Mostly(below, column, isValue)) {
			return true
		}
	}
	return false
}

// Heading is the form in which headings are compared: "Object ID" and "object_id" are both "objectid".
func Heading(text string) string {
	return strings.Map(func(c rune) rune {
		if strings.ContainsRune(" _-.\t\n\u00a0", c) {
			return -1
		}
		return c
	}, strings.ToLower(text))
}

// Column finds a heading in a header, or gives -1. An exact match wins over one by Heading.
func Column(header []string, heading string) int {
	if exact := slices.Index(header, heading); exact >= 0 {
		return exact
	}
	heading = Heading(heading)
	return slices.IndexFunc(header, func(cell string) bool { return heading != "" && Heading(cell) == heading })
}
