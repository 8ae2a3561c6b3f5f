package graphfile

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"iter"
	"strings"
)

// maxTokenBytes leaves room for the pictures that yEd embeds.
const maxTokenBytes = 16 << 20

var errTooLong = errors.New("too long")

// meteredText stops a library's parser before one token or record can fill the memory.
type meteredText struct {
	rest   string
	budget int
}

func (m *meteredText) Read(into []byte) (int, error) {
	switch {
	case m.rest == "":
		return 0, io.EOF
	case m.budget <= 0:
		return 0, errTooLong
	}
	n := copy(into, m.rest)
	m.rest, m.budget = m.rest[n:], m.budget-n
	return n, nil
}

type graphMLReader struct {
	*recordReader
	text    meteredText
	decoder *xml.Decoder
	depth   int
	names   map[string]string // of keys, by id
	// The defaults of keys that mean something.
	nodeDefaults, edgeDefaults record
}

func readGraphML(file *fileReader) {
	r := graphMLReader{recordReader: newRecordReader(file), text: meteredText{rest: file.file.Content}, names: map[string]string{}}
	// The text is decoded already, and the library would refuse the declaration of XML 1.1.
	if declaration, rest, found := strings.Cut(r.text.rest, "?>"); found && strings.HasPrefix(declaration, "<?xml") && !strings.Contains(declaration, "\n") {
		r.text.rest = rest
	}
	r.decoder = xml.NewDecoder(&r.text)
	r.decoder.Entity = xml.HTMLEntity
	r.decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	graphs := 0
	for range r.children(nil) {
		for element := range r.children(nil) {
			switch element.Name.Local {
			case "key":
				r.key(element)
			case "data":
				r.setOnGraph(r.keyName(element), r.content())
			case "graph":
				if graphs++; graphs == 1 {
					r.graphElement(element)
				} else {
					r.note("graphs after the first were ignored", "")
				}
			case "node", "edge":
				r.fail("move it inside <graph>", "this %s stands outside the graph", element.Name.Local)
			}
		}
	}
	r.build()
}

// children yields the elements inside the open one, up to its end, and gathers its own text.
// What the caller leaves unread of a child is skipped.
func (r *graphMLReader) children(text *strings.Builder) iter.Seq[xml.StartElement] {
	return func(yield func(xml.StartElement) bool) {
		for depth := r.depth; r.err == nil && r.depth >= depth; {
			switch token := r.token().(type) {
			case nil:
				return
			case xml.EndElement:
				r.depth--
			case xml.CharData:
				if text != nil && r.depth == depth {
					text.Write(token)
				}
			case xml.StartElement:
				if r.depth++; r.depth > maxNesting {
					r.fail("check the closing tags", "elements are nested deeper than the limit of %d", maxNesting)
				} else if r.depth == depth+1 && !yield(token) {
					return
				}
			}
		}
	}
}

func (r *graphMLReader) token() xml.Token {
	r.line, _ = r.decoder.InputPos()
	r.text.budget = maxTokenBytes
	token, err := r.decoder.Token()
	if err == nil || errors.Is(err, io.EOF) {
		return token
	}
	problem := err.Error()
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		r.line, problem = syntax.Line, syntax.Msg
	}
	if errors.Is(err, errTooLong) {
		r.fail("remove it", "a tag or text is longer than the limit of %d bytes", maxTokenBytes)
	}
	r.fail("check that the file is complete, and that & and < in texts are written &amp; and &lt;", "the XML is not well formed: %.120s", printable(problem))
	return nil
}

func (r *graphMLReader) content() string {
	var text strings.Builder
	for child := range r.children(&text) {
		_ = child // markup inside a value is skipped
	}
	return text.String()
}

func xmlAttribute(element xml.StartElement, name string) string {
	for _, attribute := range element.Attr {
		if attribute.Name.Local == name {
			return attribute.Value
		}
	}
	return ""
}

func (r *graphMLReader) key(element xml.StartElement) {
	id, domain := xmlAttribute(element, "id"), cmp.Or(xmlAttribute(element, "for"), "all")
	name := cmp.Or(xmlAttribute(element, "attr.name"), xmlAttribute(element, "yfiles.type"), id)
	r.names[id] = name
	for child := range r.children(nil) {
		if child.Name.Local != "default" {
			continue
		}
		text := r.content()
		if domain == "node" || domain == "all" {
			r.setOnNode(&r.nodeDefaults, name, text)
		}
		if domain == "edge" || domain == "all" {
			r.setOnEdge(&r.edgeDefaults, name, text)
		}
		r.setOnGraph(name, text)
	}
}

func (r *graphMLReader) keyName(data xml.StartElement) string {
	id := xmlAttribute(data, "key")
	return cmp.Or(r.names[id], id)
}

func (c *record) fillFrom(defaults *record) {
	for _, v := range defaults.values {
		if _, given := c.get(v.field); !given {
			c.values = append(c.values, v)
		}
	}
}

func (r *graphMLReader) graphElement(graph xml.StartElement) {
	if xmlAttribute(graph, "edgedefault") == "directed" {
		r.markDirected()
	}
	for element := range r.children(nil) {
		switch element.Name.Local {
		case "node":
			r.node(element)
		case "edge":
			r.edge(element)
		case "data":
			r.setOnGraph(r.keyName(element), r.content())
		case "hyperedge":
			r.fail("replace it by a node with an edge to each end", "a <hyperedge> is not a link between two routers")
		case "locator":
			r.note("graphs kept in other files were not fetched", "")
		}
	}
}

func (r *graphMLReader) node(element xml.StartElement) {
	node := record{line: r.line, id: xmlAttribute(element, "id")}
	for child := range r.children(nil) {
		switch child.Name.Local {
		case "data":
			var text strings.Builder
			r.drawing(&node, &text)
			r.setOnNode(&node, r.keyName(child), text.String())
		case "graph":
			node.group = true
			r.graphElement(child)
		}
	}
	node.fillFrom(&r.nodeDefaults)
	r.addNode(node)
}

// drawing finds the label and the position in yEd's markup.
func (r *graphMLReader) drawing(node *record, text *strings.Builder) {
	for element := range r.children(text) {
		switch element.Name.Local {
		case "NodeLabel":
			r.setOnNode(node, "label", r.content())
		case "Geometry":
			r.downwards = true
			r.setOnNode(node, "x", xmlAttribute(element, "x"))
			r.setOnNode(node, "y", xmlAttribute(element, "y"))
		default:
			r.drawing(node, nil)
		}
	}
}

func (r *graphMLReader) edge(element xml.StartElement) {
	edge := record{line: r.line, from: xmlAttribute(element, "source"), to: xmlAttribute(element, "target")}
	if xmlAttribute(element, "directed") == "true" {
		r.markDirected()
	}
	for child := range r.children(nil) {
		if child.Name.Local == "data" {
			r.setOnEdge(&edge, r.keyName(child), r.content())
		}
	}
	edge.fillFrom(&r.edgeDefaults)
	r.addEdge(edge)
}
