package forwarding

import (
	"slices"
	"strings"

	"github.com/ndnemu/ndnemu/caching"
)

const noParent = -1

// Prefixes interns the hierarchical name prefixes of a run, so that longest-prefix match follows
// integers instead of comparing text.
type Prefixes struct {
	texts   []string // sorted
	parents []int32  // the longest other interned prefix that covers each
}

// NewPrefixes interns at most caching.MaxPrefixes prefixes of the form /a/b. The root is "/".
func NewPrefixes(texts []string) *Prefixes {
	p := &Prefixes{texts: slices.Compact(slices.Sorted(slices.Values(texts)))}
	for _, text := range p.texts {
		p.parents = append(p.parents, p.parentOf(text))
	}
	return p
}

func (p *Prefixes) parentOf(text string) int32 {
	for len(text) > 1 {
		text = text[:max(1, strings.LastIndexByte(text, '/'))]
		if prefix, found := p.Find(text); found {
			return int32(prefix)
		}
	}
	return noParent
}

// Len is the number of distinct prefixes.
func (p *Prefixes) Len() int { return len(p.texts) }

// Find gives the number of an interned prefix.
func (p *Prefixes) Find(text string) (caching.Prefix, bool) {
	index, found := slices.BinarySearch(p.texts, text)
	return caching.Prefix(index), found
}

// Text is the prefix as it was written.
func (p *Prefixes) Text(prefix caching.Prefix) string { return p.texts[prefix] }

// Parent is the longest other interned prefix that matches whole components of this one.
func (p *Prefixes) Parent(prefix caching.Prefix) (caching.Prefix, bool) {
	parent := p.parents[prefix]
	return caching.Prefix(parent), parent != noParent
}
