package graphfile

import (
	"slices"
	"strings"

	"github.com/ndnemu/ndnemu/internal/input/table"
)

const directedNote = "directed links carry traffic both ways"

// value is one attribute of a node or an edge, still as text.
type value struct {
	meaning
	text string
}

// record is a node or an edge with named attributes.
type record struct {
	line     int
	id       string // of a node
	from, to string // of an edge
	group    bool   // a node that is a box drawn round others
	values   []value
}

func (c *record) get(f field) (value, bool) {
	for _, v := range c.values {
		if v.field == f {
			return v, true
		}
	}
	return value{}, false
}

// fillFrom adds the values that the record lacks.
func (c *record) fillFrom(defaults *record) {
	for _, v := range defaults.values {
		if _, given := c.get(v.field); !given {
			c.values = append(c.values, v)
		}
	}
}

// recordReader holds edges back to the end, since their nodes and their units may come after them.
type recordReader struct {
	*fileReader
	edges, groups []record
	meanings      map[string]meaning
	unitFields    map[string]field
	units         [fieldCount]string // declared for the whole graph
	directed      bool
	downwards     bool     // whether y grows down the page
	places        []Router // by longitude and latitude, for each router
}

func newRecordReader(r *fileReader) *recordReader {
	return &recordReader{fileReader: r, meanings: map[string]meaning{}, unitFields: map[string]field{}}
}

func (r *recordReader) setOnNode(node *record, name, text string) {
	r.set(node, meaning{field: routerFields[table.Heading(name)]}, name, text, "router attributes were ignored")
}

func (r *recordReader) setOnEdge(edge *record, name, text string) {
	m, known := r.meanings[name]
	if !known {
		m = linkMeaning(name)
		r.meanings[name] = m
	}
	r.set(edge, m, name, text, "link attributes were ignored")
}

func (r *recordReader) set(c *record, m meaning, name, text, ignored string) {
	text = strings.TrimSpace(text)
	earlier, repeated := c.get(m.field)
	switch isName := m.field == labelField || m.field == nameField; {
	case text == "", m.field == bookkeepingField, !isName && isBlank(text), repeated && earlier.text == text:
	case m.field == unknownField:
		r.note(ignored, name)
	case repeated:
		r.note("where two attributes give the same thing the first holds, and these were ignored", name)
	default:
		c.values = append(c.values, value{m, text})
	}
}

// setPosition reads a pair for drawing, such as "(1, 2)" or Graphviz's "1,2!".
func (r *recordReader) setPosition(node *record, pair string) {
	axes := strings.FieldsFunc(pair, func(c rune) bool { return strings.ContainsRune("()[], !", c) })
	for i, axis := range axes[:min(len(axes), 2)] {
		r.setOnNode(node, "xy"[i:i+1], axis)
	}
}

// setByUnit reads a value that has no name. A bare number that stands alone is a weight, as in other tools.
func (r *recordReader) setByUnit(edge *record, text string, alone bool) {
	_, unit := splitQuantity(text)
	f := r.fieldOfUnit(unit)
	if unit == "" && alone {
		f = metricField
		r.note("numbers with no name or unit were read as routing metrics; add a unit such as ms, or a header, if they are something else", "")
	}
	if _, repeated := edge.get(f); f == unknownField || repeated {
		r.fail(addHeader, "with no header, nothing says what %.60q is", text)
	}
	edge.values = append(edge.values, value{meaning{field: f}, text})
}

func (r *recordReader) fieldOfUnit(unit string) field {
	f, known := r.unitFields[unit]
	if !known {
		for _, candidate := range [...]field{delayField, bandwidthField, lossField, queueField, lengthField} {
			if _, suits := unitOf(candidate, unit); suits && unit != "" {
				f = candidate
			}
		}
		r.unitFields[unit] = f
	}
	return f
}

func (r *recordReader) markDirected() {
	r.directed = true
	r.note(directedNote, "")
}

// setOnGraph takes the units that FNSS declares.
func (r *recordReader) setOnGraph(name, text string) {
	if stem, found := strings.CutSuffix(table.Heading(name), "unit"); found && linkFields[stem] != unknownField {
		r.units[linkFields[stem]] = strings.TrimSpace(text)
	}
}

