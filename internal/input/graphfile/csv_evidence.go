package graphfile

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ndnemu/ndnemu/internal/input/table"
)

// doubt is a sign that a table is not a list of links. It is slight if a real list could well show it too.
type doubt struct {
	reason string
	slight bool
}

// weighEvidence judges a table whose header does not name the ends of a link. Almost any table parses as links,
// so one that shows signs of being something else is refused, or warned of if it still makes a plausible network.
func (r *csvReader) weighEvidence() {
	if len(r.edges) == 0 {
		return
	}
	shape := r.measure()
	r.line = r.edges[0].line
	const settle = "if every row is a link, add a header such as source,target, or " + stateFormat + " to csv"
	switch d := r.gravestDoubt(shape); {
	case d.reason == "":
	case r.file.stated != "":
		r.note("check that this is a list of links: "+d.reason, "")
	case d.slight || r.showsLinks():
		r.graph.Warnings = append(r.graph.Warnings, "check that the topology is a list of links: "+d.reason+"; "+settle)
	default:
		r.fail(settle+"; otherwise name the file's own format there", "this does not look like a list of links: %s", d.reason)
	}
	if first := r.edges[0]; r.header == nil && len(r.edges) > 2 && shape.mentions[first.from].total()+shape.mentions[first.to].total() == 2 {
		r.note("the first link is joined to no other; if that row is a header, write it as source,target", first.from+" - "+first.to)
	}
	r.line = 0
}

func (r *csvReader) gravestDoubt(shape linkShape) (gravest doubt) {
	first, connected := r.edges[0], shape.largest == len(r.ids)
	// In a short list, the first link can equal the counts by chance.
	firstIsLikeRest := len(r.edges) > 1 && len(first.values) == len(r.edges[1].values) && first.from != first.to &&
		(connected && len(r.edges) <= 11 || shape.mentions[first.from].total() > 1 && shape.mentions[first.to].total() > 1)
	onlyWords := len(first.values) == 0 && !slices.ContainsFunc(r.ids, startsWithNumber)
	for _, d := range [...]doubt{
		{r.countsTheRest(shape), firstIsLikeRest},
		{r.otherHeadings(), false},
		{r.cutBrackets(), connected},
		{r.unconnected(shape), !r.ragged() && (2*shape.largest >= len(r.ids) || onlyWords)},
		{r.coordinates(shape), connected},
		{r.requests(shape), connected && len(r.edges) <= 4*len(r.graph.Links)},
		{r.selfLoops(), connected},
		{r.neighbourLists(shape), true},
	} {
		if d.reason != "" && (gravest.reason == "" || gravest.slight && !d.slight) {
			gravest = d
		}
	}
	return gravest
}

// showsLinks looks for a header such as node1,node2, or for a delay or a bandwidth with its unit.
func (r *csvReader) showsLinks() bool {
	if r.header != nil {
		return isNamedPair(r.header)
	}
	return slices.ContainsFunc(r.edges[0].values, func(v value) bool { return v.field == delayField || v.field == bandwidthField })
}

// linkShape is how the rows hang together.
type linkShape struct {
	mentions map[string]mentions
	inBoth   int // names that are in both columns
	largest  int // routers in the largest component
}

// mentions counts a name in the first column and in the second.
type mentions struct{ from, to int32 }

func (m mentions) total() int32 { return m.from + m.to }

func (r *csvReader) measure() linkShape {
	shape := linkShape{mentions: make(map[string]mentions, len(r.ids)), largest: 1}
	for _, edge := range r.edges {
		from := shape.mentions[edge.from]
		shape.mentions[edge.from] = mentions{from.from + 1, from.to}
		to := shape.mentions[edge.to]
		shape.mentions[edge.to] = mentions{to.from, to.to + 1}
	}
	for _, m := range shape.mentions {
		if m.from > 0 && m.to > 0 {
			shape.inBoth++
		}
	}
	// Union-find: a router holds its parent, and a root holds minus the size of its component.
	parents := slices.Repeat([]int32{-1}, len(r.ids))
	root := func(router int32) int32 {
		for parents[router] >= 0 {
			router = parents[router]
		}
		return router
	}
	for _, link := range r.graph.Links {
		if a, b := root(link.A), root(link.B); a != b {
			if parents[a] > parents[b] {
				a, b = b, a
			}
			parents[a], parents[b] = parents[a]+parents[b], a
			shape.largest = max(shape.largest, int(-parents[a]))
		}
	}
	return shape
}

// countsTheRest knows a first row such as "routers links", or "routers routers links" of a sparse matrix.
func (r *csvReader) countsTheRest(shape linkShape) string {
	first, rest := r.edges[0], len(r.edges)-1
	if r.header != nil || rest < 2 || !allDigits(first.from+first.to) {
		return ""
	}
	a, _ := strconv.Atoi(first.from)
	b, _ := strconv.Atoi(first.to)
	others := len(r.ids) // routers of the other rows
	for _, id := range [...]string{first.from, first.to} {
		if shape.mentions[id].total() == 1 {
			others--
		}
	}
	third, _ := first.get(metricField)
	for _, counts := range [...][2]int{{a, b}, {b, a}} {
		routers, links := counts[0], counts[1]
		// Some routers may have no link. In a short file, though, a count is easily met by chance.
		fitsRouters := routers == others || routers > others && (rest > 10 || len(first.values) < len(r.edges[1].values))
		if (links == rest || 2*links == rest && routers == a && rest > 10) && fitsRouters || routers+links == rest && len(first.values) < len(r.edges[1].values) ||
			a == b && third.text == strconv.Itoa(rest) {
			return "the first row counts the rest, so remove it if the others are links"
		}
	}
	return ""
}

