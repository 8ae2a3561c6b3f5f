package graphfile

import (
	"slices"
	"strconv"
	"strings"
)

// looksLikeInet wants a line of two counts, and then rows of three numbers that are numbered from 0 or 1.
func looksLikeInet(file sourceFile) bool {
	lines := file.firstLines(sampleLines)
	if len(lines) < 3 {
		return false
	}
	routers, links, counts := inetCounts(lines[0])
	if !counts || routers < 2 {
		return false
	}
	rows := -1
	for range file.dataLines() {
		rows++
	}
	if rows == links { // links alone, under their count
		return false
	}
	first := 0
	for i, line := range lines[1:min(len(lines), routers+1)] {
		columns := words(line, len(line))
		if len(columns) != 3 || slices.ContainsFunc(columns, func(cell string) bool { return !isNumber(cell) }) {
			return i >= 3 // the reader names a damaged row
		}
		if i == 0 && columns[0] == "1" {
			first = 1
		}
		if columns[0] != strconv.Itoa(first+i) {
			return i >= 3
		}
	}
	return true
}

func inetCounts(line string) (routers, links int, valid bool) {
	columns := words(line, len(line))
	if len(columns) != 2 || !allDigits(columns[0]) || !allDigits(columns[1]) {
		return 0, 0, false
	}
	// Too large a count saturates.
	routers, _ = strconv.Atoi(columns[0])
	links, _ = strconv.Atoi(columns[1])
	return min(routers, MaxRouters+1), links, true
}

// readInet reads the output of the Inet generator: the counts, then "id x y" for each router, then
// "from to weight" for each link.
func readInet(r *fileReader) {
	r.graph.Layout = "the first line counts the routers (id, x, y) and the links (from, to, metric)"
	var routers, links, rows, heading int
	for line := range r.lines() {
		columns := words(line, len(line))
		switch {
		case len(columns) == 0:
			continue
		case heading == 0:
			var valid bool
			if routers, links, valid = inetCounts(line); !valid {
				r.fail("start the file with the number of routers and the number of links", "%.60q is not two counts", line)
			} else if routers > MaxRouters {
				r.failOnRouters()
			}
			heading = r.line
			continue
		case rows < routers:
			readInetRouter(r, columns)
		case len(columns) == 2:
			r.join(columns[0], columns[1], blankLink())
		case len(columns) == 3:
			link := blankLink()
			link.Metric = r.metric(columns[2])
			r.join(columns[0], columns[1], link)
		default:
			r.fail("write two ids and a weight", "%.60q is not an Inet link", line)
		}
		rows++
	}
	if r.line = heading; rows-routers != links {
		r.fail("check that the file is complete, or correct the counts", "the line promises %d routers and %d links, but %d rows follow", routers, links, rows)
	}
	r.line = 0
	r.note("Inet's weights are distances on a plane with no unit, so they were read as routing metrics and give no delays", "")
}

func readInetRouter(r *fileReader, columns []string) {
	if _, repeated := r.byID[columns[0]]; len(columns) != 3 || repeated || !isNumber(columns[1]) || !isNumber(columns[2]) {
		r.fail("write an id of its own, x and y, or correct the count of routers", "%.60q is not an Inet router", strings.Join(columns, " "))
		return
	}
	x, _ := plainNumber(columns[1])
	y, _ := plainNumber(columns[2])
	r.router(columns[0]).place(x, y)
}
