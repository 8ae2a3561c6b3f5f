package trace

import (
	"slices"
	"strconv"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/input/table"
)

// guessTable finds the separator that fits best, and the header under it.
func (s *source) guessTable(separators ...table.Separator) (layout table.Layout, fits bool) {
	layout, fits, _ = s.lines.Guess(table.Rules{Separators: separators}) // startText has read the head
	layout.Header = findHeader(layout.Sample, s.spec)
	return layout, fits || layout.Declared
}

func (s *source) headerHas(heading string) bool {
	return table.Column(s.guessed.Header.Cells, heading) != noColumn
}

// headerNamesColumns reports whether the file is a table whose own header says what the columns hold.
func (s *source) headerNamesColumns() bool {
	header := s.guessed.Header.Cells
	return s.tabular && table.Filled(header) > 1 && (s.spec.NameColumn != "" && s.headerHas(s.spec.NameColumn) || slices.ContainsFunc(header, isNameHeading))
}

func isNameHeading(cell string) bool { return slices.Contains(nameHeadings, table.Heading(cell)) }

// findHeader gives the header, which is on line 0 if there is none.
func findHeader(sample table.Sample, spec scenario.Trace) table.Sampled {
	if spec.Header == "false" || len(sample.Rows) == 0 {
		return table.Sampled{}
	}
	var wanted []string
	for _, column := range []string{spec.NameColumn, spec.TimeColumn, spec.ClientColumn, spec.SizeColumn} {
		if _, err := strconv.Atoi(column); err != nil && column != "" {
			wanted = append(wanted, column)
		}
	}
	hasWanted := func(_ table.Sample, row table.Sampled) bool {
		return len(wanted) > 0 && !slices.ContainsFunc(wanted, func(heading string) bool { return table.Column(row.Cells, heading) == noColumn })
	}
	// A title may have a heading among its words, so a row as wide as the table is looked for first.
	if header, found := sample.FindHeader(func(s table.Sample, row table.Sampled) bool { return spansTable(s, row) && hasWanted(s, row) }); found {
		return header
	}
	if header, found := sample.FindHeader(hasWanted); found {
		return header
	}
	if header, found := sample.FindHeader(isUsualHeader); found && (spec.Header != "true" || header.Line >= sample.Rows[0].Line) {
		return header
	}
	if first := sample.UnderTitle(); spec.Header == "true" || sample.LooksLikeHeader(first, usualHeadings, isValue) {
		return first
	}
	return table.Sampled{}
}

func spansTable(s table.Sample, row table.Sampled) bool {
	return len(row.Cells) == s.Width && (s.Width == 1 || table.Filled(row.Cells) > 1)
}

// isUsualHeader knows a header by a heading for names, if only a title stands above it. A comment needs
// a second usual heading, since it may be prose.
func isUsualHeader(s table.Sample, row table.Sampled) bool {
	if s.Width == 1 || !spansTable(s, row) || !slices.ContainsFunc(row.Cells, isNameHeading) || !s.LooksLikeHeader(row, usualHeadings, isValue) {
		return false
	}
	usual := 0
	for _, cell := range row.Cells {
		if slices.Contains(usualHeadings, table.Heading(cell)) {
			usual++
		}
	}
	for _, above := range s.Rows {
		if above.Line >= row.Line {
			return above.Line == row.Line || usual > 1
		}
		if len(above.Cells) == s.Width && table.Filled(above.Cells) >= table.Filled(row.Cells) && (usual < 2 || slices.ContainsFunc(above.Cells, isValue)) {
			break
		}
	}
	return false
}