// notEnds are headings of tables of routers, places and requests.
var notEnds = strings.Fields("lat latitude lon long lng longitude label time timestamp ts date size url key object objectid item itemid movieid age")

func (r *csvReader) otherHeadings() string {
	var headings []string
	if r.header != nil {
		headings = []string{r.header[r.from], r.header[r.to]}
	} else if title := len(r.Rows) - len(r.Below(r.Start-1)); title > 0 && table.Filled(r.Rows[title-1].Cells) == r.Width {
		headings = filled(r.Rows[title-1])
	}
	for i, heading := range headings {
		place := i == 1 && len(headings) > 2 && strings.EqualFold(heading+headings[2], "xy")
		if place || i < 2 && slices.Contains(notEnds, table.Heading(heading)) {
			return "a column that would be one end is headed " + strconv.Quote(heading)
		}
	}
	return ""
}

// cutBrackets finds a name that is a piece of something larger, such as program text.
func (r *csvReader) cutBrackets() string {
	for _, id := range r.ids {
		for _, pair := range [...]string{"()", "[]", "{}"} {
			if strings.Count(id, pair[:1]) != strings.Count(id, pair[1:]) {
				return "a router would be named " + strconv.Quote(id)
			}
		}
	}
	return ""
}

// unconnected knows logs and tables of values, whose rows do not join up into a network.
func (r *csvReader) unconnected(shape linkShape) string {
	rows, routers := len(r.edges), len(r.ids)
	split, scattered := shape.largest < routers, 2*shape.largest < routers
	switch {
	case namedEdgeList(r.file):
	case routers == 2*rows && (rows > 2 || rows == 2 && slices.ContainsFunc(r.ids, isNumber)):
		return "no name comes twice"
	case shape.inBoth == 0 && (scattered || r.ragged() && split):
		return "no name is in both columns, and the rows do not join up"
	case rows > 2 && split && shape.inBoth < routers && (scattered || len(r.edges[0].values) > 0) && r.rowsAreNumbered():
		return "the first column numbers the rows, as in a table of coordinates or requests, and the rows do not join up"
	}
	return ""
}

func (r *csvReader) ragged() bool {
	return slices.ContainsFunc(r.edges, func(edge record) bool { return len(edge.values) != len(r.edges[0].values) })
}

func (r *csvReader) coordinates(shape linkShape) string {
	measured := func(id string) bool {
		number, valid := plainNumber(id)
		return valid && (number != math.Trunc(number) || number < 0)
	}
	if (shape.largest < len(r.ids) || shape.inBoth == 0) && slices.ContainsFunc(r.ids, measured) {
		return "routers would be named by fractions or negative numbers, as if they were coordinates"
	}
	return ""
}

// requests knows traces: rows that come again and again, or "time id size" with one size to each id.
func (r *csvReader) requests(shape linkShape) string {
	rows := len(r.edges)
	if shape.inBoth == 0 && rows > 4 && 3*len(r.graph.Links) <= 2*rows {
		return "many rows repeat and no name is in both columns, as in a trace of requests"
	}
	if shape.largest == len(r.ids) {
		return ""
	}
	sizeOf, sizes := map[string]string{}, map[string]bool{}
	for _, edge := range r.edges {
		size, _ := edge.get(metricField)
		if earlier, seen := sizeOf[edge.to]; seen && earlier != size.text {
			return ""
		}
		sizeOf[edge.to], sizes[size.text] = size.text, true
	}
	if len(sizes) > 2 && rows-len(sizeOf) > 5 {
		return "the second column fixes the third, as an id does its size in a trace of requests"
	}
	return ""
}

func (r *csvReader) selfLoops() string {
	count := 0
	for _, edge := range r.edges {
		if edge.from == edge.to {
			count++
		}
	}
	if len(r.edges) > 2 && 2*count >= len(r.edges) {
		return "half of the rows would link a router to itself"
	}
	return ""
}

func (r *csvReader) rowsAreNumbered() bool {
	first, _ := strconv.Atoi(r.edges[0].from)
	for i, edge := range r.edges {
		if edge.from != strconv.Itoa(first+i) {
			return false
		}
	}
	return true
}

// neighbourLists knows rows of a router and its one or two neighbours, the second of which would pass for a weight.
func (r *csvReader) neighbourLists(shape linkShape) string {
	weights := 0
	for _, edge := range r.edges {
		weight, given := edge.get(metricField)
		if shape.mentions[edge.from].from > 1 || given && shape.mentions[weight.text].total() == 0 {
			return ""
		}
		if given {
			weights++
		}
	}
	if r.header != nil || weights == 0 || weights == len(r.edges) && !r.neighboursAreMutual() {
		return ""
	}
	return "each row could be a router and its neighbours"
}

// neighboursAreMutual reports whether each router in the second or third cell of a row has a row that names it back.
func (r *csvReader) neighboursAreMutual() bool {
	names := map[[2]string]bool{}
	for _, edge := range r.edges {
		third, _ := edge.get(metricField)
		names[[2]string{edge.from, edge.to}], names[[2]string{edge.from, third.text}] = true, true
	}
	for pair := range names {
		if pair[0] == pair[1] || !names[[2]string{pair[1], pair[0]}] {
			return false
		}
	}
	return len(r.edges) > 3
}
