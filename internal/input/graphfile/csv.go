package graphfile

import (
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"
)

const addHeader = "add a header such as source,target,delay_ms,bandwidth_mbps"

type csvReader struct {
	*recordReader
	csvLayout
	body    int              // the offset of the first row of links
	columns map[string]field // what a unit in a cell shows, where there is no header
}

func readCSV(file *fileReader) {
	layout, found := findCSVLayout(file.file.Content)
	if !found {
		file.fail(knownFormats, "the format is not one that can be read")
		return
	}
	r := csvReader{recordReader: newRecordReader(file), csvLayout: layout, columns: map[string]field{}}
	r.numbers.spreadsheet, r.numbers.semicolons = true, r.separator == ';'
	text := meteredText{rest: r.skipTitle()}
	reader := newCSVReader(&text, r.separator)
	for r.err == nil {
		text.budget = maxLineBytes
		start := reader.InputOffset()
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			r.failOnSyntax(err)
			break
		}
		r.line, _ = reader.FieldPos(0)
		r.line += r.skip
		// A name in quotes may start like a comment.
		raw := strings.TrimLeft(r.file.Content[r.body+int(start):], " \t\n")
		r.row(trimCells(cells), strings.HasPrefix(raw, `"`))
	}
	r.build()
	r.noteNearNames()
}

// noteNearNames points out likely slips: with no list of routers, a misspelt name is a new router.
func (r *csvReader) noteNearNames() {
	first := make(map[string]string, len(r.ids))
	for _, id := range r.ids {
		folded := strings.ToLower(strings.ReplaceAll(id, " ", ""))
		if earlier, seen := first[folded]; seen {
			r.note("names that differ only in case or spaces are different routers", earlier+" / "+id)
		}
		first[folded] = id
	}
}

func (r *csvReader) skipTitle() string {
	rest := r.file.Content
	for r.line = 1; r.line <= r.skip; r.line++ {
		var line string
		line, rest, _ = strings.Cut(rest, "\n")
		line = strings.Trim(line, " \t,;|")
		if (r.header == nil || r.line < r.skip) && line != "" && line[0] != '#' && line != "sep=" {
			r.note("lines above the table were ignored", line)
		}
	}
	switch {
	case r.header == nil:
		r.note("there is no header, so the first row was read as a link", "")
	case r.guessed:
		r.line = r.skip
		r.note("the columns taken as the two ends of each link are", r.header[r.from]+", "+r.header[r.to])
	}
	r.body = len(r.file.Content) - len(rest)
	return rest
}

func (r *csvReader) failOnSyntax(err error) {
	if syntax, ok := errors.AsType[*csv.ParseError](err); ok && !errors.Is(err, errTooLong) {
		r.line = r.skip + syntax.StartLine
		r.fail(`put the whole cell in quotes, and write a quote inside it as ""`, "the row's quotes do not pair up")
	}
	r.line++
	r.fail("write one link a line, and close every quote", "a row is longer than the limit of %d bytes", maxLineBytes)
}

func (r *csvReader) row(cells []string, quoted bool) {
	switch {
	case len(cells) == 0:
		return
	case isComment(cells) && !quoted:
		if len(cells) > 1 && r.separator != ' ' {
			r.note("rows that start with # were taken as comments; put such a name in quotes", cells[0])
		}
		return
	case slices.Equal(cells, r.header):
		r.note("repeats of the header were ignored", "")
		return
	case len(cells) <= max(r.from, r.to) || cells[r.from] == "" || cells[r.to] == "":
		r.fail("name both routers, with "+strconv.QuoteRune(r.separator)+" between cells, or remove the row",
			"the row %.60q lacks one end of its link", strings.Join(cells, string(r.separator)))
		return
	case r.header != nil && len(cells) > len(r.header):
		r.fail("name every column, and put quotes round a cell that holds the separator, such as a number with a decimal comma",
			"the row has %d cells, but the header has %d", len(cells), len(r.header))
		return
	}
	edge := record{line: r.line, from: cells[r.from], to: cells[r.to]}
	r.router(edge.from)
	r.router(edge.to)
	for column, cell := range cells {
		switch {
		case column == r.from || column == r.to || isBlank(cell):
		case r.header != nil:
			r.setOnEdge(&edge, r.header[column], cell)
		case cell != "{}": // how NetworkX writes "no attributes"
			r.unnamedCell(&edge, cell, len(cells))
		}
	}
	for _, v := range edge.values {
		r.numbers.observe(v.text)
	}
	r.addEdge(edge)
}

// unnamedCell goes by the unit. A lone bare number is a weight, as in other tools' edge lists.
func (r *csvReader) unnamedCell(edge *record, cell string, cells int) {
	_, unit := splitQuantity(cell)
	f, known := r.columns[unit]
	if !known {
		for _, candidate := range [...]field{delayField, bandwidthField, lossField, queueField, lengthField} {
			if _, suits := unitOf(candidate, unit); suits && unit != "" {
				f = candidate
			}
		}
		r.columns[unit] = f
	}
	if unit == "" && cells == 3 {
		f = metricField
		r.note("the third column has no name or unit and was read as the routing metric; add a header if it is something else", "")
	}
	if _, repeated := edge.get(f); f == unknownField || repeated {
		r.fail(addHeader, "with no header, nothing says what %.60q is", cell)
	}
	edge.values = append(edge.values, value{meaning{field: f}, cell})
}
