package graphfile

import (
	"slices"
	"strings"
)

// caidaColumns splits "AS|AS|relationship[|source]", or gives nil. Serial-1 has the first three and serial-2 all
// four. Older files part them with spaces, and also have 1 for a customer's side and 2 for siblings.
func caidaColumns(line string) []string {
	columns := strings.FieldsFunc(line, func(c rune) bool { return c == '|' || c == ' ' || c == '\t' })
	isAS := func(cell string) bool { return allDigits(strings.Replace(cell, ".", "", 1)) }
	if len(columns) < 3 || !isAS(columns[0]) || !isAS(columns[1]) || !slices.Contains([]string{"-1", "0", "1", "2"}, columns[2]) ||
		len(columns) > 3 && startsWithNumber(columns[3]) {
		return nil
	}
	return columns
}

// looksLikeCAIDA tells relationships from small weights: by a -1, or with bars also by a source, by the file's
// name, or by peers alone.
func looksLikeCAIDA(file sourceFile) bool {
	rows, peers := 0, 0
	for line := range file.dataLines() {
		columns := caidaColumns(line)
		if columns == nil {
			return false
		}
		bars := strings.Contains(line, "|")
		if columns[2] == "-1" || bars && (len(columns) > 3 || rows == 0 && file.nameHas("as-rel")) {
			return true
		}
		if rows++; bars && columns[2] == "0" {
			peers++
		}
	}
	return rows > 0 && peers == rows
}

// readCAIDA reads CAIDA's AS relationships.
func readCAIDA(r *fileReader) {
	r.graph.Layout = "columns 1 and 2 are the ASes, and 3 is their relationship"
	r.note("each AS is one router; routes are shortest paths, whoever is provider, customer or peer", "")
	for line := range r.lines() {
		if line[0] == '#' {
			continue
		}
		columns := caidaColumns(line)
		if columns == nil {
			r.fail("write it as in 64500|64501|-1", "%.60q is not a relationship between two ASes", line)
			return
		}
		r.router(columns[0])
		r.router(columns[1])
		r.join(columns[0], columns[1], blankLink())
	}
}
