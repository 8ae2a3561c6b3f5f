package scenario

import (
	"reflect"
	"slices"
	"strings"
)

// wholePaths is more folders than any path has.
const wholePaths = 1 << 16

// foldersNeeded says, for each choice, how many folders its files must show so that it looks like no other.
func (a axis) foldersNeeded(wholeTexts []string) []int {
	const deepest = 8
	folders := make([]int, len(a.choices))
	for depth, alike := 1, true; alike && depth <= deepest; depth++ {
		texts, firstWhole, shared := make([]string, len(folders)), map[string]string{}, map[string]bool{}
		for i := range folders {
			texts[i] = a.text(i, folders[i])
			if whole, seen := firstWhole[texts[i]]; !seen {
				firstWhole[texts[i]] = wholeTexts[i]
			} else if whole != wholeTexts[i] {
				shared[texts[i]] = true
			}
		}
		alike = len(shared) > 0
		for i, text := range texts {
			if shared[text] && depth == deepest {
				folders[i] = wholePaths
			} else if shared[text] {
				folders[i] = depth
			}
		}
	}
	return folders
}

// namesFile reports whether a key holds the path of a file, or an item of a list of them.
func namesFile(path []string) bool {
	t, isPath := scenarioType, false
	for _, key := range path {
		t, isPath = childType(t, key), holdsPath(t, key, isPath)
	}
	return isPath
}

// holdsPath reports whether a key within a value of type t names a file. The items of a list are like the list.
func holdsPath(t reflect.Type, key string, parent bool) bool {
	if !isSection(t) {
		return parent
	}
	return slices.ContainsFunc(fieldsOf(t), func(f field) bool { return f.key == key && f.path })
}

// trimPaths copies a value of type t, with at most some folders before the name of each file.
func trimPaths(n *node, t reflect.Type, isPath bool, folders int) *node {
	if n.is(null) {
		return n
	}
	trimmed := *n
	if n.is(scalar) {
		if isPath || holdsPath(t, shortKey(t), false) {
			parts := strings.SplitAfter(strings.ReplaceAll(n.text, `\`, "/"), "/")
			trimmed.text = n.text[len(strings.Join(parts[:max(0, len(parts)-1-folders)], "")):]
		}
		return &trimmed
	}
	if n.is(mapping) && t != nil && t.Kind() == reflect.Slice { // a bare item in place of a list of one
		t = childType(t, "0")
	}
	trimmed.entries = slices.Clone(n.entries)
	for i, e := range n.entries {
		trimmed.entries[i].value = trimPaths(e.value, childType(t, e.key), holdsPath(t, e.key, isPath), folders)
	}
	return &trimmed
}
