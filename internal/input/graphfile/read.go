package graphfile

import (
	"path/filepath"
	"regexp"
	"strings"

	"github.com/ndnemu/ndnemu/internal/badinput"
	"github.com/ndnemu/ndnemu/internal/textfile"
)

// Limits on a file.
const (
	maxFileBytes = 256 << 20
	maxLineBytes = 1 << 20
	maxNameBytes = 1024
	maxNesting   = 64
)

const knownFormats = "give ndnSIM annotated text, Mini-NDN .conf, GraphML, GML, Rocketfuel .cch or .intra, BRITE, " +
	"or a CSV edge list with a header such as source,target,delay"

// Read reads a topology, whose format it detects from the content: ndnSIM annotated text,
// Mini-NDN, GraphML, GML, Rocketfuel, BRITE or a CSV edge list. It takes one path, or two for the
// latencies and the weights of one Rocketfuel map. Graph.Notes say what it assumed.
func Read(paths ...string) (*Graph, error) {
	if len(paths) == 0 || len(paths) > 2 {
		return nil, badinput.At("", 0, oneFileOrPair, "%d topology files were given", len(paths))
	}
	files := make([]sourceFile, len(paths))
	for i, path := range paths {
		text, err := textfile.Read(path, maxFileBytes)
		if err != nil {
			return nil, err
		}
		files[i] = sourceFile{path, text}
	}
	if len(files) == 2 {
		return readIntraPair(files[0], files[1])
	}
	return readFile(files[0])
}

type sourceFile struct {
	path string
	textfile.Text
}

// nameHas reports whether the file's own name holds a word, in any case.
func (f sourceFile) nameHas(word string) bool {
	return strings.Contains(strings.ToLower(filepath.Base(f.path)), word)
}

func readFile(file sourceFile) (*Graph, error) {
	format, read := detectFormat(file)
	if err := takeCensus(file, read); err != nil {
		return nil, err
	}
	r := newFileReader(file)
	r.graph.Format = format
	read(r)
	return r.finish()
}

var (
	graphMLRoot  = regexp.MustCompile(`^\s*<(?s:.*?<)?(\w+:)?graphml[\s>/]`)
	scenarioKey  = regexp.MustCompile(`(?m)^producers:(\s|$)`)
	foreignStart = regexp.MustCompile(`(?i)^\s*(<\?xml|<!doctype|<html|[{\[]\s*["{\[]|(strict )?(di)?graph[^\n,;\[]*\{|version https://git-lfs|\?SNDlib)`)
)

func detectFormat(file sourceFile) (string, func(*fileReader)) {
	head := file.Content[:min(len(file.Content), 1<<16)]
	switch {
	case strings.TrimSpace(file.Content) == "":
		return "", func(r *fileReader) { r.fail(knownFormats, "the file is empty") }
	case graphMLRoot.MatchString(head):
		return "graphml", readGraphML
	case foreignStart.MatchString(head):
		return "", refuseForeign
	case scenarioKey.MatchString(head):
		return "", func(r *fileReader) {
			r.fail("name the graph's own file; `ndnemu check` describes a scenario", "this is a scenario, not a topology")
		}
	case looksLikeGML(head):
		return "gml", readGML
	}
	afterRouter := false
	for line := range strings.Lines(file.Content) {
		line, _, _ = strings.Cut(line, "#")
		switch line = strings.TrimSpace(line); {
		case line == "router", line == "link", afterRouter && strings.EqualFold(line, "link"):
			return "ndnsim", readNdnSIM
		case strings.EqualFold(line, "router"):
			afterRouter = true
		case miniNDNSections[miniNDNSection(line)] != otherSection:
			return "minindn", readMiniNDN
		case strings.HasPrefix(line, "Nodes:") && briteHeading.MatchString(line):
			return "brite", readBRITE
		}
	}
	switch {
	case cchLine.MatchString(head):
		return "rocketfuel-cch", readCCH
	case looksLikeIntra(file):
		return intraFormat, readIntra
	}
	return "csv", readCSV
}

func refuseForeign(r *fileReader) {
	start := strings.ToLower(strings.TrimSpace(foreignStart.FindString(r.file.Content)))
	kind := "a Graphviz file"
	switch {
	case strings.HasPrefix(start, "version"):
		r.fail("fetch the file itself with git lfs pull", "this is a Git LFS pointer, not a topology")
		return
	case start[0] == '<':
		kind = "a web page, or XML other than GraphML"
	case start[0] == '{', start[0] == '[':
		kind = "JSON"
	case start[0] == '?':
		kind = "SNDlib's native format"
	}
	r.fail(knownFormats, "the format is not one that can be read: it looks like %s", kind)
}