func (r *recordReader) addNode(node record) {
	if node.group && r.census == nil {
		r.groups = append(r.groups, node)
		return
	}
	defer func(line int) { r.line = line }(r.line)
	r.line = node.line
	label, labelled := node.get(labelField)
	if !labelled {
		label, labelled = node.get(nameField)
	}
	if node.id == "" {
		node.id = label.text
	}
	if _, known := r.byID[node.id]; known {
		r.fail("give each node an id of its own", "two nodes have the id %.60q", node.id)
	}
	router := r.router(node.id)
	if r.census != nil {
		return
	}
	if labelled {
		r.checkName(label.text)
		router.Name = label.text
	}
	if cache, given := node.get(cacheField); given {
		router.Capacity = r.packets("cache size", cache.text)
	}
	router.X, router.Y, router.Placed = r.position(&node, xField, yField)
	var place Router
	place.X, place.Y, place.Placed = r.position(&node, longitudeField, latitudeField)
	r.places = append(r.places, place)
}

func (r *recordReader) position(node *record, across, up field) (x, y float64, known bool) {
	first, hasFirst := node.get(across)
	second, hasSecond := node.get(up)
	x, validX := plainNumber(first.text)
	y, validY := plainNumber(second.text)
	if validX && validY {
		return x, y, true
	}
	if hasFirst || hasSecond {
		r.note("coordinates that are not a pair of numbers were ignored", node.id)
	}
	return 0, 0, false
}

func (r *recordReader) addEdge(edge record) {
	switch {
	case edge.from == "" || edge.to == "":
		r.line = edge.line
		r.fail("give both its source and its target", "a link lacks one of its ends")
	case r.census != nil:
		r.countLink()
	case len(r.edges) == MaxLinks:
		r.failOnLinks()
	default:
		r.edges = append(r.edges, edge)
	}
}

// build turns the records into routers and links.
func (r *recordReader) build() {
	r.settleGroups()
	if r.err != nil {
		return
	}
	r.line = 0
	geographic := r.settlePlaces()
	implied := r.impliedUnits()
	for i := 0; i < len(r.edges) && r.err == nil; i++ {
		r.line = r.edges[i].line
		r.joinEdge(&r.edges[i], &implied, geographic)
	}
	r.line = 0
	if geographic {
		r.delaysFromPlaces()
	}
}

// settleGroups keeps a box as a router only if a link ends at it.
func (r *recordReader) settleGroups() {
	if len(r.groups) == 0 {
		return
	}
	linked := map[string]bool{}
	for _, edge := range r.edges {
		linked[edge.from], linked[edge.to] = true, true
	}
	for _, group := range r.groups {
		if r.line, group.group = group.line, false; linked[group.id] {
			r.addNode(group)
		} else {
			r.note("groups of nodes are not routers, and only their members were read", group.id)
		}
	}
}

// settlePlaces prefers longitude and latitude to drawing positions, and reports whether they are degrees.
func (r *recordReader) settlePlaces() (geographic bool) {
	if !slices.ContainsFunc(r.places, func(place Router) bool { return place.Placed }) {
		for i := range r.graph.Routers {
			if router := &r.graph.Routers[i]; r.downwards && router.Y != 0 {
				router.Y = -router.Y
			}
		}
		return false
	}
	geographic = true
	for i, place := range r.places {
		router := &r.graph.Routers[i]
		router.X, router.Y, router.Placed = place.X, place.Y, place.Placed
		if place.X < -180 || place.X > 360 || place.Y < -90 || place.Y > 90 {
			geographic = false
			r.note("longitudes and latitudes give no delays, since some are not degrees", router.Name)
		}
	}
	return geographic
}

func (r *recordReader) delaysFromPlaces() {
	for i := range r.graph.Links {
		link := &r.graph.Links[i]
		switch a, b := r.graph.Routers[link.A], r.graph.Routers[link.B]; {
		case link.Delay != Unset:
		case !a.Placed:
			r.note(unplacedNote, a.Name)
		case !b.Placed:
			r.note(unplacedNote, b.Name)
		default:
			link.Delay = FibreDelay(Place{Longitude: a.X, Latitude: a.Y}, Place{Longitude: b.X, Latitude: b.Y})
			r.note("delays were worked out from coordinates, along the great circle at 200 km per ms", "")
			if link.Delay == 0 {
				r.note("links between routers in the same place have no delay", a.Name+" - "+b.Name)
			}
		}
	}
}

const unplacedNote = "links take the scenario's delay where a router has no coordinates"
