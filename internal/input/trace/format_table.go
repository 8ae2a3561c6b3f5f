package trace

import (
	"bytes"
	"slices"
	"strconv"

	"github.com/ndnemu/ndnemu/internal/input/table"
)

// Plain tables, whose columns the header or the scenario names.
var (
	tsvFormat = format{name: "tsv", open: openPlain('\t'), fits: func(s *source) bool { return s.tabular && s.guessed.Separator == '\t' }}
	csvFormat = format{name: "csv", open: openPlain(csvSeparators...), fits: func(s *source) bool {
		if !s.tabular { // rows of many widths
			return s.spec.NameColumn != "" && s.most(func(text []byte) bool { return bytes.Contains(text, []byte(",")) && !spaced.Match(text) })
		}
		return s.guessed.Separator != table.Spaces
	}}
	columnsFormat = format{name: "columns", open: openPlain(table.Spaces), fits: fitsColumns}
)

// csvSeparators has the comma late because it may be a decimal mark between the others.
var csvSeparators = []table.Separator{'\t', ';', ',', '|'}

// fitsColumns needs more than spaces, which names and prose have too.
func fitsColumns(s *source) bool {
	if number, numbered := wholeNumber(s.spec.NameColumn); numbered {
		return s.tabular || number > 1
	}
	return s.headerNamesColumns()
}

func openPlain(separators ...table.Separator) func(*source) (rowReader, error) {
	return func(s *source) (rowReader, error) {
		layout, fits := s.guessTable(separators...)
		if !fits && len(separators) > 1 {
			layout, _ = s.guessTable(',')
		}
		c, err := s.tableColumns(layout)
		if err != nil {
			return nil, err
		}
		s.recordColumns(c)
		s.recordHeader(layout)
		return s.readTable(layout, c)
	}
}

func (s *source) openTable(layout table.Layout) (rowReader, error) {
	c, err := s.tableColumns(layout)
	if err != nil {
		return nil, err
	}
	return s.readTable(layout, c)
}

func (s *source) tableColumns(layout table.Layout) (columns, error) {
	if len(layout.Rows) == 0 {
		if _, err := s.lines.Rows(layout).Next(); isMalformed(err) {
			return columns{}, err
		}
		return columns{}, noRequests(s.job.Path)
	}
	line, width, headings := layout.Rows[0].Line, layout.Width, layout.Header.Cells
	if headings != nil {
		line, width = layout.Header.Line, max(width, table.Filled(headings))
		headings = headings[:min(width, len(headings))]
	} else if s.spec.Header != "false" && s.namesAHeading() {
		headings = layout.UnderTitle().Cells // for the message
	}
	c, err := s.chooseColumns(line, headings, width)
	if c.name == noColumn && !hasSecondColumn(layout) {
		if s.guessing() && len(headings) > 0 && slices.Contains(timeHeadings, table.Heading(headings[0])) {
			return c, s.fault(line, "add a column of names, or set format: lines", "the only column is %s", quote(headings[0]))
		}
		c.name = 0
	}
	return c, err
}

func (s *source) namesAHeading() bool {
	named := func(column string) bool { return column != "" && !isWhole(column) }
	return named(s.spec.NameColumn) || named(s.spec.TimeColumn) || named(s.spec.ClientColumn) || named(s.spec.SizeColumn)
}

// hasSecondColumn is false for a list of names that a spreadsheet has padded with separators.
func hasSecondColumn(layout table.Layout) bool {
	wide := func(row table.Sampled) bool { return table.Filled(row.Cells) > 1 }
	return layout.Width > 1 && slices.ContainsFunc(layout.Rows, wide)
}

// recordHeader writes into the reading whether there is a header. If the recorded keys would lead to
// another header than the guess did, they are left to be guessed again.
func (s *source) recordHeader(layout table.Layout) {
	recorded := &s.reading.Spec
	if recorded.Header = "false"; layout.Header.Line > 0 {
		recorded.Header = "true"
	}
	if findHeader(layout.Sample, *recorded).Line != layout.Header.Line {
		recorded.Header, recorded.NameColumn, recorded.TimeColumn = s.spec.Header, s.spec.NameColumn, s.spec.TimeColumn
	}
}

func (s *source) readTable(layout table.Layout, c columns) (rowReader, error) {
	if c.name == noColumn && c.headings == nil {
		return nil, s.whichColumn(c.line, layout.Rows[0].Cells)
	}
	rows := s.tableRows(layout)
	used := 1 + max(c.name, c.time, c.client)
	return s.readCells(func() (table.Row, error) {
		row, err := rows.Next()
		cells := len(row.Cells)
		switch {
		case err != nil, cells >= c.width && table.Filled(row.Cells) <= c.width:
		case optionalFields(layout, used, cells):
			s.odd("read although the number of fields is not the usual one", row.Line)
		default:
			err = s.wrongWidth(row, c.width)
		}
		return row, err
	}, c, layout.Separator.DecimalComma())
}

func (s *source) tableRows(layout table.Layout) *table.Reader {
	if layout.Header.Line > 0 {
		s.columns = append(s.columns, "a header on line "+strconv.Itoa(layout.Header.Line))
	}
	rows := s.lines.Rows(layout)
	rows.Skipped = func(why table.Skip, line table.Line) {
		s.odd([...]string{table.Title: "skipped as a title", table.Comment: skippedComment, table.RepeatedHeader: "skipped as a repeat of the header"}[why], line.Number)
	}
	return rows
}

// optionalFields reports whether a row of another width is sound, as in logs whose last fields depend on
// the operation. Under a header every row must be whole. A row of CSV may only be shorter, since a longer one
// may have a comma in its name, and a further cell must show that those in use are not cut off.
func optionalFields(layout table.Layout, used, cells int) bool {
	if layout.Separator == table.Spaces {
		return cells >= used && (layout.Header.Line == 0 || cells > layout.Width && layout.Width > used)
	}
	return layout.Header.Line == 0 && cells > used && cells < layout.Width
}

func (s *source) wrongWidth(row table.Row, width int) error {
	return s.malformed(row.Line, mendLine, "the line has %s where %d belong", countOf(len(row.Cells), "field"), width)
}
