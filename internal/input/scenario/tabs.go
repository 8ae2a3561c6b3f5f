package scenario

import (
	"fmt"
	"strings"
)

// readText reads YAML as people type it. YAML forbids tabs in indentation, so the text is read with
// each usual tab width, and taken if all the widths that give valid YAML agree.
func readText(start origin, text string) (root *node, notes []string, err error) {
	if err := checkSize(start, text); err != nil {
		return nil, nil, err
	}
	spaced, tabLine := plainSpaces(text, 2)
	root, err = readYAML(start, spaced)
	if tabLine == 0 {
		return root, nil, err
	}
	at := origin{start.file, min(start.line, 1) * tabLine}
	for _, width := range []int{4, 8} {
		spaced, _ = plainSpaces(text, width)
		other, otherErr := readYAML(start, spaced)
		switch {
		case otherErr != nil:
		case root == nil:
			root = other
		case !sameValue(root, other):
			return nil, nil, at.errorf("indent with spaces only", "tabs in the indentation make the nesting depend on the width of a tab")
		}
	}
	if root == nil {
		return nil, nil, fmt.Errorf("%w; tabs in the indentation, from line %d on, may be the cause: indent with spaces only", err, tabLine)
	}
	return root, []string{start.file + ": tabs in the indentation were read as spaces"}, nil
}

// plainSpaces turns tabs and no-break spaces outside quotes into spaces, and finds the first line
// that is indented with a tab.
func plainSpaces(text string, width int) (spaced string, tabLine int) {
	if !strings.ContainsAny(text, "\t\u00a0") {
		return text, 0
	}
	var out strings.Builder
	number := 0
	for line := range strings.Lines(text) {
		number++
		rest := strings.TrimLeft(line, " \t\u00a0-")
		margin := line[:len(line)-len(rest)]
		column := 0
		for _, r := range strings.ReplaceAll(margin, "\u00a0", " ") {
			piece := string(r)
			if r == '\t' {
				piece = strings.Repeat(" ", width-column%width)
			}
			out.WriteString(piece)
			column += len(piece)
		}
		content := strings.TrimSpace(rest)
		if tabLine == 0 && strings.Contains(margin, "\t") && content != "" && content[0] != '#' {
			tabLine = number
		}
		writeWithPlainSpaces(&out, rest)
	}
	return out.String(), tabLine
}

func writeWithPlainSpaces(out *strings.Builder, line string) {
	open, previous := rune(0), ' '
	for _, r := range line {
		switch {
		case open == '"' && previous == '\\':
			if previous = 0; r == '\t' {
				r = 't'
			}
			out.WriteRune(r)
			continue
		case open == '"' && r == '\t':
			out.WriteString(`\t`) // the library skips what follows a bare tab in double quotes
			previous = r
			continue
		case open != 0:
			if r == open {
				open = 0
			}
		case r == '\t', r == '\u00a0':
			r = ' '
		case (r == '"' || r == '\'') && strings.ContainsRune(" [{,:'", previous):
			open = r
		}
		out.WriteRune(r)
		previous = r
	}
}

func sameValue(a, b *node) bool {
	if a.kind != b.kind || a.text != b.text || len(a.entries) != len(b.entries) {
		return false
	}
	for i, e := range a.entries {
		if e.key != b.entries[i].key || !sameValue(e.value, b.entries[i].value) {
			return false
		}
	}
	return true
}
