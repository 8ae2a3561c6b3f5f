package graphfile

import (
	"slices"
	"strings"

	"github.com/ndnemu/ndnemu/internal/input/textfile"
)

// dotReader reads Graphviz's language. Gonum's parser would give no line for a value that is wrong.
type dotReader struct {
	scanner
	nodes  []record // in order of first mention; a later statement may add attributes
	places map[string]int
	// mentions lists the nodes named inside the open subgraphs, which may turn out to be the end of a link.
	mentions []string
	groups   map[string][]string // the nodes of each subgraph that has a name
	members  int                 // summed over all subgraphs, which bounds the work on them
}

// dotDefaults are what `node [...]` and `edge [...]` have set, up to the end of their subgraph.
type dotDefaults struct{ node, edge record }

func newDOTReader(file *fileReader) *dotReader {
	return &dotReader{scanner: newScanner(file, file.file.Content), places: map[string]int{}, groups: map[string][]string{}}
}

func looksLikeDOT(file sourceFile) bool {
	r := newDOTReader(newFileReader(sourceFile{Text: textfile.Text{Content: file.head()}}))
	return r.opening()
}

// opening takes: [strict] graph|digraph [name] {
func (r *dotReader) opening() bool {
	r.keyword("strict")
	if r.keyword("digraph") {
		r.markDirected()
	} else if !r.keyword("graph") {
		return false
	}
	if r.peek() != '{' {
		r.id()
	}
	return r.accept("{")
}

