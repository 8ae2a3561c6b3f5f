package caching

import (
	"github.com/ndnemu/ndnemu/internal/base/flat"
	"github.com/ndnemu/ndnemu/internal/base/prefetch"
)

// nameTable holds a name in each of some slots, and finds the slot of a name. Like a Store, a small one
// scans fingerprints and a large one has a hash table.
type nameTable struct {
	names        []Name
	fingerprints []uint16                // 0 for an empty slot; unused if there is an index
	index        *flat.Table[Name, Slot] // nil in a small table
}

const mostNamesScanned = 512

func newNameTable(capacity int) nameTable {
	if capacity > mostNamesScanned {
		return nameTable{index: new(flat.Table[Name, Slot])}
	}
	padded := (capacity + scanWidth - 1) / scanWidth * scanWidth
	return nameTable{names: make([]Name, 0, capacity), fingerprints: make([]uint16, 0, padded)}
}

// find gives the slot of a name, or Vacant.
func (t *nameTable) find(name Name) Slot {
	if t.index != nil {
		if position := t.index.Find(name); position >= 0 {
			return *t.index.At(position)
		}
		return Vacant
	}
	wanted := fingerprint(name)
	for slot := scan(t.fingerprints, wanted); slot >= 0 && slot < len(t.fingerprints); slot++ {
		if t.fingerprints[slot] == wanted && t.names[slot] == name {
			return Slot(slot)
		}
	}
	return Vacant
}

// put fills an empty slot with a name that is in no other.
func (t *nameTable) put(slot Slot, name Name) {
	t.names = reach(t.names, slot)
	if t.names[slot] = name; t.index != nil {
		*t.index.Add(name) = slot
		return
	}
	t.fingerprints = reach(t.fingerprints, slot)
	t.fingerprints[slot] = fingerprint(name)
}

func (t *nameTable) empty(slot Slot) {
	if t.index != nil {
		t.index.Delete(t.names[slot])
	} else {
		t.fingerprints[slot] = 0
	}
}

func (t *nameTable) swap(a, b Slot) {
	if t.names[a], t.names[b] = t.names[b], t.names[a]; t.index != nil {
		*t.index.At(t.index.Find(t.names[a])), *t.index.At(t.index.Find(t.names[b])) = a, b
	} else {
		t.fingerprints[a], t.fingerprints[b] = t.fingerprints[b], t.fingerprints[a]
	}
}

func (t *nameTable) foreseeSearch(l *prefetch.List) { fetchAll(l, t.fingerprints) }
