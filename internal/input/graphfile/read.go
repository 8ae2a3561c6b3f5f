package graphfile

import (
	"errors"
	"iter"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/input/textfile"
)

// Limits on a file.
const (
	maxFileBytes = 256 << 20
	maxLineBytes = 1 << 20
	maxNameBytes = 1024
	maxNesting   = 64
)

// Read reads a topology in one of the Formats, or detects which if the format is Auto or "". It takes one
// path, or two for the latencies and the weights of one Rocketfuel map.
func Read(format string, paths ...string) (*Graph, error) {
	if format == Auto {
		format = ""
	}
	switch {
	case format != "" && !slices.Contains(Formats(), format):
		return nil, badinput.At("", 0, "use auto, "+strings.Join(Formats(), ", "), "%.60q is not a topology format", format)
	case len(paths) == 0 || len(paths) > 2:
		return nil, badinput.At("", 0, oneFileOrPair, "%d topology files were given", len(paths))
	case len(paths) == 2 && format != "" && format != intraFormat:
		return nil, badinput.At(paths[1], 0, oneFileOrPair, "the format %s takes one file", format)
	}
	files := make([]sourceFile, len(paths))
	for i, path := range paths {
		text, err := textfile.ReadUnpacked(path, maxFileBytes)
		if err != nil {
			return nil, err
		}
		files[i] = sourceFile{path: path, Text: text, stated: format}
	}
	if len(files) == 2 {
		return readIntraPair(files[0], files[1])
	}
	return readFile(files[0])
}

type sourceFile struct {
	path string
	textfile.Text
	stated string // the format that the user gave, or ""
}

// nameHas reports whether the file's own name holds a word, in any case.
func (f sourceFile) nameHas(word string) bool {
	return strings.Contains(strings.ToLower(filepath.Base(f.path)), word)
}

// head is enough of the text to hold a format's opening words.
func (f sourceFile) head() string { return f.Content[:min(len(f.Content), 1<<16)] }

// dataLines yields the trimmed lines that are neither blank nor # comments. It stops at one that is too long.
func (f sourceFile) dataLines() iter.Seq[string] {
	return func(yield func(string) bool) {
		for line := range strings.Lines(f.Content) {
			if line = strings.TrimSpace(line); len(line) > maxLineBytes || line != "" && line[0] != '#' && !yield(line) {
				return
			}
		}
	}
}

// firstLines gives at most so many of the dataLines.
func (f sourceFile) firstLines(most int) (lines []string) {
	for line := range f.dataLines() {
		if lines = append(lines, line); len(lines) == most {
			break
		}
	}
	return lines
}

func readFile(file sourceFile) (*Graph, error) {
	if strings.TrimSpace(file.Content) == "" {
		return nil, badinput.At(file.path, 0, "check that it is the right file", "the file is empty")
	}
	detected, err := detectFormat(file)
	if file.stated == "" || file.stated == detected.name {
		if err != nil {
			return nil, err
		}
		return readAs(detected, file)
	}
	graph, err := readAs(formatNamed(file.stated), file)
	if detected.name == "" {
		return graph, err
	}
	doubt := "the file was read as " + file.stated + " because topology.format says so, but it looks like " + detected.name
	if bad, is := errors.AsType[*badinput.Error](err); is {
		bad.Remedy += "; " + doubt
	} else if err == nil {
		graph.Notes = append(graph.Notes, doubt)
	}
	return graph, err
}

func readAs(f format, file sourceFile) (*Graph, error) {
	if err := takeCensus(file, f.read); err != nil {
		return nil, err
	}
	r := newFileReader(file)
	r.graph.Format = f.name
	f.read(r)
	return r.finish()
}
