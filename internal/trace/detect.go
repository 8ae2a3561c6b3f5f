package trace

import (
	"bytes"
	"slices"
	"strings"
)

// sampled is the start of a text, split by one separator.
type sampled struct {
	separator separator
	rows      []sampledRow
	width     int // the commonest number of fields
	agreeing  int // the rows that have it
}

type sampledRow struct {
	number int
	fields [][]byte
}

func splitSample(lines []line, by separator) sampled {
	s := sampled{separator: by, width: 1}
	counts := map[int]int{}
	for _, l := range lines {
		fields, err := by.split(nil, l.text)
		if l.comment() || err != nil || filled(fields) == 0 {
			continue
		}
		s.rows = append(s.rows, sampledRow{l.number, fields})
		if counts[len(fields)]++; counts[len(fields)] > s.agreeing {
			s.width, s.agreeing = len(fields), counts[len(fields)]
		}
	}
	return s
}

func (s sampled) tabular() bool { return s.width > 1 && 2*s.agreeing >= len(s.rows) }

// numericIn reports whether a column holds a number or a date in at least half of the rows.
func (s sampled) numericIn(column int) bool {
	numbers := 0
	for _, row := range s.rows {
		if column < len(row.fields) && isNumeric(row.fields[column]) {
			numbers++
		}
	}
	return 2*numbers >= len(s.rows)
}

func isNumeric(field []byte) bool {
	_, ok := parseInstant(field, true)
	return ok
}

// looksLikeWebcachesim knows "time id size" rows.
func (s sampled) looksLikeWebcachesim() bool {
	return (s.separator == spaces && s.width >= 3 || s.separator == '\t' && s.width == 3) && s.numericIn(0) && s.numericIn(2)
}

// excelHint reads a first line such as "sep=;".
func excelHint(lines []line) (separator, bool) {
	hint, found := bytes.CutPrefix(lines[0].text, []byte("sep="))
	if !found || len(hint) != 1 || hint[0] == '"' {
		return 0, false
	}
	return separator(hint[0]), true
}

// chooseSeparator splits the sample in the way that the format asks for, or that fits best.
func chooseSeparator(lines []line, format string, columnsChosen bool) sampled {
	switch format {
	case formatLines:
		return splitSample(lines, wholeLine)
	case formatTSV:
		return splitSample(lines, '\t')
	case formatWebcachesim:
		return splitSample(lines, spaces)
	}
	var best sampled
	// The comma is late because it may be a decimal mark between the others.
	for _, by := range []separator{'\t', ';', ',', '|'} {
		if s := splitSample(lines, by); s.tabular() && s.agreeing > best.agreeing {
			best = s
		}
	}
	if best.tabular() {
		return best
	}
	if format == formatCSV {
		return splitSample(lines, ',')
	}
	if s := splitSample(lines, spaces); s.tabular() && (columnsChosen || s.numericIn(0)) {
		return s
	}
	return splitSample(lines, wholeLine)
}

// Headings that say what a column holds, the surest first.
var (
	nameHeadings = []string{
		"name", "url", "uri", "key", "object", "objectid", "objid", "content", "contentid", "contentname",
		"lbn", "item", "itemid", "path", "file", "id",
	}
	timeHeadings  = []string{"time", "timestamp", "ts", "datetime", "date"}
	otherHeadings = []string{"client", "clientid", "user", "userid", "size"}
)

var headingNoise = strings.NewReplacer("_", "", "-", "", " ", "", "\u00a0", "")

// heading makes "Object ID" and "object_id" the same.
func heading(text string) string { return headingNoise.Replace(strings.ToLower(text)) }

// looksLikeHeader judges a row by those below it. A header has no numbers, and either has a usual
// heading or stands above a column of numbers.
func (s sampled) looksLikeHeader(position int) bool {
	row, below := s.rows[position], sampled{rows: s.rows[position+1:]}
	if slices.ContainsFunc(row.fields, isNumeric) {
		return false
	}
	usual := slices.Concat(nameHeadings, timeHeadings, otherHeadings)
	// A lone word above a few ids may well be a name.
	enough := len(below.rows) >= 10 || s.width > 1 && len(below.rows) > 0
	for column, field := range row.fields {
		recurs := slices.ContainsFunc(below.rows, func(other sampledRow) bool {
			return column < len(other.fields) && bytes.Equal(other.fields[column], field) && !sameFields(other.fields, row.fields)
		})
		if len(field) > 0 && !recurs && (slices.Contains(usual, heading(string(field))) || enough && below.numericIn(column)) {
			return true
		}
	}
	return false
}

func sameFields(a, b [][]byte) bool { return len(a) > 1 && slices.EqualFunc(a, b, bytes.Equal) }