func readDOT(file *fileReader) {
	r := newDOTReader(file)
	if !r.opening() {
		r.unexpected("graph {")
	}
	r.statements(dotDefaults{})
	if r.accept(";"); r.peek() != 0 {
		if !r.opening() {
			r.fail("look for a } too many before it", "text follows the end of the graph")
		}
		r.note("graphs after the first were ignored", "")
	}
	for _, node := range r.nodes {
		// An id is the name, and a label only a caption, unless the id is a mere number.
		node.values = slices.DeleteFunc(node.values, func(v value) bool {
			return (v.field == labelField || v.field == nameField) && (!allDigits(node.id) || strings.Contains(v.text, `\`))
		})
		r.addNode(node)
	}
	r.build()
}

func (r *dotReader) statements(defaults dotDefaults) {
	defer r.nest()()
	for r.until("}") {
		switch {
		case r.accept(";"), r.accept(","):
		case r.keyword("node"):
			defaults.node = r.attributes(defaults.node, r.setOnDOTNode)
		case r.keyword("edge"):
			defaults.edge = r.attributes(defaults.edge, r.setOnDOTEdge)
		case r.keyword("graph"):
			r.attributes(record{}, func(_ *record, name, text string) { r.setOnGraph(name, text) })
		default:
			r.statement(defaults)
		}
		if r.depth == 1 {
			r.mentions = r.mentions[:0]
		}
	}
}

// statement reads `name = value`, nodes, or a chain of links such as `a -- b -- {c d}`.
func (r *dotReader) statement(defaults dotDefaults) {
	start, line := r.rest, r.line
	if r.peek() != '{' {
		if name := r.id(); r.accept("=") {
			r.setOnGraph(name, r.id())
			return
		}
		r.rest, r.line = start, line
	}
	chain := [][]string{r.end(defaults)}
	for r.accept("--") || r.accept("->") {
		chain = append(chain, r.end(defaults))
	}
	if len(chain) == 1 {
		given := r.attributes(record{}, r.setOnDOTNode)
		for i := 0; i < len(chain[0]) && len(given.values) > 0 && r.census == nil; i++ {
			node := &r.nodes[r.places[chain[0][i]]]
			own := record{values: slices.Clone(given.values)}
			own.fillFrom(node)
			node.values, node.line = own.values, line
		}
		return
	}
	values := r.attributes(defaults.edge, r.setOnDOTEdge).values
	for i := 1; i < len(chain) && r.err == nil; i++ {
		if len(chain[i-1])*len(chain[i]) > MaxLinks-len(r.edges) {
			r.failOnLinks()
			return
		}
		for _, from := range chain[i-1] {
			for _, to := range chain[i] {
				r.addEdge(record{line: line, from: from, to: to, values: values})
			}
		}
	}
}

// end reads one end of a link, and gives its nodes: one, several between commas, or a subgraph's.
func (r *dotReader) end(defaults dotDefaults) []string {
	first := len(r.mentions)
	if r.keyword("subgraph") || r.peek() == '{' {
		return r.subgraph(defaults)
	}
	for more := true; more && r.err == nil; more = r.accept(",") {
		r.mention(r.id(), defaults)
		for r.accept(":") { // a port
			r.id()
		}
	}
	return r.mentions[first:]
}

func (r *dotReader) subgraph(defaults dotDefaults) []string {
	name, first := "", len(r.mentions)
	if r.peek() != '{' {
		name = r.id()
	}
	// A subgraph that is opened again still has its earlier nodes.
	r.mentions = append(r.mentions, r.groups[name]...)
	if r.accept("{") {
		r.statements(defaults)
	}
	if r.members += len(r.mentions) - first; r.members > MaxLinks {
		r.fail("write the links without subgraphs", "the subgraphs name more than the limit of %d nodes in all", MaxLinks)
		return nil
	}
	seen := map[string]bool{}
	members := slices.DeleteFunc(slices.Clone(r.mentions[first:]), func(id string) bool {
		repeated := seen[id]
		seen[id] = true
		return repeated
	})
	if name != "" {
		r.groups[name] = members
	}
	return members
}

func (r *dotReader) mention(id string, defaults dotDefaults) {
	r.mentions = append(r.mentions, id)
	if r.census != nil {
		r.router(id)
	} else if _, known := r.places[id]; !known {
		if len(r.nodes) == MaxRouters {
			r.failOnRouters()
		}
		r.places[id] = len(r.nodes)
		r.nodes = append(r.nodes, record{line: r.line, id: id, values: slices.Clone(defaults.node.values)})
	}
}

// attributes reads any lists such as [a=1, b=2], and fills in from earlier what they leave out.
func (r *dotReader) attributes(earlier record, set func(c *record, name, text string)) (given record) {
	for r.accept("[") {
		for r.until("]") {
			if name := r.id(); r.accept("=") {
				set(&given, name, r.id())
			}
			_ = r.accept(",") || r.accept(";")
		}
	}
	given.fillFrom(&earlier)
	return given
}

func (r *dotReader) setOnDOTNode(node *record, name, text string) {
	if name == "pos" {
		r.setPosition(node, text)
	} else {
		r.setOnNode(node, name, text)
	}
}

// setOnDOTEdge also reads a label that is one delay or bandwidth with its unit, since drawings keep them there.
func (r *dotReader) setOnDOTEdge(edge *record, name, text string) {
	if number, unit := splitQuantity(text); name == "label" && unit != "" {
		if _, valid := plainNumber(number); valid && (isTimeUnit(unit) || isRateUnit(unit)) {
			r.note("labels of links were read as delays or bandwidths, by their units", text)
			r.set(edge, meaning{field: r.fieldOfUnit(unit)}, name, text, "")
			return
		}
	}
	r.setOnEdge(edge, name, text)
}

var dotEscapes = strings.NewReplacer(`\"`, `"`, "\\\n", "")

// id reads a word, a number, quoted texts joined by +, or markup between < and >.
func (r *dotReader) id() string {
	switch r.peek() {
	case '"':
		var text strings.Builder
		for more := true; more; more = r.accept("+") && r.peek() == '"' {
			text.WriteString(dotEscapes.Replace(r.quoted()))
		}
		return text.String()
	case '<':
		return r.markup()
	}
	sign := ""
	if len(r.rest) > 1 && r.rest[0] == '-' && r.rest[1] != '-' && startsWithNumber(r.rest[:min(len(r.rest), 3)]) {
		sign = r.take(1)
	}
	word := r.word(".")
	if word == "" {
		r.unexpected("a name")
	}
	// Python writes small numbers as 1e-05.
	if startsWithNumber(word) && strings.HasSuffix(word, "e") && len(r.rest) > 1 && strings.IndexByte("+-", r.rest[0]) >= 0 && allDigits(r.rest[1:2]) {
		word += r.take(1) + r.word("")
	}
	return sign + word
}

func (r *dotReader) markup() string {
	open := 0
	for i := range len(r.rest) {
		switch r.rest[i] {
		case '<':
			open++
		case '>':
			if open--; open == 0 {
				return r.take(i + 1)[1:i]
			}
		}
	}
	r.fail("add the closing >", "the text %.30q never ends", r.rest)
	return ""
}
