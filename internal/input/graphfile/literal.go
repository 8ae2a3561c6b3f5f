package graphfile

import (
	"encoding/json"
	"iter"
	"strconv"
	"strings"
)

// literals reads data as Python writes it: JSON, which then may hold NaN and Infinity, and printed
// dictionaries. encoding/json refuses both.
type literals struct{ scanner }

// items yields once for each item up to a closing bracket. The caller reads the item.
func (l *literals) items(closing string) iter.Seq[int] {
	return func(yield func(int) bool) {
		defer l.nest()()
		for i := 0; l.until(closing) && yield(i); i++ {
			if !l.accept(",") && l.peek() != closing[0] {
				l.unexpected("a comma or " + closing)
			}
		}
	}
}

// keys yields the keys of the dictionary that comes next. The caller reads each value.
func (l *literals) keys() iter.Seq[string] {
	return func(yield func(string) bool) {
		l.expect("{")
		for range l.items("}") {
			key := l.value()
			if l.expect(":"); l.err != nil || !yield(key) {
				return
			}
		}
	}
}

// value gives a value as text: a list as Python prints a tuple, "(1, 2)", and a dictionary as "{...}".
func (l *literals) value() string {
	switch c := l.peek(); {
	case c == '"', c == '\'':
		return unescaped(l.quoted())
	case l.accept("["):
		return "(" + l.list("]") + ")"
	case l.accept("("):
		return "(" + l.list(")") + ")"
	case c == '{':
		for range l.keys() {
			l.value()
		}
		return "{...}"
	}
	switch word := l.word("+-."); {
	case word == "":
		l.unexpected("a value")
		return ""
	case l.accept("("): // np.float64(2.5)
		return l.list(")")
	case word == "u" && l.peek() == '\'': // Python 2
		return unescaped(l.quoted())
	case word == "null", word == "None":
		return ""
	default:
		return word
	}
}

func (l *literals) list(closing string) string {
	var text strings.Builder
	for i := range l.items(closing) {
		// The start of a long list is enough to refuse it as a name or a number.
		if item := l.value(); text.Len() <= maxNameBytes {
			if i > 0 {
				text.WriteString(", ")
			}
			text.WriteString(item)
		}
	}
	return text.String()
}

func unescaped(text string) string {
	if !strings.Contains(text, `\`) {
		return text
	}
	var plain string
	if json.Unmarshal([]byte(`"`+text+`"`), &plain) == nil {
		return plain
	}
	if plain, err := strconv.Unquote(`"` + strings.ReplaceAll(text, `\'`, "'") + `"`); err == nil {
		return strings.ToValidUTF8(plain, "?")
	}
	return text
}
