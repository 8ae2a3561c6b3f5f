package graphfile

import (
	"slices"
	"strconv"
	"strings"

	"github.com/ndnemu/ndnemu/internal/input/table"
)

// matrixShape is where an adjacency matrix keeps its things.
type matrixShape struct {
	size      int
	start     int      // the line of the first row of numbers
	header    []string // the labels above the columns, or nil
	headerAt  int      // their line
	rowLabels bool
}

const (
	maxMatrixTitle = 5
	// manyRows in a sample mean that the file may go on below it.
	manyRows = 90
)

func looksLikeMatrix(file sourceFile) bool {
	if _, _, found := findMatrix(file, true); !found {
		return false
	}
	// A few links can make a square of zeros and ones, but their header tells.
	links, _ := findCSVLayout(file)
	return !namesQuantity(links.header) && !links.named
}

// findMatrix wants a square of numbers. To be sure, it also wants the signs of a matrix in them.
func findMatrix(file sourceFile, sure bool) (layout table.Layout, shape matrixShape, found bool) {
	layout, found, _ = file.tableLines().Guess(table.Rules{Score: func(s table.Sample) int {
		return shapeOf(s.Rows, sure).size
	}})
	if found {
		shape = shapeOf(layout.Rows, sure)
		layout.Start, layout.Header.Line = shape.start, shape.headerAt
	}
	return layout, shape, found
}

// shapeOf gives a size of 0 if the rows are no matrix.
func shapeOf(rows []table.Sampled, sure bool) matrixShape {
	cut := len(rows) >= manyRows
	for title := 0; title <= maxMatrixTitle && len(rows) > 1; title, rows = title+1, rows[1:] {
		width := 0
		for _, row := range rows[1:] {
			width = max(width, table.Filled(row.Cells))
		}
		// Empty cells may stand for "no link", so the first row can be the only full one.
		width = max(width, min(table.Filled(rows[0].Cells), len(rows[1].Cells)))
		for _, labels := range [...]struct{ columns, rows bool }{{true, true}, {false, false}, {true, false}, {false, true}} {
			shape, body := matrixShape{size: width, rowLabels: labels.rows}, rows
			if labels.rows {
				shape.size--
			}
			if labels.columns {
				shape.header, shape.headerAt, body = filled(rows[0]), rows[0].Line, rows[1:]
			}
			shape.start = body[0].Line
			square := len(body) == shape.size || cut && len(body) < shape.size
			if square && shape.takeLabels(body) && shape.holdsNumbers(body) && (!sure || shape.showsMatrix(body)) {
				return shape
			}
		}
		if first := filled(rows[0]); len(first) > 1 && countWords(first[1:]) == 0 {
			break // no title
		}
	}
	return matrixShape{}
}

// takeLabels drops the corner of the header, and reports whether the labels can name routers.
func (m *matrixShape) takeLabels(body []table.Sampled) bool {
	if m.rowLabels && len(m.header) == m.size+1 && !isNumber(m.header[0]) {
		m.header = m.header[1:]
	}
	cut := func(label string) bool { return label == "" || strings.Contains(label, `"`) }
	distinct := func(labels []string) bool {
		return !slices.ContainsFunc(labels, cut) && len(slices.Compact(slices.Sorted(slices.Values(labels)))) == len(labels)
	}
	if m.header != nil && (len(m.header) != m.size || !distinct(m.header)) {
		return false
	}
	var labels []string
	for _, row := range body {
		if m.rowLabels && m.header != nil && !slices.Contains(m.header, row.Cells[0]) {
			return false
		}
		labels = append(labels, row.Cells[0])
	}
	return !m.rowLabels || distinct(labels)
}

// entries gives a row without its label.
func (m *matrixShape) entries(cells []string) []string {
	if m.rowLabels {
		return cells[1:]
	}
	return cells
}

// holdsNumbers allows one damaged cell in all but the smallest, so that reading can name it.
func (m *matrixShape) holdsNumbers(body []table.Sampled) bool {
	damaged := 0
	for _, row := range body {
		entries := m.entries(row.Cells)
		if len(entries) < m.size {
			return false
		}
		damaged += countWords(entries)
	}
	return m.size > 1 && damaged == 0 || m.size > 2 && damaged == 1
}

// countWords counts the cells that cannot be entries of a matrix.
func countWords(cells []string) (count int) {
	for _, cell := range cells {
		if !startsWithNumber(cell) && !isNoLink(cell) {
			count++
		}
	}
	return count
}

// isNoLink reports whether a cell is one of the ways in which a matrix says so.
func isNoLink(cell string) bool {
	if cell == "0" || isBlank(cell) || isInfinite(cell) {
		return true
	}
	number, valid := plainNumber(cell)
	return valid && (number == 0 || number == -1)
}

