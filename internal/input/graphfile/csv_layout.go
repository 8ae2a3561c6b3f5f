package graphfile

import (
	"encoding/csv"
	"io"
	"slices"
	"strings"
)

// sampleLines is how far down a header may stand.
const sampleLines = 60

// separators are in order of preference: a comma or a space may also be part of a cell.
var separators = [...]rune{'\t', ';', '|', ',', ' '}

// csvLayout is where an edge list keeps its things.
type csvLayout struct {
	separator rune
	skip      int      // lines before the first link
	header    []string // nil if there is none
	from, to  int
	guessed   bool // whether the header leaves the two ends unnamed
}

// endNames are what headers call the two ends.
var endNames = [...][2]string{
	{"source", "target"}, {"source", "destination"}, {"source", "dest"}, {"source", "dst"}, {"source", "sink"},
	{"src", "dst"}, {"src", "dest"}, {"src", "tgt"}, {"src", "target"}, {"from", "to"}, {"origin", "destination"},
	{"start", "end"}, {"von", "nach"}, {"quelle", "ziel"}, {"origen", "destino"}, {"origem", "destino"},
}

func newCSVReader(text io.Reader, separator rune) *csv.Reader {
	reader := csv.NewReader(text)
	reader.Comma, reader.FieldsPerRecord, reader.ReuseRecord = separator, -1, true
	reader.TrimLeadingSpace = separator != '\t'
	return reader
}

