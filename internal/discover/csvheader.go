package discover

import (
	"encoding/csv"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/ndnemu/ndnemu/internal/badinput"
)

// header says how a file of observations is laid out. A column that is absent is -1.
type header struct {
	line                     int // from 1
	separator                rune
	cells                    int
	round, name, hops, delay int
	delayUnit                time.Duration // 0 if each cell must give its own
}

const headerRemedy = "start the table with a line such as round,name,hops,delay_ms"

var delayUnits = map[string]time.Duration{
	"": 0, "s": time.Second, "sec": time.Second, "seconds": time.Second, "ms": time.Millisecond,
	"us": time.Microsecond, "µs": time.Microsecond, "μs": time.Microsecond, "ns": time.Nanosecond,
}

// findHeader skips titles and comments above the table.
func findHeader(path, text string) (h header, rest string, err error) {
	const mostLinesAbove = 50
	for number := 1; number <= mostLinesAbove && text != ""; number++ {
		var line string
		line, text, _ = strings.Cut(text, "\n")
		for _, separator := range ",;\t| " {
			cells, _ := newReader(line, separator).Read()
			h, twice := readHeader(cells)
			h.line, h.separator = number, separator
			switch {
			case h.round < 0 || h.name < 0 || h.hops < 0 && h.delay < 0:
				continue
			case twice != "":
				return h, "", badinput.At(path, number, "remove or rename one", "%.40q repeats an earlier column", twice)
			}
			return h, text, nil
		}
	}
	return h, "", badinput.At(path, 1, headerRemedy, "no header names the columns round, name, and hops or delay_ms")
}

func newReader(text string, separator rune) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.TrimLeadingSpace = separator, -1, separator != '\t'
	return reader
}

func readHeader(cells []string) (h header, twice string) {
	h = header{cells: len(cells), round: -1, name: -1, hops: -1, delay: -1}
	for i, cell := range cells {
		title := strings.Map(func(r rune) rune {
			if unicode.IsLetter(r) {
				return unicode.ToLower(r)
			}
			return -1
		}, cell)
		var column *int
		switch {
		case title == "round":
			column = &h.round
		case slices.Contains([]string{"name", "chunk", "chunkid", "seqno"}, title):
			column = &h.name
		case slices.Contains([]string{"hops", "hop", "hopcount"}, title):
			column = &h.hops
		}
		for _, word := range []string{"delay", "rtt"} {
			suffix, found := strings.CutPrefix(title, word)
			if unit, known := delayUnits[suffix]; found && known {
				column, h.delayUnit = &h.delay, unit
			}
		}
		if column != nil {
			if *column >= 0 {
				twice = cell
			}
			*column = i
		}
	}
	return h, twice
}
