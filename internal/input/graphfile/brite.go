package graphfile

import (
	"regexp"
	"strconv"
	"strings"
)

// briteKmPerSecond is the speed from which BRITE works out its own delays.
const briteKmPerSecond = 299_792.458

var briteHeading = regexp.MustCompile(`^(Nodes|Edges):\s*\(\s*(\d+)\s*\)`)

// briteSection counts records against its heading, which shows a file that was cut short.
type briteSection struct {
	name                   string
	line, promised, actual int
}

func looksLikeBRITE(file sourceFile) bool {
	for line := range file.dataLines() {
		if strings.HasPrefix(line, "Nodes:") && briteHeading.MatchString(line) {
			return true
		}
	}
	return false
}

// readBRITE reads the output of BRITE's Java and C++ generators.
func readBRITE(r *fileReader) {
	r.note("BRITE gives no units: delays were read as ms and bandwidths as Mbps", "")
	var section briteSection
	for line := range r.lines() {
		if heading := briteHeading.FindStringSubmatch(line); heading != nil {
			section.check(r)
			promised, _ := strconv.Atoi(heading[2]) // too large a count saturates
			section = briteSection{name: heading[1], line: r.line, promised: promised}
			continue
		}
		columns := words(line, len(line))
		if len(columns) == 0 || section.name == "" {
			continue
		}
		section.actual++
		if section.name == "Nodes" {
			readBRITENode(r, columns)
		} else {
			readBRITEEdge(r, columns)
		}
	}
	section.check(r)
	if section.name != "Edges" {
		r.fail("check that the file is complete", "the file has no Edges section after its nodes")
	}
}

func (s briteSection) check(r *fileReader) {
	r.line, s.line = s.line, r.line
	switch what := strings.ToLower(s.name); {
	case s.actual < s.promised:
		r.fail("check that the file is complete, or correct the count", "the heading promises %d %s, but %d follow", s.promised, what, s.actual)
	case s.actual > s.promised:
		r.note("a section holds more records than its heading says, and all were read", what)
	}
	r.line = s.line
}

// readBRITENode reads: id x y in-degree out-degree AS type.
func readBRITENode(r *fileReader, columns []string) {
	if len(columns) >= 3 && allDigits(columns[0]) {
		x, hasX := plainNumber(columns[1])
		if y, hasY := plainNumber(columns[2]); hasX && hasY {
			r.declare(columns[0]).place(x, y)
			return
		}
	}
	r.fail("start a node with its id, x and y", "%.60q is not a BRITE node", strings.Join(columns, " "))
}

// readBRITEEdge reads: id from to length delay bandwidth from-AS to-AS type direction.
func readBRITEEdge(r *fileReader, columns []string) {
	if len(columns) < 6 {
		r.fail("start an edge with its id, from, to, length, delay and bandwidth", "the edge has only %d columns", len(columns))
		return
	}
	link := blankLink()
	if delay, _ := plainNumber(columns[4]); delay == -1 {
		km, _ := r.quantity("length", columns[3])
		link.Delay = r.nanoseconds(km/briteKmPerSecond*1e9, columns[3])
		r.note("a delay of -1 was replaced by the link's length at the speed of light, as BRITE does for other links", "")
	} else {
		link.Delay = r.delay(columns[4], impliedUnit{symbol: "ms"})
	}
	if bandwidth, _ := plainNumber(columns[5]); bandwidth == -1 {
		r.note("a bandwidth of -1 was taken as unknown", "")
	} else {
		link.Bandwidth = r.bandwidth(columns[5], impliedUnit{symbol: "Mbps"})
	}
	if columns[len(columns)-1] == "D" {
		r.note(directedNote, "")
	}
	r.join(columns[1], columns[2], link)
}
