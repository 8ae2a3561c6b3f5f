package names

import (
	"iter"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/real/ndn"
)

// accepts is for Data whose name is the Interest's, or is under it.
func (e *Entry) accepts(data *Entry) bool {
	if e.digest == "" || e.node != data.node {
		return e.canBePrefix || e.node == data.node
	}
	if data.ownDigest == nil {
		data.ownDigest = new(data.Data.Digest())
	}
	return string(data.ownDigest[:]) == e.digest
}

// Match finds Data in a store for an Interest. It prefers the exact name, and then the newest.
func (t *Table) Match(interest caching.Name, store *caching.Store, usable func(caching.Name) bool) (caching.Name, bool) {
	e := t.Find(interest)
	if e.Twin == e {
		return interest, usable(interest)
	}
	// The walk is through the names of the whole network, so past the length of the store, going through that is quicker.
	steps := store.Len()
	for n := e.node; n != nil && (n == e.node || e.canBePrefix); n = n.after(e.node) {
		if steps -= 1 + len(n.data); steps < 0 && n != e.node {
			return t.scan(e, store, usable)
		}
		for _, data := range slices.Backward(n.data) {
			if usable(data.Number) && e.accepts(data) {
				return data.Number, true
			}
		}
	}
	return 0, false
}

func (t *Table) scan(interest *Entry, store *caching.Store, usable func(caching.Name) bool) (caching.Name, bool) {
	for number := range store.Names() {
		if data := t.Find(number); data != nil && data.node.isUnder(interest.node) && usable(number) {
			return number, true
		}
	}
	return 0, false
}

// AppendSatisfied appends the numbers of all Interests that a Data satisfies.
func (t *Table) AppendSatisfied(interests []caching.Name, number caching.Name) []caching.Name {
	data := t.Find(number)
	if data.Twin == data {
		interests = append(interests, number)
	}
	for n := data.node; n != nil; n = n.parent {
		for _, e := range n.interests {
			if e.accepts(data) {
				interests = append(interests, e.Number)
			}
		}
	}
	return interests
}

// Freshness is the period of a Data.
func (t *Table) Freshness(data caching.Name) time.Duration { return t.Find(data).Data.Freshness }

// MayBeWanted reports whether some Interest is for a name or a prefix of it.
func (t *Table) MayBeWanted(name ndn.Name) bool {
	for n := t.find(name); n != nil; n = n.parent {
		if len(n.interests) > 0 {
			return true
		}
	}
	return false
}

// InterestsFor visits the numbers of the Interests that have a name, whatever else they ask for.
func (t *Table) InterestsFor(name ndn.Name) iter.Seq[caching.Name] {
	name, _ = name.CutDigest()
	return func(yield func(caching.Name) bool) {
		n := t.find(name)
		for i := 0; n.depth == name.Len() && i < len(n.interests) && yield(n.interests[i].Number); {
			i++
		}
	}
}
