package trace

import (
	"bytes"
	"encoding/json"
	"errors"

	"github.com/ndnemu/ndnemu/internal/input/table"
)

// JSON Lines: an object a line. Its keys are the headings, and nested ones are joined by dots.
var jsonLinesFormat = format{
	name: "jsonl", open: openJSONLines,
	fits: func(s *source) bool { return 2*s.passing(isJSONObject) >= len(s.head) },
}

const maxJSONKeys = 1000

var errJSON = errors.New("the line is cut off, or not a JSON object")

func isJSONObject(text []byte) bool { return len(text) > 0 && text[0] == '{' && json.Valid(text) }

func openJSONLines(s *source) (rowReader, error) {
	var walker jsonWalker
	var headings []string
	places := map[string]int{}
	for _, line := range s.head {
		if text := bytes.TrimSpace(line.Text); isJSONObject(text) {
			walker.walk(text, func(key, _ []byte) {
				if _, known := places[string(key)]; !known && len(headings) < maxJSONKeys {
					places[string(key)], headings = len(headings), append(headings, string(key))
				}
			})
		}
	}
	if headings == nil {
		return nil, s.fault(s.head[0].Number, "write one object a line, or check the format", "the first lines hold no JSON object with a key")
	}
	c, err := s.chooseColumns(s.head[0].Number, headings, len(headings))
	if err != nil {
		return nil, err
	}
	s.recordColumns(c)
	values := make([][]byte, len(headings))
	keep := func(key, value []byte) {
		if at, known := places[string(key)]; known && (at == c.name || at == c.time || at == c.client || at == c.size || at == c.method) {
			values[at] = jsonText(value)
		}
	}
	return s.readCells(s.cutLines(func(_ [][]byte, line table.Line) ([][]byte, error) {
		if !isJSONObject(line.Text) {
			return nil, errJSON
		}
		clear(values)
		walker.walk(line.Text, keep)
		return values, nil
	}), c, false)
}

// jsonText gives a string without its quotes and escapes, nothing for null, and other values as written.
func jsonText(value []byte) []byte {
	switch {
	case string(value) == "null":
		return nil
	case value[0] != '"':
		return value
	case bytes.IndexByte(value, '\\') >= 0:
		var text string
		if json.Unmarshal(value, &text) == nil {
			return []byte(text)
		}
	}
	return value[1 : len(value)-1]
}

// jsonWalker visits the values of a valid object. Unlike json.Unmarshal it allocates nothing, and keeps
// the order of keys and the digits of numbers.
type jsonWalker struct {
	key    []byte
	starts []int // for each open object, where its own keys start in key
}

func (w *jsonWalker) walk(text []byte, visit func(key, value []byte)) {
	w.key, w.starts = w.key[:0], append(w.starts[:0], 0)
	for text = text[1:]; len(w.starts) > 0; {
		if text = skipJSONFiller(text); text[0] == '}' {
			text, w.starts = text[1:], w.starts[:len(w.starts)-1]
			continue
		}
		end := jsonValueEnd(text)
		w.key = append(w.key[:w.starts[len(w.starts)-1]], jsonText(text[:end])...)
		if text = skipJSONFiller(text[end:]); text[0] == '{' {
			w.key = append(w.key, '.')
			text, w.starts = text[1:], append(w.starts, len(w.key))
			continue
		}
		end = jsonValueEnd(text)
		visit(w.key, text[:end])
		text = text[end:]
	}
}

func skipJSONFiller(text []byte) []byte {
	for text[0] <= ' ' || text[0] == ',' || text[0] == ':' {
		text = text[1:]
	}
	return text
}

// jsonValueEnd gives the length of the first value in the inside of a valid object.
func jsonValueEnd(text []byte) int {
	depth := 0
	for i := 0; ; i++ {
		switch c := text[i]; {
		case c == '"':
			for i++; text[i] != '"'; i++ {
				if text[i] == '\\' {
					i++
				}
			}
		case depth == 0 && (c <= ' ' || c == ',' || c == ':' || c == '}'):
			return i
		case c == '[' || c == '{':
			depth++
		case c == ']' || c == '}':
			depth--
		}
	}
}