// showsMatrix looks for what a table of anything else would not have: the same labels on both sides, only
// zeros and ones, an empty diagonal, or symmetry. A few short rows could be links by chance, so they need more.
func (m *matrixShape) showsMatrix(body []table.Sampled) bool {
	binary, hollow, symmetric := true, true, true
	for i, row := range body {
		for j, cell := range m.entries(row.Cells)[:len(body)] {
			mirror := m.entries(body[j].Cells)[i]
			binary = binary && (isNoLink(cell) || isOne(cell))
			hollow = hollow && (i != j || isNoLink(cell))
			symmetric = symmetric && (cell == mirror || isNoLink(cell) && isNoLink(mirror))
		}
	}
	switch {
	case m.header != nil && m.rowLabels:
		return m.size > 2 || hollow && symmetric
	case m.size == 2:
		return false
	case m.size == 3:
		return binary || hollow && symmetric
	}
	return binary || hollow || symmetric
}

func isOne(cell string) bool {
	number, valid := plainNumber(cell)
	return valid && number == 1
}

// matrixReader reads a square table whose cell in row a and column b says whether a link joins them.
type matrixReader struct {
	*recordReader
	matrixShape
	names    []string // of the rows
	columns  []int    // of each edge
	weighted bool
	spaced   bool // whether spaces part the cells, so that none can be empty
}

func readMatrix(file *fileReader) {
	layout, shape, found := findMatrix(file.file, true)
	if !found {
		layout, shape, found = findMatrix(file.file, false)
	}
	if !found {
		file.fail("give it as many rows as columns; labels above and to the left must be the same", "the file is not a square table of numbers")
		return
	}
	r := matrixReader{recordReader: newRecordReader(file), matrixShape: shape, spaced: layout.Separator == table.Spaces}
	r.numbers.spreadsheet, r.numbers.semicolons = true, layout.Separator == ';'
	r.graph.Layout = "cells are between " + layout.Separator.String() + "; routers are named by their labels"
	if r.header == nil && !r.rowLabels {
		r.graph.Layout = "cells are between " + layout.Separator.String() + "; routers are numbered from 0"
	}
	for _, name := range r.header {
		r.router(name)
	}
	for cells := range r.rows(layout) {
		r.row(cells)
	}
	if len(r.names) != r.size {
		r.fail("check that the file is complete", "the matrix has %d columns but %d rows", r.size, len(r.names))
	}
	if r.err == nil {
		r.link()
	}
}

func (r *matrixReader) row(cells []string) {
	name := strconv.Itoa(len(r.names))
	switch {
	case len(r.names) == r.size || len(r.entries(cells)) > r.size || len(r.entries(cells)) < r.size && r.spaced:
		r.fail("give it as many rows as columns", "the row does not fit a matrix of %d by %[1]d", r.size)
		return
	case r.rowLabels:
		name = cells[0]
	case r.header != nil:
		name = r.header[len(r.names)]
	}
	if slices.Contains(r.names, name) || r.header != nil && !slices.Contains(r.header, name) {
		r.fail("give each row the label of one column", "the label %.60q is repeated, or is not above any column", name)
	}
	r.router(name)
	r.names = append(r.names, name)
	for column, cell := range r.entries(cells) {
		if isNoLink(cell) {
			continue
		}
		if !startsWithNumber(cell) {
			r.fail("write a number, or 0 for no link", "the matrix has %.60q in column %d", cell, column+1+len(cells)-len(r.entries(cells)))
		}
		r.numbers.observe(cell)
		r.weighted = r.weighted || !isOne(cell)
		r.columns = append(r.columns, column)
		r.addEdge(record{line: r.line, from: name, to: cell}) // the cell waits there until all names are known
	}
}

func (r *matrixReader) link() {
	labels := r.header
	if labels == nil {
		labels = r.names
	}
	for i := range r.edges {
		edge := &r.edges[i]
		cell := edge.to
		if r.line, edge.to = edge.line, labels[r.columns[i]]; r.weighted {
			r.setByUnit(edge, cell, true)
		}
	}
	records := len(r.edges)
	r.build()
	r.notes.entries = slices.DeleteFunc(r.notes.entries, func(entry noteEntry) bool { return entry.kind == mergedNote })
	if records < 2*len(r.graph.Links) {
		r.note("the matrix is not symmetric, and a cell on either side gives a link in both directions", "")
	}
	if r.weighted && r.size > 3 && len(r.graph.Links) == r.size*(r.size-1)/2 {
		r.note("every router is linked to every other, so this may be a table of distances or of traffic, not of links", "")
	}
}
