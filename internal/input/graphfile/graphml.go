package graphfile

import (
	"cmp"
	"encoding/xml"
	"regexp"
	"strings"
)

var graphMLRoot = regexp.MustCompile(`^\s*<(?s:.*?<)?(\w+:)?graphml[\s>/]`)

func looksLikeGraphML(file sourceFile) bool { return graphMLRoot.MatchString(file.head()) }

type graphMLReader struct {
	*xmlReader
	names map[string]string // of keys, by id
	// The defaults of keys that mean something.
	nodeDefaults, edgeDefaults record
}

func readGraphML(file *fileReader) {
	r := graphMLReader{xmlReader: newXMLReader(file), names: map[string]string{}}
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
