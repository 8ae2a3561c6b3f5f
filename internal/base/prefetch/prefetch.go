// Package prefetch asks the processor to fetch memory that will be needed soon. In a large network each
// hop touches a router that has long left the caches, and waiting for its lines one after another would
// take most of the time. Nothing here can change a result.
package prefetch

import (
	"reflect"
	"unsafe"
)

const lineSize = 64

// List gathers addresses, so that one call into assembly serves them all. It does not keep them alive,
// and need not: fetching a stale address is harmless. Past its size, new addresses replace old ones.
type List struct {
	count     uint
	addresses [256]uintptr
}

func (l *List) add(address uintptr) {
	l.addresses[l.count%uint(len(l.addresses))] = address
	l.count++
}

// Value adds the first line of a value.
func Value[T any](l *List, value *T) { l.add(uintptr(unsafe.Pointer(value))) }

// Whole adds all lines of a value.
func Whole[T any](l *List, value *T) {
	l.Span(Span{uintptr(unsafe.Pointer(value)), unsafe.Sizeof(*value)})
}

// Items adds all lines of a slice, which should be short.
func Items[T any](l *List, items []T) {
	l.Span(Span{uintptr(unsafe.Pointer(unsafe.SliceData(items))), uintptr(len(items)) * unsafe.Sizeof(items[0])})
}

// Span is a stretch of memory.
type Span struct{ start, size uintptr }

// Object is the first bytes of what an interface holds. I must be an interface type.
func Object[I any](held *I, size uintptr) Span {
	return Span{(*[2]uintptr)(unsafe.Pointer(held))[1], size}
}

// SizeBehind is how many bytes of what an interface points to are worth fetching.
func SizeBehind[I any](held I) uint16 {
	const most = 10 * lineSize
	if t := reflect.TypeOf(held); t != nil && t.Kind() == reflect.Pointer {
		return uint16(min(t.Elem().Size(), most))
	}
	return 0
}

// Span adds all lines of a span.
func (l *List) Span(s Span) {
	if s.size == 0 {
		return
	}
	for line := s.start &^ (lineSize - 1); line < s.start+s.size; line += lineSize {
		l.add(line)
	}
}

// Fetch starts fetching all that was added, and empties the list.
func (l *List) Fetch() {
	if l.count > 0 {
		fetch(&l.addresses[0], min(l.count, uint(len(l.addresses))))
		l.count = 0
	}
}

// Step is one round of fetching for a packet that is about to come. Each reads only what the one before
// has fetched.
type Step uint8

// The steps, after the actor itself has been fetched.
const (
	Tables  Step = iota // what the actor points to
	Entries             // the entries of those tables that the packet will use
)
