// Package names gives the names of real packets the numbers by which routers know them, and keeps their bytes for as
// long as something in the network holds such a number.
package names

import (
	"bytes"
	"crypto/sha256"
	"slices"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/base/flat"
	"github.com/ndnemu/ndnemu/internal/base/seeded"
	"github.com/ndnemu/ndnemu/internal/real/ndn"
)

// Entry is what one number stands for: Interests that may share a PIT entry, or one Data, or both. A plain Interest
// and the first Data of its name have the same number, as synthetic ones do, so that policies can relate them.
type Entry struct {
	Number caching.Name
	// Interest is the latest, or nil, and Asker is the connection that sent it.
	Interest *ndn.Interest
	Asker    uint64
	Data     *ndn.Data
	// Synthetic is set if the name is a synthetic producer's. It then holds the content that routes go by, and Twin is
	// that content's entry if it has the same name.
	Synthetic bool
	Content   caching.Name
	Twin      *Entry

	selector
	ownDigest    *[sha256.Size]byte // of the Data, once it is needed
	copies       int                // in stores
	seen         uint64             // the last collection that found it in use
	asked, loose bool
	gone         bool
}

// selector is all that keeps Interests apart in a PIT, but for MustBeFresh, which packets carry.
type selector struct {
	node                     *node
	digest                   string
	canBePrefix, hasHopLimit bool
	hopLimit                 uint8
}

// Table holds the real names of a run. It is for one goroutine.
type Table struct {
	tree
	prefix     caching.Prefix
	byNumber   flat.Table[caching.Name, *Entry]
	bySelector map[selector]*Entry // all but the plain ones
	loose      []*Entry            // that no store may be holding
	collection uint64
	serial     uint64
}

// NewTable numbers real names under a prefix.
func NewTable(prefix caching.Prefix) *Table {
	return &Table{tree: tree{nodes: map[edge]*node{}}, prefix: prefix, bySelector: map[selector]*Entry{}}
}

// Find gives nil for a synthetic name that no application has lately asked for.
func (t *Table) Find(number caching.Name) *Entry {
	if position := t.byNumber.Find(number); position >= 0 {
		return *t.byNumber.At(position)
	}
	return nil
}

// Size counts the entries, and the names and prefixes of names that they need.
func (t *Table) Size() (entries, nodes int) { return t.byNumber.Len(), len(t.nodes) }

// newEntry takes its number from a hash, so that a name which comes back is the one that policies remember. The top bit
// keeps it from being counted as a rank.
func (t *Table) newEntry(s selector, hash uint64) *Entry {
	const unranked = (caching.MaxContent + 1) / 2
	for t.Find(caching.ContentName(t.prefix, hash|unranked)) != nil {
		hash++
	}
	return t.enter(&Entry{Number: caching.ContentName(t.prefix, hash|unranked), selector: s})
}

func (t *Table) newVariant(s selector) *Entry {
	t.serial++
	return t.newEntry(s, seeded.Mix(s.node.hash+t.serial))
}

func (t *Table) enter(e *Entry) *Entry {
	*t.byNumber.Add(e.Number) = e
	t.loosen(e)
	return e
}

func (t *Table) plain(n *node) *Entry {
	if n.plain == nil {
		n.plain = t.newEntry(selector{node: n}, n.hash)
	}
	return n.plain
}

// IsPlain reports whether an Interest asks for exactly its name, as synthetic ones do.
func IsPlain(interest *ndn.Interest) bool {
	_, digest := interest.Name.CutDigest()
	return digest == nil && !interest.CanBePrefix && !interest.HasHopLimit
}

// AddInterest gives the entry of an Interest.
func (t *Table) AddInterest(interest *ndn.Interest) *Entry {
	name, digest := interest.Name.CutDigest()
	s := selector{t.add(name), string(digest), interest.CanBePrefix && digest == nil, interest.HasHopLimit, interest.HopLimit}
	var e *Entry
	if s == (selector{node: s.node}) {
		e = t.plain(s.node)
	} else if e = t.bySelector[s]; e == nil {
		e = t.newVariant(s)
		t.bySelector[s] = e
	}
	e.Interest = interest
	e.Ask()
	return e
}

// Ask lets Data satisfy the entry. A router may ask by the number of a Data, to refresh its copy.
func (e *Entry) Ask() {
	if !e.asked && e.Twin != e {
		e.asked, e.node.interests = true, append(e.node.interests, e)
	}
}

// AddData gives the entry of a Data. Other bytes under a known name get another number, since stores may hold either.
func (t *Table) AddData(data *ndn.Data) *Entry {
	const compared = 8
	n := t.add(data.Name)
	for _, e := range n.data[max(0, len(n.data)-compared):] {
		if e.Twin != e && bytes.Equal(e.Data.Wire, data.Wire) {
			return e
		}
	}
	e := t.plain(n)
	if e.Data != nil {
		e = t.newVariant(selector{node: n})
	}
	e.Data, n.data = data, append(n.data, e)
	return e
}

// AddContent gives the entry of a content that synthetic clients know too, under their number.
func (t *Table) AddContent(content caching.Name, data *ndn.Data) *Entry {
	n := t.add(data.Name)
	e := t.enter(&Entry{Number: content, Data: data, Synthetic: true, Content: content, selector: selector{node: n}})
	e.Twin, n.data = e, append(n.data, e)
	return e
}

// Name is without any implicit digest.
func (e *Entry) Name() ndn.Name {
	if e.Data != nil {
		return e.Data.Name
	}
	name, _ := e.Interest.Name.CutDigest()
	return name
}

// Stored counts a copy that has entered a store, or with -1 one that has left.
func (t *Table) Stored(number caching.Name, change int) {
	if number.Prefix() != t.prefix {
		return
	}
	e := t.Find(number)
	if e.copies += change; e.copies == 0 {
		t.loosen(e)
	}
}

func (t *Table) loosen(e *Entry) {
	if !e.loose {
		e.loose, t.loose = true, append(t.loose, e)
	}
}

// Collect frees the entries that are in no store, unless inUse visits their numbers. Its cost does not grow with the stores.
func (t *Table) Collect(inUse func(visit func(caching.Name))) {
	if len(t.loose) == 0 {
		return
	}
	t.collection++
	inUse(func(number caching.Name) {
		if e := t.Find(number); e != nil {
			if e.seen = t.collection; e.Twin != nil {
				e.Twin.seen = t.collection
			}
		}
	})
	var untidy []*node
	t.loose = slices.DeleteFunc(t.loose, func(e *Entry) bool {
		if e.loose = e.copies == 0 && e.seen == t.collection; !e.loose && e.copies == 0 {
			if t.remove(e); !e.node.untidy {
				e.node.untidy, untidy = true, append(untidy, e.node)
			}
		}
		return !e.loose
	})
	gone := func(e *Entry) bool { return e.gone }
	for _, n := range untidy {
		n.interests, n.data, n.untidy = slices.DeleteFunc(n.interests, gone), slices.DeleteFunc(n.data, gone), false
		t.prune(n)
	}
}

func (t *Table) remove(e *Entry) {
	e.gone = true
	// The table does not clear a cell that it frees, and that would keep the bytes from the garbage collector.
	position := t.byNumber.Find(e.Number)
	*t.byNumber.At(position) = nil
	t.byNumber.DeleteAt(position)
	if e.node.plain == e {
		e.node.plain = nil
	} else if t.bySelector[e.selector] == e {
		delete(t.bySelector, e.selector)
	}
}
