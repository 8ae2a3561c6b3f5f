package caching

import (
	"cmp"
	"math"
	"slices"

	"github.com/ndnemu/ndnemu/internal/base/prefetch"
)

// tournament finds the slot of least worth, the oldest among equals. It is a tree whose leaves are the slots,
// and in which each node repeats the least of its children. Unlike in a heap, the memory that a change will
// touch follows from the slot alone, so it can be prefetched.
type tournament struct {
	least     contender   // the root
	nodes     []contender // node n has its children from (n+1)*fanOut on
	firstLeaf int
	newest    uint32 // the last birth that putNewest gave
}

type contender struct {
	worth float64
	born  uint32
	slot  Slot
}

// fanOut contenders fill a cache line.
const fanOut = 4

// absent stands for an empty slot, and is never less than another.
var absent = contender{math.Inf(1), math.MaxUint32, Vacant}

func (c contender) less(other contender) bool {
	return c.worth < other.worth || c.worth == other.worth && c.born < other.born
}

func newTournament(capacity int) tournament {
	var t tournament
	t.rebuild(min(capacity, mostScanned), nil)
	return t
}

func parent(node int) int { return node/fanOut - 1 }

func (t *tournament) leaves() []contender { return t.nodes[t.firstLeaf:] }

func (t *tournament) at(slot Slot) contender { return t.leaves()[slot] }

func (t *tournament) put(c contender) {
	if int(c.slot) >= len(t.leaves()) {
		t.rebuild(2*int(c.slot), t.leaves())
	}
	t.replace(c.slot, c)
}

// putNewest adds a slot as younger than all others. When births run out, they are numbered afresh.
func (t *tournament) putNewest(slot Slot, worth float64) {
	if t.newest == math.MaxUint32 {
		byAge := slices.SortedFunc(slices.Values(t.leaves()), func(a, b contender) int { return cmp.Compare(a.born, b.born) })
		t.newest = 0
		for _, c := range byAge {
			if c != absent {
				t.putNewest(c.slot, c.worth)
			}
		}
	}
	t.newest++
	t.put(contender{worth, t.newest, slot})
}

func (t *tournament) setWorth(slot Slot, worth float64) {
	t.replace(slot, contender{worth, t.at(slot).born, slot})
}

func (t *tournament) remove(slot Slot) { t.replace(slot, absent) }

// replace changes a leaf, and then those of the nodes above it that have a new winner.
func (t *tournament) replace(slot Slot, winner contender) {
	for node := t.firstLeaf + int(slot); node >= 0; node = parent(node) {
		if t.nodes[node] == winner {
			return
		}
		t.nodes[node] = winner
		for _, sibling := range t.nodes[node/fanOut*fanOut:][:fanOut] {
			if sibling.less(winner) {
				winner = sibling
			}
		}
	}
	t.least = winner
}

// rebuild makes a tree for at least so many slots.
func (t *tournament) rebuild(slots int, contenders []contender) {
	t.firstLeaf = max(0, slots-2) / (fanOut - 1)
	t.least, t.nodes = absent, slices.Repeat([]contender{absent}, (t.firstLeaf+1)*fanOut)
	for slot, c := range contenders {
		t.replace(Slot(slot), c)
	}
}

// foresee adds what a change to a slot will touch.
func (t *tournament) foresee(l *prefetch.List, slot Slot) {
	for node := t.firstLeaf + int(slot); node >= 0 && node < len(t.nodes); node = parent(node) {
		prefetch.Value(l, &t.nodes[node])
	}
}
