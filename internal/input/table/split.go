package table

import (
	"bytes"
	"errors"
	"strconv"
	"strings"
)

// Separator is the byte between cells, or one of two special values.
type Separator byte

const (
	// WholeLine makes each line one cell, quotes and all.
	WholeLine Separator = 0
	// Spaces is any run of spaces and tabs.
	Spaces Separator = ' '
)

// String names the separator in a message.
func (s Separator) String() string {
	names := map[Separator]string{WholeLine: "line ends", Spaces: "spaces", '\t': "tabs", ',': "commas", ';': "semicolons", '|': "bars"}
	if name, known := names[s]; known {
		return name
	}
	return strconv.QuoteRune(rune(s))
}

// DecimalComma reports whether 1,5 means 1.5. Where commas part the cells, one in a cell may group thousands.
func (s Separator) DecimalComma() bool { return s != ',' }

// WithPoint turns a cell's decimal comma into a point.
func (s Separator) WithPoint(cell string) string {
	if !s.DecimalComma() {
		return cell
	}
	return strings.Replace(cell, ",", ".", 1)
}

var (
	errOpenQuote  = errors.New("the quotes do not pair up: one is never closed")
	errAfterQuote = errors.New("the quotes do not pair up: text follows a closing quote")
)

// splitter cuts lines into trimmed cells. Unlike encoding/csv, it allocates nothing, takes a quote
// inside a bare cell as text, and leaves it to the caller to bound a cell that runs over several lines.
type splitter struct {
	separator Separator
	cells     [][]byte
	unquoted  []byte // holds the cells that had "" in them
}

func (s *splitter) split(text []byte) error {
	s.cells, s.unquoted = s.cells[:0], s.unquoted[:0]
	if s.separator == WholeLine {
		s.cells = append(s.cells, bytes.TrimSpace(text))
		return nil
	}
	if s.separator == Spaces {
		text = bytes.TrimSpace(text)
	}
	for {
		for len(text) > 0 && (text[0] == ' ' || text[0] == '\t' && s.separator != '\t') {
			text = text[1:]
		}
		var quoted []byte
		if len(text) > 0 && text[0] == '"' {
			if quoted, text = s.cutQuoted(text); quoted == nil {
				return errOpenQuote
			}
		}
		bare, rest, more := s.separator.cut(text)
		cell := bytes.TrimSpace(bare)
		if quoted != nil {
			if len(cell) > 0 {
				return errAfterQuote
			}
			cell = bytes.TrimSpace(quoted)
		}
		if s.cells, text = append(s.cells, cell), rest; !more {
			return nil
		}
	}
}

func (s Separator) cut(text []byte) (cell, rest []byte, more bool) {
	for i, c := range text {
		if c == byte(s) || c == '\t' && s == Spaces {
			return text[:i], text[i+1:], true
		}
	}
	return text, nil, false
}

// cutQuoted takes a quoted cell off the start of text. The cell is nil if the quote stays open.
func (s *splitter) cutQuoted(text []byte) (cell, rest []byte) {
	start, from := len(s.unquoted), 1
	for i := 1; i < len(text); i++ {
		switch {
		case text[i] != '"':
		case i+1 < len(text) && text[i+1] == '"':
			i++
			s.unquoted, from = append(s.unquoted, text[from:i]...), i+1
		case from > 1:
			s.unquoted = append(s.unquoted, text[from:i]...)
			return s.unquoted[start:], text[i+1:]
		default:
			return text[1:i], text[i+1:]
		}
	}
	return nil, nil
}

// Filled is the number of cells up to the last that is not empty. Spreadsheets pad rows with empty ones.
func Filled[Cell string | []byte](cells []Cell) int {
	n := len(cells)
	for n > 0 && len(cells[n-1]) == 0 {
		n--
	}
	return n
}

func asStrings(cells [][]byte) []string {
	texts := make([]string, len(cells))
	for i, cell := range cells {
		texts[i] = string(cell)
	}
	return texts
}
