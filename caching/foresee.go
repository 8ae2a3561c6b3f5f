package caching

import (
	"unsafe"

	"github.com/ndnemu/ndnemu/internal/base/prefetch"
)

// foreseeable is an eviction that can tell what an insertion will touch. It may read only its own struct,
// since nothing else has been fetched yet.
type foreseeable interface {
	// foresee adds those of its tables. For a full store it gives the likely victim, or Vacant if it cannot tell.
	foresee(l *prefetch.List, newcomer Name, full bool) Slot
}

// lookupForeseeable is the same for an eviction whose tables even a failed look-up touches.
type lookupForeseeable interface {
	foreseeLookup(l *prefetch.List, name Name)
}

// mostFetched is the size in bytes up to which fetching a whole table is cheaper than waiting for one line.
const mostFetched = 2048

// fetchAll adds a table that is small, with the place where it will grow.
func fetchAll[T any](l *prefetch.List, table []T) {
	if uintptr(len(table))*unsafe.Sizeof(table[0]) <= mostFetched {
		prefetch.Items(l, table[:min(len(table)+1, cap(table))])
	}
}

// fetchAt adds one item of a table, or for Vacant the place where it will grow.
func fetchAt[T any](l *prefetch.List, table []T, slot Slot) {
	if slot == Vacant {
		slot = Slot(len(table))
	}
	if int(slot) < cap(table) {
		prefetch.Value(l, &table[:cap(table)][slot])
	}
}
