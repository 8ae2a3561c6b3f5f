package graphfile

import (
	"regexp"
	"strconv"
	"strings"
)

// maxLoopBytes bounds the text of a file's loops when they are written out, which is about a million links.
const maxLoopBytes = 64 << 20

var nedNetwork = regexp.MustCompile(`(?m)^[ \t]*(package [\w.]+;\s*)?network\s+\w+(\s+(extends|like)\s+[\w.]+)*\s*(//.*\s*)*\{`)

func looksLikeNED(file sourceFile) bool {
	return strings.Contains(file.Content, "network") && nedNetwork.MatchString(strings.ReplaceAll(file.head(), "\u00a0", " "))
}

// nedReader reads a network in OMNeT++'s language, as ccnSim writes them.
type nedReader struct {
	scanner
	parameters map[string]string // as written; loop counters too
	channels   map[string]record
	// ownModules says that the network lists its modules. ccnSim's inherit node[0] to node[n-1].
	ownModules bool
	inherited  int // n, where those were declared
	loopBytes  int
}

func readNED(file *fileReader) {
	r := nedReader{scanner: newScanner(file, file.file.Content), parameters: map[string]string{}, channels: map[string]record{}}
	read := false
	for r.peek() != 0 {
		switch {
		case r.keyword("channel"):
			r.channelType()
		case !r.keyword("network"):
			r.skipStatement()
		case read:
			r.note("networks after the first were ignored", r.word(""))
			r.skipStatement()
		default:
			read = true
			r.network()
		}
	}
	if r.line = 0; len(r.edges) == 0 && r.inherited == 0 && r.census == nil {
		r.fail("name the file whose network lists its connections", "the file has no network with connections")
	}
	r.build()
}

// skipStatement passes over text up to a semicolon or to the end of a block, and gives it.
func (r *nedReader) skipStatement() string {
	defer r.nest()()
	r.peek()
	for start := r.rest; ; {
		text := start[:len(start)-len(r.rest)]
		switch c := r.peek(); {
		case c == 0 || c == '}' && text == "":
			r.unexpected("a statement with its ;")
			return ""
		case c == '}' || r.accept(";"):
			return text
		case c == '"':
			r.quoted()
		case r.accept("{"):
			for r.until("}") {
				r.skipStatement()
			}
			return text
		default:
			r.take(1)
		}
	}
}

// assignment reads `[type] name = value;`. For any other statement the name is "".
func (r *nedReader) assignment() (name, text string) {
	name, text, assigns := strings.Cut(r.skipStatement(), "=")
	name, _, _ = strings.Cut(name, "@")
	declaration := strings.Fields(name)
	if !assigns || len(declaration) == 0 {
		return "", ""
	}
	text = strings.TrimSpace(text)
	if inner, found := strings.CutPrefix(text, "default("); found {
		text = strings.TrimSuffix(inner, ")")
	}
	if known, found := r.parameters[text]; found {
		text = known
	}
	return declaration[len(declaration)-1], text
}

func (r *nedReader) network() {
	for r.word(".") != "" { // its name, and what it extends
		continue
	}
	r.expect("{")
	inConnections := false
	for r.until("}") {
		switch {
		case r.keyword("parameters"), r.keyword("types"), r.keyword("gates"):
			r.expect(":")
		case r.keyword("submodules"):
			r.ownModules = true
			r.expect(":")
		case r.keyword("connections"):
			r.keyword("allowunconnected")
			r.expect(":")
			inConnections = true
			r.declareInherited()
		case r.keyword("channel"):
			r.channelType()
		case inConnections:
			r.connections(true)
		default:
			r.parameter()
		}
	}
	r.declareInherited()
}

func (r *nedReader) parameter() {
	name, text := r.assignment()
	r.parameters[name] = text
	if name == "node_repos" || name == "node_clients" {
		r.note("the places of repositories and clients were ignored, since the scenario gives those", name+" = "+text)
	}
}

func (r *nedReader) declareInherited() {
	if _, given := r.parameters["n"]; !given || r.ownModules || r.inherited > 0 {
		return
	}
	if r.inherited = r.variable("n"); r.inherited > MaxRouters {
		r.failOnRouters()
	}
	for i := 0; i < r.inherited && r.err == nil; i++ {
		r.router(strconv.Itoa(i))
	}
}

