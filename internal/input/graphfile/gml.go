package graphfile

import (
	"html"
	"iter"
	"regexp"
	"strconv"
	"strings"
)

type gmlKind int

const (
	gmlEnd gmlKind = iota
	gmlOpen
	gmlClose
	gmlWord
	gmlString
	gmlUnclosedString
)

type gmlLexer struct {
	rest  string
	lines int // line ends passed
}

func (l *gmlLexer) next() (gmlKind, string) {
	l.skipBlanks()
	if l.rest == "" {
		return gmlEnd, ""
	}
	switch l.rest[0] {
	case '[':
		return gmlOpen, l.take(1)
	case ']':
		return gmlClose, l.take(1)
	case '"':
		end := strings.IndexByte(l.rest[1:], '"')
		if end < 0 {
			return gmlUnclosedString, `"`
		}
		text := l.take(end + 2)[1 : end+1]
		l.lines += strings.Count(text, "\n")
		return gmlString, text
	}
	end := strings.IndexAny(l.rest, " \t\n\f\v[]\"")
	if end < 0 {
		end = len(l.rest)
	}
	return gmlWord, l.take(end)
}

func (l *gmlLexer) skipBlanks() {
	for l.rest != "" {
		switch l.rest[0] {
		case '\n':
			l.lines++
			l.take(1)
		case ' ', '\t', '\f', '\v':
			l.take(1)
		case '#':
			comment, _, _ := strings.Cut(l.rest, "\n")
			l.take(len(comment))
		default:
			return
		}
	}
}

func (l *gmlLexer) take(bytes int) (taken string) {
	taken, l.rest = l.rest[:bytes], l.rest[bytes:]
	return taken
}

func looksLikeGML(file sourceFile) bool {
	lexer, afterGraph := gmlLexer{rest: file.head()}, false
	for {
		kind, text := lexer.next()
		if kind == gmlEnd || kind == gmlUnclosedString || kind == gmlOpen {
			return kind == gmlOpen && afterGraph
		}
		afterGraph = kind == gmlWord && strings.EqualFold(text, "graph")
	}
}

type gmlReader struct {
	*recordReader
	lexer gmlLexer
	depth int
}

// gmlValue is a text, or a list that has been opened. A list that the caller does not read is skipped.
type gmlValue struct {
	text         string
	list, quoted bool
}

// id gives one spelling to a whole number, so that +1 and 01 are 1.
func (v gmlValue) id() string {
	if number, err := strconv.ParseInt(v.text, 10, 64); err == nil && !v.quoted {
		return strconv.FormatInt(number, 10)
	}
	return v.text
}

// pairs yields the keys and values of the open list, or of the file, up to its end.
func (r *gmlReader) pairs() iter.Seq2[string, gmlValue] {
	return func(yield func(string, gmlValue) bool) {
		for depth := r.depth; r.err == nil && r.depth >= depth; {
			own := r.depth == depth
			if key, v := r.pair(); key == "" && r.depth == 0 || own && key != "" && !yield(key, v) {
				return
			}
		}
	}
}

// pair reads a key and its value. The key is "" at the end of a list or the file, or after a failure.
func (r *gmlReader) pair() (string, gmlValue) {
	kind, key := r.lexer.next()
	r.line = r.lexer.lines + 1
	switch {
	case kind == gmlEnd && r.depth == 0:
	case kind == gmlEnd:
		r.fail("check that the file is complete", "the file ends inside a list, with no closing ]")
	case kind == gmlClose && r.depth > 0:
		r.depth--
	case kind != gmlWord || startsWithNumber(key):
		r.fail("check the brackets and quotes before it; inside a text, write a quote as &quot;", "%.60q stands where a key should be", key)
	default:
		if v := r.valueOf(key); r.err == nil {
			return key, v
		}
	}
	return "", gmlValue{}
}

var characterEntity = regexp.MustCompile(`&#?\w+;`)

func (r *gmlReader) valueOf(key string) gmlValue {
	kind, text := r.lexer.next()
	switch kind {
	case gmlOpen:
		if r.depth++; r.depth > maxNesting {
			r.fail("check the brackets", "lists are nested deeper than the limit of %d", maxNesting)
		}
	case gmlUnclosedString:
		r.fail("add the closing quote", "the text of %.60q never ends", key)
	case gmlEnd, gmlClose:
		r.fail("check that the file is complete", "the key %.60q has no value", key)
	case gmlString:
		if strings.Contains(text, "&") {
			text = characterEntity.ReplaceAllStringFunc(text, html.UnescapeString)
		}
	}
	return gmlValue{text: text, list: kind == gmlOpen, quoted: kind == gmlString}
}

func readGML(file *fileReader) {
	r := gmlReader{recordReader: newRecordReader(file), lexer: gmlLexer{rest: file.file.Content}}
	read := false
	for key, v := range r.pairs() {
		switch key = strings.ToLower(key); {
		case key == "creator":
			r.downwards = v.text == "yFiles"
		case key == "graph" && read:
			r.note("graphs after the first were ignored", "")
		case key == "graph" && v.list:
			read = true
			r.graphList()
		case (key == "node" || key == "edge") && v.list:
			r.fail("look for a ] too many before it", "this %s stands outside the graph", key)
		}
	}
	r.build()
}

func (r *gmlReader) graphList() {
	for key, v := range r.pairs() {
		switch {
		case v.list && strings.EqualFold(key, "node"):
			r.node()
		case v.list && strings.EqualFold(key, "edge"):
			r.edge()
		case key == "directed" && v.text == "1":
			r.markDirected()
		default:
			r.setOnGraph(key, v.text)
		}
	}
}

func (r *gmlReader) node() {
	node, written := record{line: r.line}, ""
	for key, v := range r.pairs() {
		switch {
		case v.list && key == "graphics":
			r.graphics(&node)
		case v.list:
			r.skipList(key)
		case key == "id" || node.id == "" && strings.EqualFold(key, "id"):
			node.id, written = v.id(), strings.TrimPrefix(v.text, "+")
		case key == "isGroup":
			node.group = v.text == "1"
		default:
			r.setOnNode(&node, key, v.text)
		}
	}
	if _, named := node.get(nameField); !named && len(written) > len(node.id) {
		r.setOnNode(&node, "name", written) // a scenario calls the router 01, as the file does
	}
	r.addNode(node)
}

// graphics takes x and y, which some tools put one list further down.
func (r *gmlReader) graphics(node *record) {
	for key, v := range r.pairs() {
		switch {
		case v.list && key == "center":
			r.graphics(node)
		case key == "x", key == "y":
			r.setOnNode(node, key, v.text)
		}
	}
}

func (r *gmlReader) edge() {
	edge := record{line: r.line}
	for key, v := range r.pairs() {
		switch {
		case v.list:
			r.skipList(key)
		case key == "source" || edge.from == "" && strings.EqualFold(key, "source"):
			edge.from = v.id()
		case key == "target" || edge.to == "" && strings.EqualFold(key, "target"):
			edge.to = v.id()
		default:
			r.setOnEdge(&edge, key, v.text)
		}
	}
	r.addEdge(edge)
}

func (r *gmlReader) skipList(key string) {
	if key == "node" || key == "edge" {
		r.fail("close the one before it with ]", "this %s stands inside another node or edge", key)
	}
	r.note("lists inside nodes and edges were ignored", key)
}
