package trace

import (
	"bytes"
	"errors"
)

// separator is the byte between fields, or one of two special values.
type separator byte

const (
	wholeLine separator = 0   // the line is one field
	spaces    separator = ' ' // any run of spaces and tabs
)

var (
	errOpenQuote  = errors.New("a quote is never closed")
	errAfterQuote = errors.New("text follows a closing quote")
)

// split appends the trimmed fields of a line. Unlike encoding/csv, it allocates nothing for ordinary
// lines, takes a quote inside a bare field as text, and leaves it to the caller to bound a field that
// runs over several lines.
func (s separator) split(fields [][]byte, text []byte) ([][]byte, error) {
	if s == wholeLine {
		return append(fields, bytes.TrimSpace(text)), nil
	}
	if s == spaces {
		text = bytes.TrimSpace(text)
	}
	for {
		for len(text) > 0 && (text[0] == ' ' || text[0] == '\t' && s != '\t') {
			text = text[1:]
		}
		var quoted []byte
		if len(text) > 0 && text[0] == '"' {
			if quoted, text = cutQuoted(text); quoted == nil {
				return fields, errOpenQuote
			}
		}
		bare, rest, more := s.cut(text)
		field := bytes.TrimSpace(bare)
		if quoted != nil {
			if len(field) > 0 {
				return fields, errAfterQuote
			}
			field = bytes.TrimSpace(quoted)
		}
		if fields, text = append(fields, field), rest; !more {
			return fields, nil
		}
	}
}

func (s separator) cut(text []byte) (field, rest []byte, more bool) {
	for i, c := range text {
		if c == byte(s) || c == '\t' && s == spaces {
			return text[:i], text[i+1:], true
		}
	}
	return text, nil, false
}

// cutQuoted takes a quoted field off the start of text. The field is nil if the quote stays open.
func cutQuoted(text []byte) (field, rest []byte) {
	doubled := false
	for i := 1; i < len(text); i++ {
		switch {
		case text[i] != '"':
		case i+1 < len(text) && text[i+1] == '"':
			doubled = true
			i++
		case doubled:
			return bytes.ReplaceAll(text[1:i], []byte(`""`), []byte(`"`)), text[i+1:]
		default:
			return text[1:i], text[i+1:]
		}
	}
	return nil, nil
}

// filled is the number of fields up to the last that is not empty.
func filled(fields [][]byte) int {
	n := len(fields)
	for n > 0 && len(fields[n-1]) == 0 {
		n--
	}
	return n
}