// channelType reads: name [extends other] { delay = 1ms; }
func (r *nedReader) channelType() {
	name, base := r.word(""), ""
	if r.keyword("extends") {
		base = r.word(".")
	}
	r.channels[name] = r.channel(base)
}

// channel reads the settings between braces, if any, which add to those of a type.
func (r *nedReader) channel(kind string) (settings record) {
	inherited, known := r.channels[kind]
	switch strings.TrimPrefix(kind, "ned.") {
	case "", "IdealChannel", "DelayChannel", "DatarateChannel":
	default:
		if !known {
			r.note("channels that are defined in other files give no numbers", kind)
		}
	}
	for open := r.accept("{"); open && r.until("}"); {
		if r.keyword("parameters") {
			r.expect(":")
		} else if name, text := r.assignment(); name == "per" {
			r.setOnEdge(&settings, "loss", text)
		} else if name != "" {
			r.setOnEdge(&settings, name, text)
		}
	}
	settings.fillFrom(&inherited)
	return settings
}

// connections reads one connection or a group of them. Unless active, it adds no link.
func (r *nedReader) connections(active bool) {
	defer r.nest()()
	switch {
	case r.accept(";"):
	case r.accept(","): // between the heads of a group
		r.connections(active)
	case r.keyword("for"):
		r.loop(active)
	case r.keyword("if"):
		r.connections(r.expression(active) != 0 && active)
	case r.accept("{"):
		for r.until("}") {
			r.connections(active)
		}
	default:
		r.connection(active)
	}
}

// loop reads `i = 0..n-2 { ... }`, going over the text of the body again for each turn.
func (r *nedReader) loop(active bool) {
	counter := r.word("")
	r.expect("=")
	first := r.expression(active)
	r.expect("..")
	last := r.expression(active)
	outer, shadows := r.parameters[counter]
	body, line := r.rest, r.line
	r.connections(false)
	if active && last >= first {
		if r.loopBytes += min(last-first+1, maxLoopBytes) * (len(body) - len(r.rest)); r.loopBytes > maxLoopBytes {
			r.line = line
			r.fail("use a smaller topology", "written out, the loops pass the limit of %d MiB", maxLoopBytes>>20)
		}
	}
	for i := first; active && i <= last && r.err == nil; i++ {
		r.rest, r.line, r.parameters[counter] = body, line, strconv.Itoa(i)
		r.connections(true)
	}
	if r.parameters[counter] = outer; !shadows {
		delete(r.parameters, counter)
	}
}

// connection reads: a.gate++ <--> [channel <-->] b.gate++ [if condition];
func (r *nedReader) connection(active bool) {
	edge := record{line: r.line, from: r.module(active)}
	if !r.arrow() {
		r.unexpected("<-->")
	}
	r.peek()
	start, line := r.rest, r.line
	if kind := r.word("."); r.peek() == '{' || r.arrow() {
		r.rest, r.line = start[len(kind):], line
		edge.values = r.channel(kind).values
		if !r.arrow() {
			r.unexpected("<-->")
		}
	} else {
		r.rest, r.line = start, line
	}
	edge.to = r.module(active)
	if r.keyword("if") {
		active = r.expression(active) != 0 && active
	}
	if r.expect(";"); !active {
		return
	}
	if r.inherited == 0 || !allDigits(edge.from) {
		r.router(edge.from)
	}
	if r.inherited == 0 || !allDigits(edge.to) {
		r.router(edge.to)
	}
	r.addEdge(edge)
}

func (r *nedReader) arrow() bool {
	if r.accept("<-->") {
		return true
	}
	oneWay := r.accept("-->") || r.accept("<--")
	if oneWay {
		r.markDirected()
	}
	return oneWay
}

// module reads a module and its gate, and gives the router's name. For ccnSim's node[3] that is 3.
func (r *nedReader) module(active bool) string {
	name := r.word("")
	if name == "" {
		r.unexpected("a module")
	}
	if r.accept("[") {
		index := strconv.Itoa(r.expression(active))
		if r.expect("]"); name == "node" && allDigits(index) {
			name = index
		} else {
			name += "[" + index + "]"
		}
		if active && index[0] == '-' {
			r.fail("check the range of the loop", "there is no module %.60q", name)
		}
	}
	r.expect(".")
	if r.word("$"); r.accept("[") {
		r.expression(false)
		r.expect("]")
	}
	r.accept("++")
	return name
}
