package graphfile

import (
	"slices"
	"strings"

	"github.com/ndnemu/ndnemu/internal/input/table"
)

// isRelationship knows "AS|AS|relationship|source". Serial-1 has the first three, with -1 for a provider
// and 0 for a peer. Older files also have 1 for a customer and 2 for a sibling.
func isRelationship(cells []string) bool {
	isAS := func(cell string) bool { return allDigits(strings.Replace(cell, ".", "", 1)) }
	return len(cells) >= 3 && isAS(cells[0]) && isAS(cells[1]) && slices.Contains([]string{"-1", "0", "1", "2"}, cells[2]) &&
		(len(cells) == 3 || !startsWithNumber(cells[3]))
}

// findRelationships gives the first rows that are relationships, if most are.
func findRelationships(file sourceFile) (layout table.Layout, rows []table.Sampled) {
	relationships := func(s table.Sample) []table.Sampled {
		return slices.DeleteFunc(slices.Clone(s.Rows), func(row table.Sampled) bool { return !isRelationship(filled(row)) })
	}
	layout, _, _ = file.tableLines().Guess(table.Rules{Score: func(s table.Sample) int { return len(relationships(s)) }})
	if rows = relationships(layout.Sample); len(rows) == 0 || 2*len(rows) < len(layout.Rows) {
		return layout, nil
	}
	// A title holds no number where a row has its ASes.
	first := slices.IndexFunc(layout.Rows, func(row table.Sampled) bool {
		return len(row.Cells) > 2 && (allDigits(row.Cells[0]) || allDigits(row.Cells[1])) || row.Line == rows[0].Line
	})
	layout.Start = layout.Rows[first].Line
	return layout, rows
}

// looksLikeCAIDA tells relationships from small weights: by a -1, or with bars also by a source, by the file's
// name, or by peers alone.
func looksLikeCAIDA(file sourceFile) bool {
	layout, rows := findRelationships(file)
	if rows == nil || slices.ContainsFunc(layout.Rows, func(row table.Sampled) bool { return namesQuantity(row.Cells) }) {
		return false
	}
	has := func(relationship string) bool {
		return slices.ContainsFunc(rows, func(row table.Sampled) bool { return row.Cells[2] == relationship })
	}
	return has("-1") || layout.Separator == '|' && len(rows) == len(layout.Rows) &&
		(len(filled(rows[0])) > 3 || file.nameHas("as-rel") || !has("1") && !has("2"))
}

// readCAIDA reads CAIDA's AS relationships.
func readCAIDA(r *fileReader) {
	layout, _ := findRelationships(r.file)
	r.graph.Layout = "columns 1 and 2 are the ASes, and 3 is their relationship"
	r.note("each AS is one router; routes are shortest paths, whoever is provider, customer or peer", "")
	for cells := range r.rows(layout) {
		if !isRelationship(cells) {
			r.fail("write it as in 64500|64501|-1", "%.60q is not a relationship between two ASes", strings.Join(cells, string(layout.Separator)))
			return
		}
		r.router(cells[0])
		r.router(cells[1])
		r.join(cells[0], cells[1], blankLink())
	}
}
