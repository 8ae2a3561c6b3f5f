package graphfile

import (
	"regexp"
	"slices"
	"strings"
)

var (
	// dictionary is the start of a link's attributes, after the character that parts the columns.
	dictionary = regexp.MustCompile(`[\s,;|]\{\s*(\}|u?['"])`)
	// tuplePair is the two ends in a grid graph: (0, 0) (0, 1).
	tuplePair = regexp.MustCompile(`^(\([^()]*\))[\s,;|]+(\([^()]*\))(?:[\s,;|]+(.*))?$`)
)

// namedEdgeList reports whether the file's name says that it lists links.
func namedEdgeList(file sourceFile) bool {
	return slices.ContainsFunc([]string{"edgelist", "edge_list", ".edges", ".ncol"}, file.nameHas)
}

// looksLikeEdgeList goes by Python's punctuation, or by the file's name. Other lists are left to the CSV
// reader, which knows headers, titles and quotes.
func looksLikeEdgeList(file sourceFile) bool {
	lines := file.firstLines(1)
	if len(lines) == 0 {
		return false
	}
	if strings.Contains(lines[0], "{") && dictionary.MatchString(lines[0]) || tuplePair.MatchString(lines[0]) {
		return true
	}
	layout, found := findCSVLayout(file)
	if found && layout.Header.Line > 0 {
		return false
	}
	columns := strings.Fields(lines[0])
	return slices.ContainsFunc(file.firstLines(sampleLines), dictionary.MatchString) ||
		!found && namedEdgeList(file) && len(columns) <= 3 && isRowOfLink(columns)
}

// readEdgeList reads what NetworkX's write_edgelist and write_weighted_edgelist write.
func readEdgeList(file *fileReader) {
	r := literals{newScanner(file, "")}
	r.graph.Layout = "columns 1 and 2 are the ends of a link"
	for line := range r.lines() {
		if line[0] == '#' {
			continue
		}
		ends, separator := line, ""
		r.rest = ""
		if at := dictionary.FindStringIndex(line); at != nil {
			ends, separator, r.rest = strings.TrimSpace(line[:at[0]]), line[at[0]:at[0]+1], line[at[0]+1:]
		}
		columns := edgeListColumns(ends, separator)
		if len(columns) != 2 && (len(columns) != 3 || separator != "" || !startsWithNumber(columns[2])) {
			r.fail(`write two names and then a weight or a dictionary; if names hold spaces, write the file with delimiter="\t"`,
				"%.60q is not a link", line)
			break
		}
		edge := record{line: r.line, from: columns[0], to: columns[1]}
		r.router(edge.from)
		r.router(edge.to)
		if len(columns) == 3 {
			r.setByUnit(&edge, columns[2], true)
		}
		if r.rest != "" {
			for key := range r.keys() {
				r.setOnEdge(&edge, key, r.value())
			}
		}
		if r.peek() != 0 {
			r.unexpected("the end of the line")
		}
		r.addEdge(edge)
	}
	r.build()
}

// edgeListColumns splits what comes before a dictionary, at the character that comes before that too.
func edgeListColumns(text, separator string) []string {
	if tuples := tuplePair.FindStringSubmatch(text); tuples != nil {
		return append(tuples[1:3], words(tuples[3], 0)...)
	}
	if separator == " " && strings.ContainsAny(text[max(len(text)-1, 0):], ",;|") { // a, b, {}
		text, separator = text[:len(text)-1], text[len(text)-1:]
	}
	if separator == "" || separator == " " || !strings.Contains(text, separator) {
		return words(text, 2)
	}
	columns := strings.Split(text, separator)
	for i := range columns {
		columns[i] = strings.TrimSpace(columns[i])
	}
	return columns
}