// trimCells drops the space round each cell, and the empty cells that spreadsheets pad rows with.
func trimCells(cells []string) []string {
	for i := range cells {
		cells[i] = strings.TrimSpace(strings.ReplaceAll(cells[i], "\u00a0", " "))
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

func sampleRows(lines []string, separator rune) [][]string {
	rows := make([][]string, len(lines))
	for i, line := range lines {
		reader := newCSVReader(strings.NewReader(line), separator)
		reader.LazyQuotes = true
		cells, _ := reader.Read() // a faulty line is reported when it is read in earnest
		rows[i] = trimCells(cells)
	}
	return rows
}

func isComment(row []string) bool {
	return len(row) > 0 && (strings.HasPrefix(row[0], "#") || strings.HasPrefix(row[0], "% "))
}

func findCSVLayout(content string) (csvLayout, bool) {
	var lines []string
	for line := range strings.Lines(content) {
		if lines = append(lines, line[:min(len(line), 1<<16)]); len(lines) == sampleLines {
			break
		}
	}
	var samples [len(separators)][][]string
	for i, separator := range separators {
		samples[i] = sampleRows(lines, separator)
	}
	for _, find := range []func([][]string) (csvLayout, bool){namedHeader, otherHeader} {
		for i, rows := range samples {
			if layout, found := find(rows); found && (separators[i] != ' ' || layout.fitsSpaces(rows[layout.skip:])) {
				layout.separator = separators[i]
				return layout, true
			}
		}
	}
	best, most := csvLayout{}, 0
	for i, rows := range samples {
		first := slices.IndexFunc(rows, isRowOfLink)
		if links := countLinks(rows[max(first, 0):], separators[i]); links > most && (most == 0 || separators[i] != ' ') {
			best, most = csvLayout{separator: separators[i], skip: titleLength(rows, first), to: 1}, links
		}
	}
	return best, most > 0
}

// fitsSpaces keeps a title such as "Links from A to B" from passing as a header.
func (l csvLayout) fitsSpaces(rows [][]string) bool {
	first := slices.IndexFunc(rows, func(row []string) bool { return len(row) > 0 && !isComment(row) })
	return first >= 0 && l.to == l.from+1 && len(rows[first]) > l.to && len(rows[first]) <= len(l.header)
}

// titleLength keeps a faulty first link from passing as a title: a title names no router.
func titleLength(rows [][]string, firstLink int) int {
	for at, row := range rows[:firstLink] {
		if len(row) >= 2 && !isComment(row) && slices.ContainsFunc(rows[firstLink:], func(link []string) bool {
			return isRowOfLink(link) && (slices.Contains(link[:2], row[0]) || slices.Contains(link[:2], row[1]))
		}) {
			return at
		}
	}
	return firstLink
}

func endName(cell string) string {
	name := strings.TrimPrefix(squeezed(cell), "#")
	for _, word := range [...]string{"id", "name", "node", "router"} {
		name = strings.TrimPrefix(strings.TrimSuffix(name, word), word)
	}
	return name
}

// namedHeader finds a row that names both ends.
func namedHeader(rows [][]string) (csvLayout, bool) {
	for at, row := range rows {
		if len(row) > 1 && row[0] == "#" && !slices.ContainsFunc(rows[at+1:], func(next []string) bool { return len(next) >= len(row) }) {
			row = row[1:] // "# from to", where the mark is no column
		}
		names := make([]string, len(row))
		for i, cell := range row {
			names[i] = endName(cell)
		}
		for _, ends := range endNames {
			from, to := slices.Index(names, ends[0]), slices.Index(names, ends[1])
			if from < 0 || to < 0 || headerFollows(rows, at) {
				continue
			}
			if namesQuantity(row) || !isRouter(rows, row[from], row[to]) || !isRouter(rows, row[to], row[from]) {
				return csvLayout{skip: at + 1, header: row, from: from, to: to}, true
			}
		}
	}
	return csvLayout{}, false
}

// headerFollows reports whether a comment that reads like a header has the real one below it.
func headerFollows(rows [][]string, at int) bool {
	next := at + 1 + slices.IndexFunc(rows[at+1:], func(row []string) bool { return len(row) > 1 && !isComment(row) })
	if !isComment(rows[at]) || next == at {
		return false
	}
	_, found := namedHeader(rows[next : next+1])
	return found
}

// isRouter reports whether a cell of a row that looks like a header is a router of other rows.
func isRouter(rows [][]string, name, partner string) bool {
	return slices.ContainsFunc(rows, func(row []string) bool {
		return len(row) >= 2 && !isComment(row) && slices.Contains(row, name) && !slices.Contains(row, partner)
	})
}

func namesQuantity(row []string) bool {
	return len(row) > 2 && slices.ContainsFunc(row[2:], func(cell string) bool { return linkMeaning(cell).field > bookkeepingField })
}

// otherHeader finds a first row that names a quantity, or is a pair such as node1,node2.
func otherHeader(rows [][]string) (csvLayout, bool) {
	for at, row := range rows {
		if len(row) < 2 || isComment(row) {
			continue
		}
		var ends []int
		for column, cell := range row {
			if cell != "" && linkMeaning(cell).field == unknownField {
				ends = append(ends, column)
			}
		}
		pair := isNumberedPair(row) && !isRouter(rows, row[0], row[1]) && !isRouter(rows, row[1], row[0])
		if len(ends) >= 2 && (pair || namesQuantity(row)) {
			return csvLayout{skip: at + 1, header: row, from: ends[0], to: ends[1], guessed: true}, true
		}
		if isRowOfLink(row) {
			break
		}
	}
	return csvLayout{}, false
}

func isNumberedPair(row []string) bool {
	for _, word := range [...]string{"node", "router", "endpoint", "vertex"} {
		if pair := squeezed(row[0] + "," + row[1]); pair == word+"1,"+word+"2" || pair == word+"a,"+word+"b" {
			return !slices.ContainsFunc(row, startsWithNumber)
		}
	}
	return false
}

// isRowOfLink reports whether a row is two names and then only quantities.
func isRowOfLink(row []string) bool {
	return len(row) >= 2 && !isComment(row) && row[0] != "" && row[1] != "" && !strings.HasSuffix(row[0], ":") && row[1] != "=" &&
		!slices.ContainsFunc(row[2:], func(cell string) bool { return !startsWithNumber(cell) && !isBlank(cell) && cell != "{}" })
}

// countLinks gives 0 unless most rows are links. Any prose has spaces, so with those as the
// separator some name must also come twice.
func countLinks(rows [][]string, separator rune) int {
	links, others, repeats, seen := 0, 0, false, map[string]bool{}
	for _, row := range rows {
		switch {
		case isRowOfLink(row):
			links++
			repeats = repeats || seen[row[0]] || seen[row[1]] || allDigits(row[0]+row[1])
			seen[row[0]], seen[row[1]] = true, true
		case len(row) > 0 && !isComment(row):
			others++
		}
	}
	if links < others || !repeats && separator == ' ' {
		return 0
	}
	return links
}
