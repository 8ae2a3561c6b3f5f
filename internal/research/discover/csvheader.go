package discover

import (
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/input/table"
)

// header says how a file of observations is laid out. A column that is absent is -1.
type header struct {
	line                     int // from 1
	separator                table.Separator
	cells                    int
	round, name, hops, delay int
	delayUnit                time.Duration // 0 if each cell must give its own
}

const headerRemedy = "start the table with a line such as round,name,hops,delay_ms"

var delayUnits = map[string]time.Duration{
	"": 0, "s": time.Second, "sec": time.Second, "seconds": time.Second, "ms": time.Millisecond,
	"us": time.Microsecond, "µs": time.Microsecond, "μs": time.Microsecond, "ns": time.Nanosecond,
}

// findHeader skips titles and comments above the table, and gives a reader of its rows.
func findHeader(path, text string) (header, *table.Reader, error) {
	lines := table.NewLines(path, strings.NewReader(text), table.Options{MaxBytes: maxLineBytes})
	layout, _, err := lines.Guess(table.Rules{Headers: []table.HeaderTest{namesTheColumns}})
	if err != nil {
		return header{}, nil, err
	}
	if layout.Header.Line == 0 {
		return header{}, nil, badinput.At(path, 1, headerRemedy, "no header names the columns round, name, and hops or delay_ms")
	}
	h, twice := readHeader(layout.Header.Cells)
	h.line, h.separator = layout.Header.Line, layout.Separator
	if twice != "" {
		return h, nil, badinput.At(path, h.line, "remove or rename one", "%.40q repeats an earlier column", twice)
	}
	return h, lines.Rows(layout), nil
}

func namesTheColumns(_ table.Sample, row table.Sampled) bool {
	h, _ := readHeader(row.Cells)
	return h.round >= 0 && h.name >= 0 && (h.hops >= 0 || h.delay >= 0)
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
