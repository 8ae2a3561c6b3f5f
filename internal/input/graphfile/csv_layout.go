package graphfile

import (
	"slices"
	"strings"

	"github.com/ndnemu/ndnemu/internal/input/table"
)

// csvLayout is where an edge list keeps its things.
type csvLayout struct {
	table.Layout
	header   []string // nil if there is none
	from, to int
	named    bool // whether the header names the two ends
}

// endNames are what headers call the two ends.
var endNames = [...][2]string{
	{"source", "target"}, {"source", "destination"}, {"source", "dest"}, {"source", "dst"}, {"source", "sink"},
	{"src", "dst"}, {"src", "dest"}, {"src", "tgt"}, {"src", "target"}, {"from", "to"}, {"origin", "destination"},
	{"start", "end"}, {"von", "nach"}, {"quelle", "ziel"}, {"origen", "destino"}, {"origem", "destino"},
}

func looksLikeCSV(file sourceFile) bool {
	_, found := findCSVLayout(file)
	return found
}

func findCSVLayout(file sourceFile) (csvLayout, bool) {
	finds := func(ends func(table.Sample, table.Sampled) (int, int, bool)) table.HeaderTest {
		return func(s table.Sample, row table.Sampled) bool {
			from, to, found := ends(s, row)
			return found && (s.Separator != table.Spaces || fitsSpaces(s.Below(row.Line), headings(s, row), from, to))
		}
	}
	guessed, found, err := file.tableLines().Guess(table.Rules{
		Headers: []table.HeaderTest{finds(namedEnds), finds(otherEnds)},
		Score:   func(s table.Sample) int { return countLinks(s, file.stated != "") },
	})
	layout := csvLayout{Layout: guessed, to: 1}
	switch {
	case err != nil: // a line is too long, which reading reports
		return layout, strings.ContainsAny(file.head(), ",;|\t")
	case !found:
	case layout.Header.Line == 0:
		layout.Start = firstLink(layout.Rows).Line
	default:
		layout.header = headings(layout.Sample, layout.Header)
		if layout.from, layout.to, layout.named = namedEnds(layout.Sample, layout.Header); !layout.named {
			layout.from, layout.to, _ = otherEnds(layout.Sample, layout.Header)
		}
	}
	return layout, found
}

// fitsSpaces keeps a title such as "Links from A to B" from passing as a header.
func fitsSpaces(below []table.Sampled, header []string, from, to int) bool {
	return len(below) > 0 && to == from+1 && len(below[0].Cells) > to && len(below[0].Cells) <= len(header)
}

// headings gives the cells of a header. If it is written as a comment, the rows below show whether the # heads
// a column of its own.
func headings(s table.Sample, header table.Sampled) []string {
	cells, below := filled(header), s.Below(header.Line)
	if len(below) == 0 || !slices.ContainsFunc(s.Comments, func(comment table.Sampled) bool { return comment.Line == header.Line }) {
		return cells
	}
	switch first := filled(below[0]); {
	case cells[0] == "" && len(first) < len(cells):
		return cells[1:]
	case s.Separator == table.Spaces && len(first) == len(cells)+1 && allDigits(first[0]) && !isRowOfLink(first):
		return append([]string{"#"}, cells...)
	}
	return cells
}

// firstLink keeps a faulty first link from passing as a title: a title names no router.
func firstLink(rows []table.Sampled) table.Sampled {
	first := slices.IndexFunc(rows, func(row table.Sampled) bool { return isRowOfLink(filled(row)) })
	for _, row := range rows[:first] {
		if cells := filled(row); len(cells) >= 2 && slices.ContainsFunc(rows[first:], func(link table.Sampled) bool {
			return isRowOfLink(filled(link)) && (slices.Contains(link.Cells[:2], cells[0]) || slices.Contains(link.Cells[:2], cells[1]))
		}) {
			return row
		}
	}
	if isTitleOfTwoWords(filled(rows[first]), rows[first+1:]) {
		return rows[first+1]
	}
	return rows[first]
}

// isTitleOfTwoWords knows "My network" above links that all have a number, and in which neither word recurs.
func isTitleOfTwoWords(row []string, below []table.Sampled) bool {
	return len(row) == 2 && len(below) > 1 && !slices.ContainsFunc(row, startsWithNumber) && !slices.ContainsFunc(below, func(link table.Sampled) bool {
		return table.Filled(link.Cells) < 3 || slices.Contains(link.Cells, row[0]) || slices.Contains(link.Cells, row[1])
	})
}

