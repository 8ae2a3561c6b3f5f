package graphfile

import (
	"errors"
	"io"
	"iter"
	"strings"

	"github.com/ndnemu/ndnemu/internal/input/table"
)

// sampleLines is how many lines are looked at to tell a format.
const sampleLines = 60

// tableLines starts at the top of a file that is a table.
func (f sourceFile) tableLines() *table.Lines {
	text := strings.ReplaceAll(f.Content, "\u00a0", " ")
	return table.NewLines(f.path, strings.NewReader(text), table.Options{MaxBytes: maxLineBytes, PercentComments: true, KeepControls: true})
}

// rows yields the cells of each row of a table, up to the last that is not empty.
func (r *fileReader) rows(layout table.Layout) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		lines := r.file.tableLines()
		if _, err := lines.Head(); r.err == nil { // Rows expects it to have been seen
			r.err = err
		}
		reader := lines.Rows(layout)
		reader.Skipped = func(why table.Skip, line table.Line) { r.noteSkipped(why, line, layout.Separator) }
		for r.err == nil {
			row, err := reader.Next()
			if err != nil {
				if !errors.Is(err, io.EOF) {
					r.err = err
				}
				break
			}
			if r.line = row.Line; !yield(row.Strings()) {
				return
			}
		}
		r.line = 0
	}
}

func (r *fileReader) noteSkipped(why table.Skip, line table.Line, separator table.Separator) {
	r.line = line.Number
	text := strings.Trim(string(line.Text), " \t,;|")
	switch first, _, cells := strings.Cut(text, string(separator)); {
	case why == table.Title:
		r.note("lines above the table were ignored", text)
	case why == table.RepeatedHeader:
		r.note("repeats of the header were ignored", "")
	case cells && separator != table.Spaces && !strings.HasPrefix(text[1:], " "):
		r.note("rows that start with # were taken as comments; put such a name in quotes", first)
	}
}

// filled drops the empty cells that spreadsheets pad a row with.
func filled(row table.Sampled) []string { return row.Cells[:table.Filled(row.Cells)] }
