package graphfile

import (
	"fmt"
	"slices"
	"strings"
)

const examplesPerNote = 6

// notebook gathers notes by kind. Kinds are fixed sentences, so no file can make the list long.
type notebook struct{ entries []noteEntry }

type noteEntry struct {
	kind        string
	count, line int
	examples    []string
	more        bool // whether examples were left out
}

func (n *notebook) add(kind string, line int, example string) {
	at := slices.IndexFunc(n.entries, func(entry noteEntry) bool { return entry.kind == kind })
	if at < 0 {
		at = len(n.entries)
		n.entries = append(n.entries, noteEntry{kind: kind, line: line})
	}
	entry := &n.entries[at]
	entry.count++
	switch {
	case example == "" || entry.more || slices.Contains(entry.examples, example):
	case len(entry.examples) == examplesPerNote:
		entry.more = true
	default:
		entry.examples = append(entry.examples, example)
	}
}

func (n *notebook) lines() []string {
	var lines []string
	for _, entry := range n.entries {
		var line strings.Builder
		line.WriteString(entry.kind)
		separator := ": "
		for _, example := range entry.examples {
			fmt.Fprintf(&line, "%s%.60q", separator, example)
			separator = ", "
		}
		if entry.more {
			line.WriteString(", ...")
		}
		switch {
		case entry.count > 1 && entry.line > 0:
			fmt.Fprintf(&line, " (%d times, first at line %d)", entry.count, entry.line)
		case entry.count > 1:
			fmt.Fprintf(&line, " (%d times)", entry.count)
		case entry.line > 0:
			fmt.Fprintf(&line, " (line %d)", entry.line)
		}
		lines = append(lines, line.String())
	}
	return lines
}
