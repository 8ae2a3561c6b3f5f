package scenario

import (
	"slices"
	"strconv"
	"strings"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

// origin is where a value was given: a line of a file, or a flag, which has no lines.
type origin struct {
	file string
	line int
}

func (o origin) errorf(remedy, format string, args ...any) error {
	return badinput.At(o.file, o.line, remedy, format, args...)
}

type kind uint8

const (
	null kind = iota
	scalar
	list
	mapping
)

// node is a YAML value with aliases and merges resolved. Nodes never change, so trees share them. A
// nil node is a value that was left out.
type node struct {
	kind     kind
	quoted   bool // text, even if it looks like a number
	capitals bool // of a null that is written NULL, as Icarus names its empty cache
	text     string
	entries  []entry // of a mapping, or of a list, where the keys are the indices
	short    string  // the key whose value may be written in place of the whole, when it is alone
	at       origin
}

type entry struct {
	key   string
	value *node
	at    origin
}

func textNode(text string) *node { return &node{kind: scalar, text: text, quoted: true} }

func (n *node) is(k kind) bool { return n == nil && k == null || n != nil && n.kind == k }

func (n *node) index(key string) int {
	if n == nil {
		return -1
	}
	if i, err := strconv.Atoi(key); err == nil && i >= 0 && i < len(n.entries) && n.entries[i].key == key {
		return i
	}
	return slices.IndexFunc(n.entries, func(e entry) bool { return e.key == key })
}

func (n *node) get(key string) *node {
	if i := n.index(key); i >= 0 {
		return n.entries[i].value
	}
	return nil
}

// add appends to a node that is still being built. A list ignores the key.
func (n *node) add(key string, value *node, at origin) {
	if n.kind == list {
		key = strconv.Itoa(len(n.entries))
	}
	n.entries = append(n.entries, entry{key, value, at})
}

// with is a copy in which the entry is replaced or appended.
func (n *node) with(e entry) *node {
	changed := *n
	changed.entries = slices.Clone(n.entries)
	if i := n.index(e.key); i >= 0 {
		changed.entries[i] = e
	} else {
		changed.entries = append(changed.entries, e)
	}
	return &changed
}

// without is a copy of a mapping without the keys that match.
func (n *node) without(matches func(key string) bool) *node {
	changed := *n
	changed.entries = slices.DeleteFunc(slices.Clone(n.entries), func(e entry) bool { return matches(e.key) })
	return &changed
}

// expand gives the long form of a value: a bare x is short for {short: x}, or for [x].
func (n *node) expand(to kind, short string) *node {
	if n.is(to) {
		return n
	}
	long := &node{kind: to}
	if !n.is(null) {
		long.at = n.at
		long.add(short, n, n.at)
	}
	return long
}

// locate finds where a dotted key, or its nearest present ancestor, was given.
func (n *node) locate(key string) origin {
	if n == nil {
		return origin{}
	}
	at := n.at
	for part := range strings.SplitSeq(key, ".") {
		i := n.index(part)
		if i < 0 {
			break
		}
		at, n = n.entries[i].at, n.entries[i].value
	}
	return at
}

// weight counts values, long texts as several, and gives up soon after passing limit.
func (n *node) weight(limit int) int {
	total := 1 + len(n.text)/16
	for _, e := range n.entries {
		if total > limit {
			break
		}
		total += len(e.key)/16 + e.value.weight(limit-total)
	}
	return total
}

// describe shows a value in an error.
func (n *node) describe() string {
	switch {
	case n.is(null):
		return "empty"
	case n.is(list):
		return "a list"
	case n.is(mapping):
		return "a mapping"
	default:
		return quote(n.text)
	}
}

func quote(text string) string { return strconv.Quote(shorten(text, 80)) }

func shorten(text string, most int) string {
	count := 0
	for offset := range text {
		if count++; count > most {
			return text[:offset] + "…"
		}
	}
	return text
}

func joinKey(parent, key string) string {
	if parent == "" || key == "" {
		return parent + key
	}
	return parent + "." + key
}
