package graphfile

import (
	"errors"
	"fmt"
	"strings"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

const addHeader = "add a header such as source,target,delay_ms,bandwidth_mbps"

type csvReader struct {
	*recordReader
	csvLayout
}

func readCSV(file *fileReader) {
	layout, found := findCSVLayout(file.file)
	if !found {
		file.fail(addHeader, "most rows are not two names and then numbers")
		return
	}
	r := csvReader{newRecordReader(file), layout}
	r.numbers.spreadsheet, r.numbers.semicolons = true, r.Separator == ';'
	switch {
	case r.header == nil:
		r.note("there is no header, so the first row was read as a link", "")
	case !r.named:
		r.line = r.Header.Line
		r.note("the columns taken as the two ends of each link are", r.header[r.from]+", "+r.header[r.to])
	}
	for cells := range r.rows(r.Layout) {
		r.row(cells)
	}
	r.build()
	if bad, is := errors.AsType[*badinput.Error](r.err); is && !r.named && r.file.stated == "" {
		bad.Remedy += "; or, if the file is not a list of links, " + stateFormat
	}
	if r.err == nil && !r.named && r.census == nil {
		r.weighEvidence()
	}
	r.noteNearNames()
	r.graph.Layout = r.describe()
}

// describe says which columns were read as what.
func (r *csvReader) describe() string {
	text := "cells are between " + r.Separator.String() + "; columns "
	if r.header == nil {
		return text + "1 and 2 are the ends of a link"
	}
	text += fmt.Sprintf("%.60q and %.60q are the ends of a link", r.header[r.from], r.header[r.to])
	var told [fieldCount]bool
	for _, heading := range r.header {
		if f := r.meanings[heading].field; f > bookkeepingField && f <= lengthField && !told[f] {
			told[f] = true
			text += fmt.Sprintf(", %.60q is its %s", heading, quantityNames[f])
		}
	}
	return text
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

func (r *csvReader) row(cells []string) {
	switch {
	case len(cells) <= max(r.from, r.to) || cells[r.from] == "" || cells[r.to] == "":
		r.fail("name both routers, with "+r.Separator.String()+" between cells, or remove the row",
			"the row %.60q lacks one end of its link", strings.Join(cells, string(r.Separator)))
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
			r.setByUnit(&edge, cell, len(cells) == 3)
		}
	}
	for _, v := range edge.values {
		r.numbers.observe(v.text)
	}
	r.addEdge(edge)
}
