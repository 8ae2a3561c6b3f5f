package caching

import (
	"github.com/ndnemu/ndnemu/internal/base/flat"
	"github.com/ndnemu/ndnemu/internal/base/prefetch"
)

// nameHistory is zero for a name that has not been seen.
type nameHistory struct {
	count, firstSeen uint32
}

const (
	// densePerName bounds the dense part of histories by the number of names that it knows.
	densePerName = 8
	// Growing a table means hashing all its names again, so the sparse part starts with room for
	// firstNames and doubles, and there is no dense part until there are denseFrom names.
	firstNames = 80
	denseFrom  = 1024
)

// histories keeps a nameHistory for every name. They soon outgrow the processor's caches, so the low
// content numbers of one prefix, where a catalogue's requests fall, are a plain slice: a third of the
// size of a hash table, and one memory access instead of two.
type histories struct {
	base    Name // content 0 of the first name's prefix
	dense   []nameHistory
	sparse  flat.Table[Name, nameHistory]
	names   uint64
	fetched uint32 // keeps the loads of fetch from being optimised away
}

// of gives the history of a name. The pointer holds until the next call.
func (h *histories) of(name Name) *nameHistory {
	if h.names == 0 {
		h.base = ContentName(name.Prefix(), 0)
	}
	offset := uint64(name - h.base)
	if offset >= uint64(len(h.dense)) && offset < h.names*densePerName/2 && h.names >= denseFrom {
		h.widen(2 * offset)
	}
	if offset < uint64(len(h.dense)) {
		if h.dense[offset].count == 0 {
			h.names++
		}
		return &h.dense[offset]
	}
	if h.sparse.Full() {
		h.sparse.Reserve(max(firstNames, 2*h.sparse.Len()))
	}
	history, added := h.sparse.Put(name)
	if added {
		h.names++
	}
	return history
}

func (h *histories) has(name Name) bool {
	if offset := uint64(name - h.base); offset < uint64(len(h.dense)) {
		return h.dense[offset].count != 0
	}
	return h.sparse.Find(name) >= 0
}

// fetch brings some histories into the processor's cache. The loads do not wait for one another.
func (h *histories) fetch(names []Name) {
	for _, name := range names {
		if offset := uint64(name - h.base); offset < uint64(len(h.dense)) {
			h.fetched += h.dense[offset].count
		}
	}
}

func (h *histories) foresee(l *prefetch.List, name Name) {
	if offset := uint64(name - h.base); offset < uint64(len(h.dense)) {
		prefetch.Value(l, &h.dense[offset])
	} else {
		h.sparse.PrefetchGroup(l, name)
	}
}

func (h *histories) widen(last uint64) {
	h.dense = append(h.dense, make([]nameHistory, last+1-uint64(len(h.dense)))...)
	old := h.sparse
	h.sparse = flat.Table[Name, nameHistory]{}
	h.sparse.Reserve(old.Len())
	for name, history := range old.All() {
		if offset := uint64(name - h.base); offset <= last {
			h.dense[offset] = *history
		} else {
			*h.sparse.Add(name) = *history
		}
	}
}
