package trace

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/ndnemu/ndnemu/internal/input/table"
)

// cellReader gives the next row of a text, with at least the columns that are in use, or io.EOF.
type cellReader func() (table.Row, error)

// cutter appends the cells of a line. It fails with errNoRequest, or with what is wrong with the line.
type cutter func(cells [][]byte, line table.Line) ([][]byte, error)

// errNoRequest is for a sound line that stands for no request.
var errNoRequest = errors.New("no request")

// cutLines reads a format that cuts lines into cells in its own way.
func (s *source) cutLines(cut cutter) cellReader {
	var cells [][]byte
	header := s.spec.Header == "true"
	return func() (table.Row, error) {
		for {
			line, err := s.lines.Next()
			if err != nil {
				return table.Row{}, err
			}
			if _, comment := s.lines.Comment(line); comment {
				s.odd(skippedComment, line.Number)
				continue
			} else if header {
				header = false
				continue
			}
			if line.Text = bytes.TrimSpace(line.Text); len(bytes.TrimLeft(line.Text, ",;")) == 0 {
				continue // a spreadsheet's empty row
			}
			if cells, err = cut(cells[:0], line); err == nil {
				return table.Row{Line: line.Number, Cells: cells}, nil
			} else if !errors.Is(err, errNoRequest) {
				return table.Row{}, s.malformed(line.Number, mendLine, "%v: %s", err, quote(line.Text))
			}
		}
	}
}

// openCut opens a format that has a cutter and fixed headings.
func (s *source) openCut(cut cutter, headings ...string) (rowReader, error) {
	c, err := s.chooseColumns(0, headings, len(headings))
	if err != nil {
		return nil, err
	}
	return s.readCells(s.cutLines(cut), c, false)
}

// cuts reports whether a cutter takes a line.
func (cut cutter) cuts(text []byte) bool {
	_, err := cut(nil, table.Line{Text: text})
	return err == nil || errors.Is(err, errNoRequest)
}

// appendFields appends the parts of text between runs of spaces, tabs and other separators.
func appendFields(fields [][]byte, text []byte, others string) [][]byte {
	start := 0
	for i, c := range text {
		if c == ' ' || c == '\t' || others != "" && strings.IndexByte(others, c) >= 0 {
			if i > start {
				fields = append(fields, text[start:i])
			}
			start = i + 1
		}
	}
	if start < len(text) {
		fields = append(fields, text[start:])
	}
	return fields
}

// readCells turns rows of cells into requests.
func (s *source) readCells(next cellReader, c columns, decimalComma bool) (rowReader, error) {
	switch {
	case c.name == noColumn:
		return nil, s.whichColumn(c.line, c.headings)
	case c.time == noColumn && s.reading.Timed:
		return nil, s.fault(c.line, "set time_column, or give the clients other arrivals", "arrivals: trace needs times, and no column is known to hold them")
	case c.size == noColumn && s.job.needsSizes():
		return nil, s.fault(c.line, "set size_column, or give the producer a size or a law as its payload", "payload: trace needs sizes, and no column is known to hold them")
	}
	s.describeColumns(c)
	s.hasMethods = c.method != noColumn
	r := &requestParser{source: s, columns: c, times: timeParser{decimalComma: decimalComma, compactDates: s.spec.TimeUnit == 0}}
	return func() (*row, error) {
		for {
			cells, err := next()
			if err != nil {
				return nil, err
			}
			if r.wanted(cells) {
				return r.parse(cells)
			}
		}
	}, nil
}

func (s *source) describeColumns(c columns) {
	if c.width > 1 {
		s.columns = append(s.columns, "names in "+c.describe(c.name))
	}
	if c.time != noColumn {
		s.timeColumn = " in " + c.describe(c.time)
	}
	if s.job.needsSizes() {
		s.columns = append(s.columns, "sizes in "+c.describe(c.size))
	}
	if c.client != noColumn {
		s.columns = append(s.columns, "clients in "+c.describe(c.client))
	}
}

type requestParser struct {
	*source
	columns columns
	times   timeParser
	notUTF8 bool
	current row
}

// writeMethods change an object or bypass a cache, in HTTP and in memcached.
var writeMethods = []string{"post", "put", "delete", "patch", "connect", "set", "add", "replace", "cas", "append", "prepend", "incr", "decr"}

// wanted applies the key methods.
func (r *requestParser) wanted(cells table.Row) bool {
	if r.columns.method == noColumn || r.columns.method >= len(cells.Cells) {
		return true
	}
	method := cells.Cells[r.columns.method]
	same := func(other string) bool { return len(other) == len(method) && strings.EqualFold(other, string(method)) }
	if len(r.spec.Methods) == 0 {
		if !same("get") && slices.ContainsFunc(writeMethods, same) {
			r.odd("replayed although they are not reads (`methods: GET` leaves them out)", cells.Line)
		}
	} else if !slices.ContainsFunc(r.spec.Methods, same) {
		r.odd("left out by methods", cells.Line)
		return false
	}
	return true
}

func (r *requestParser) parse(cells table.Row) (*row, error) {
	c, parsed := &r.columns, &r.current
	parsed.line, parsed.name, parsed.size = cells.Line, cells.Cells[c.name], 0
	if len(parsed.name) == 0 {
		return nil, r.malformed(cells.Line, mendLine, "the name in %s is empty", c.describe(c.name))
	}
	if !r.notUTF8 && !utf8.Valid(parsed.name) {
		r.notUTF8 = true
		r.note("line %d has a name that is not UTF-8; names are compared and printed as their bytes", cells.Line)
	}
	if c.client != noColumn {
		if parsed.client = cells.Cells[c.client]; len(parsed.client) == 0 {
			return nil, r.malformed(cells.Line, mendLine, "the client in %s is empty", c.describe(c.client))
		}
	}
	if c.size != noColumn && c.size < len(cells.Cells) {
		var err error
		if parsed.size, err = r.sizeOf(cells.Line, cells.Cells[c.size]); err != nil {
			return nil, err
		}
	}
	if c.time != noColumn {
		var ok bool
		if parsed.time, ok = r.times.parse(cells.Cells[c.time]); !ok {
			return nil, r.malformed(cells.Line, timeRemedy(cells.Cells[c.time]), "cannot read the time %s", quote(cells.Cells[c.time]))
		}
	}
	return parsed, nil
}

// wholeNumber reads up to 18 digits, and nothing else.
func wholeNumber[Text string | []byte](text Text) (number int64, ok bool) {
	if len(text) == 0 || len(text) > 18 {
		return 0, false
	}
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return 0, false
		}
		number = 10*number + int64(text[i]-'0')
	}
	return number, true
}

func isWhole[Text string | []byte](text Text) bool {
	_, ok := wholeNumber(text)
	return ok
}
