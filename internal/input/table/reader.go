package table

import (
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

// Row is a row of a table. Its cells are trimmed, and hold until the next row is read.
type Row struct {
	Line  int // where it starts
	Cells [][]byte
}

// Strings copies the cells, up to the last that is not empty.
func (r Row) Strings() []string { return asStrings(r.Cells[:Filled(r.Cells)]) }

// Skip is why a line gave no row.
type Skip int

// The lines that a Reader tells of. It passes over the header, a sep= line and empty rows in silence.
const (
	Title Skip = iota // text above the table
	Comment
	RepeatedHeader // as in files joined with cat
)

// Malformed is a fault in one row. The rows after it can still be read.
type Malformed struct{ Fault *badinput.Error }

func (m Malformed) Error() string { return m.Fault.Error() }
func (m Malformed) Unwrap() error { return m.Fault }

// Reader gives the rows of a table.
type Reader struct {
	// Skipped, if set, is told of the lines that give no row.
	Skipped func(Skip, Line)

	lines    *Lines
	splitter splitter
	header   []string
	// The lines of the header and of sep=, or 0, and the first that may hold a row.
	headerLine, hintLine, start int
	// A row that runs over several lines, and where each of them ends in it.
	joined []byte
	parts  []part
}

type part struct{ number, end int }

// Rows starts to read a table.
func (l *Lines) Rows(layout Layout) *Reader {
	r := &Reader{
		lines: l, splitter: splitter{separator: layout.Separator},
		headerLine: layout.Header.Line, start: max(layout.Start, layout.Header.Line+1),
	}
	// With one column, a row that equals the header may well be data.
	if cells := layout.Header.Cells; Filled(cells) > 1 {
		r.header = cells[:Filled(cells)]
	}
	if layout.Declared && len(l.ahead) > 0 {
		r.hintLine = l.ahead[0].Number
	}
	return r
}

// Next gives the next row, or io.EOF. After a Malformed error it may be called again.
func (r *Reader) Next() (Row, error) {
	for {
		line, err := r.lines.Next()
		if err != nil {
			return Row{}, err
		}
		switch _, comment := r.lines.Comment(line); {
		case line.Number == r.headerLine || line.Number == r.hintLine:
		case comment:
			r.skip(Comment, line)
		case line.Number < r.start:
			if err := r.splitter.split(line.Text); err != nil || Filled(r.splitter.cells) > 0 {
				r.skip(Title, line)
			}
		default:
			if err := r.split(line); err != nil {
				return Row{}, err
			}
			if cells := r.splitter.cells; r.isHeader(cells) {
				r.skip(RepeatedHeader, line)
			} else if Filled(cells) > 0 {
				return Row{line.Number, cells}, nil
			}
		}
	}
}

func (r *Reader) skip(why Skip, line Line) {
	if r.Skipped != nil {
		r.Skipped(why, line)
	}
}

func (r *Reader) isHeader(cells [][]byte) bool {
	return r.header != nil && slices.EqualFunc(cells[:Filled(cells)], r.header, func(cell []byte, heading string) bool { return string(cell) == heading })
}

func (r *Reader) split(line Line) error {
	for _, c := range line.Text[plainPrefix(line.Text):] {
		if c < ' ' && c != '\t' && c != '\f' && !r.lines.options.KeepControls {
			return Malformed{badinput.At(r.lines.name, line.Number, "mend or remove the line", "this is not text: it has the byte 0x%02x", c)}
		}
	}
	fault := r.splitter.split(line.Text)
	if errors.Is(fault, errOpenQuote) {
		if closed, err := r.readOn(line); closed || err != nil {
			return err
		}
	}
	if fault != nil {
		return Malformed{badinput.At(r.lines.name, line.Number, `put quotes around the whole cell, and write a quote inside it as ""`, "%v", fault)}
	}
	return nil
}

// maxRowLines bounds the search for a closing quote.
const maxRowLines = 200

// readOn adds lines to a row until its quote closes. If it never does, the lines are given back, so
// that a row which was cut off does not take its neighbours with it.
func (r *Reader) readOn(first Line) (closed bool, err error) {
	r.joined, r.parts = append(r.joined[:0], first.Text...), r.parts[:0]
	start := len(r.joined)
	for fault := errOpenQuote; errors.Is(fault, errOpenQuote) && len(r.parts) < maxRowLines; {
		more, err := r.lines.Next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return false, err
		}
		r.joined = append(append(r.joined, '\n'), more.Text...)
		r.parts = append(r.parts, part{more.Number, len(r.joined)})
		if len(r.joined) > r.lines.options.MaxBytes {
			break
		}
		if bytes.IndexByte(more.Text, '"') >= 0 {
			if fault = r.splitter.split(r.joined); fault == nil {
				return true, nil
			}
		}
	}
	var back []Line
	for _, p := range r.parts {
		back, start = append(back, Line{p.number, bytes.Clone(r.joined[start+1 : p.end])}), p.end
	}
	r.lines.ahead = append(back, r.lines.ahead...)
	return false, nil
}