func endName(cell string) string {
	name := table.Heading(cell)
	for _, word := range [...]string{"id", "name", "node", "router"} {
		name = strings.TrimPrefix(strings.TrimSuffix(name, word), word)
	}
	return name
}

// namedEnds finds the columns of a row that names both ends.
func namedEnds(s table.Sample, header table.Sampled) (from, to int, found bool) {
	row := headings(s, header)
	names := make([]string, len(row))
	for i, cell := range row {
		names[i] = endName(cell)
	}
	for _, ends := range endNames {
		from, to := slices.Index(names, ends[0]), slices.Index(names, ends[1])
		if from >= 0 && to >= 0 && (namesQuantity(row) || !isRouter(s, row[from], row[to]) || !isRouter(s, row[to], row[from])) {
			return from, to, true
		}
	}
	return 0, 0, false
}

// isRouter reports whether a cell of a row that looks like a header is a router of other rows.
func isRouter(s table.Sample, name, partner string) bool {
	return slices.ContainsFunc(s.Rows, func(row table.Sampled) bool {
		return table.Filled(row.Cells) >= 2 && slices.Contains(row.Cells, name) && !slices.Contains(row.Cells, partner)
	})
}

func namesQuantity(row []string) bool {
	return len(row) > 2 && slices.ContainsFunc(row[2:], func(cell string) bool { return linkMeaning(cell).field > bookkeepingField })
}

// otherEnds takes the first two unknown columns of a header that stands above every link. It must name a
// quantity, be a pair such as node1,node2, or be two words above numbers.
func otherEnds(s table.Sample, header table.Sampled) (from, to int, found bool) {
	below := s.Below(header.Line)
	above := s.Rows[:len(s.Rows)-len(below)]
	if len(above) == 0 || above[len(above)-1].Line != header.Line || // a comment
		slices.ContainsFunc(above[:len(above)-1], func(row table.Sampled) bool { return isRowOfLink(filled(row)) }) {
		return 0, 0, false
	}
	row := filled(header)
	var ends []int
	for column := 0; column < len(row) && len(ends) < 2; column++ {
		if row[column] != "" && linkMeaning(row[column]).field == unknownField {
			ends = append(ends, column)
		}
	}
	if len(ends) < 2 {
		return 0, 0, false
	}
	pair := (isNamedPair(row) || isAboveNumbers(row, below)) && !isRouter(s, row[0], row[1]) && !isRouter(s, row[1], row[0])
	return ends[0], ends[1], pair || namesQuantity(row)
}

func isNamedPair(row []string) bool {
	pair := table.Heading(row[0] + "," + row[1])
	for _, word := range [...]string{"node", "router", "endpoint", "vertex"} {
		if pair == word+"1,"+word+"2" || pair == word+"a,"+word+"b" || pair == "u,v" && len(row) == 2 {
			return !slices.ContainsFunc(row, startsWithNumber)
		}
	}
	return false
}

func isAboveNumbers(row []string, below []table.Sampled) bool {
	return len(row) == 2 && len(below) > 1 && !slices.ContainsFunc(row, startsWithNumber) && !slices.ContainsFunc(below, func(link table.Sampled) bool {
		return table.Filled(link.Cells) != 2 || !startsWithNumber(link.Cells[0]) || !startsWithNumber(link.Cells[1])
	})
}

// isRowOfLink reports whether a row is two names and then only quantities.
func isRowOfLink(row []string) bool {
	return len(row) >= 2 && row[0] != "" && row[1] != "" && !strings.HasSuffix(row[0], ":") && row[1] != "=" &&
		!slices.ContainsFunc(row[2:], func(cell string) bool { return !startsWithNumber(cell) && !isBlank(cell) && cell != "{}" })
}

// countLinks gives 0 unless most rows are links. Any prose has spaces, so with those as the separator
// some name must also come twice, unless the user has stated the format.
func countLinks(s table.Sample, stated bool) int {
	links, repeats, seen := 0, stated, map[string]bool{}
	for _, sampled := range s.Rows {
		if row := filled(sampled); isRowOfLink(row) && (s.Separator != ',' || !isCutDecimal(row)) {
			links++
			repeats = repeats || seen[row[0]] || seen[row[1]] || allDigits(row[0]+row[1])
			seen[row[0]], seen[row[1]] = true, true
		}
	}
	if 2*links < len(s.Rows) || !repeats && s.Separator == table.Spaces {
		return 0
	}
	return links
}

// isCutDecimal reports whether a row is "a b 1,5", cut at its decimal comma.
func isCutDecimal(row []string) bool {
	before := strings.Fields(row[0])
	return len(before) == 3 && allDigits(before[2]) && startsWithNumber(row[1])
}
