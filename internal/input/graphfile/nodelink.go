package graphfile

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var (
	jsonObject = regexp.MustCompile(`^\s*((#|//).*\n\s*)*\{\s*((#|//).*\n\s*)*["']`)
	jsonLinks  = [...]*regexp.Regexp{regexp.MustCompile(`links["']\s*:\s*\[`), regexp.MustCompile(`edges["']\s*:\s*\[`)}
)

func looksLikeNodeLink(file sourceFile) bool {
	return jsonObject.MatchString(file.head()) && strings.Contains(file.Content, "nodes") &&
		(jsonLinks[0].MatchString(file.Content) || jsonLinks[1].MatchString(file.Content))
}

type nodeLinkReader struct{ literals }

// readNodeLink reads the JSON of NetworkX's node_link_data, TopoHub and D3.
func readNodeLink(file *fileReader) {
	r := nodeLinkReader{literals{newScanner(file, file.file.Content)}}
	hasNodes, linksKey := false, ""
	for key := range r.keys() {
		switch {
		case key == "nodes" && r.accept("["):
			hasNodes = true
			for index := range r.items("]") {
				r.node(index)
			}
		case (key == "links" || key == "edges") && r.accept("["):
			linksKey = key
			for range r.items("]") {
				r.edge()
			}
		case key == "graph" && r.peek() == '{':
			for name := range r.keys() {
				r.setOnGraph(name, r.value())
			}
		default:
			if text := r.value(); key == "directed" && strings.EqualFold(text, "true") {
				r.markDirected()
			}
		}
	}
	if r.peek() != 0 {
		r.fail("keep one graph in a file", "more text follows the closing }")
	}
	if r.line = 0; !hasNodes || linksKey == "" {
		r.fail("write it with NetworkX's node_link_data", `the JSON does not have the lists "nodes" and "links" (or "edges") at its top level`)
	}
	r.resolveIndices()
	r.build()
}

func (r *nodeLinkReader) node(index int) {
	r.peek()
	node := record{line: r.line}
	for key := range r.keys() {
		switch text := r.value(); key {
		case "id":
			node.id = text
		case "pos":
			r.setPosition(&node, text)
		default:
			r.setOnNode(&node, key, text)
		}
	}
	label, _ := node.get(labelField)
	name, _ := node.get(nameField)
	node.id = cmp.Or(node.id, name.text, label.text, strconv.Itoa(index))
	r.addNode(node)
}

func (r *nodeLinkReader) edge() {
	r.peek()
	edge := record{line: r.line}
	for key := range r.keys() {
		switch text := r.value(); {
		case key == "source", (key == "from" || key == "u") && edge.from == "":
			edge.from = text
		case key == "target", (key == "to" || key == "v") && edge.to == "":
			edge.to = text
		default:
			r.setOnEdge(&edge, key, text)
		}
	}
	r.addEdge(edge)
}

// resolveIndices serves D3 and NetworkX 1, whose links give places in the list of nodes. That is certain
// only where no id is a number.
func (r *nodeLinkReader) resolveIndices() {
	named := func(edge record) bool { return !allDigits(edge.from) || !allDigits(edge.to) }
	if len(r.edges) == 0 || slices.ContainsFunc(r.ids, allDigits) || slices.ContainsFunc(r.edges, named) {
		return
	}
	r.note("the ends of links were read as places in the list of nodes, counted from 0", "")
	for i := range r.edges {
		for _, end := range [...]*string{&r.edges[i].from, &r.edges[i].to} {
			if index, err := strconv.Atoi(*end); err == nil && index < len(r.ids) {
				*end = r.ids[index]
			}
		}
	}
}
