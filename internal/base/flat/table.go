// Package flat is the hash table of the hot path. It beats the built-in map on small tables with
// constant churn, and its order is the same every time.
package flat

import (
	"iter"
	"math/bits"
	"slices"
	"unsafe"

	"github.com/ndnemu/ndnemu/internal/base/prefetch"
	"github.com/ndnemu/ndnemu/internal/base/ram"
)

// Table maps keys to values. The zero value is empty and holds no memory. Positions and pointers to
// values hold until the next Put.
//
// Cells come in groups of seven, each with one control word: a byte of hash for each cell in use, and
// in the top byte the number of keys that found the group full and went on to the next. Most look-ups
// miss, and a miss reads that one word with no branch to mispredict. Deletion leaves no tombstones.
type Table[K ~uint64, V any] struct {
	groups []group[K, V]
	// controls is the first control word, and stride the bytes from one to the next.
	controls unsafe.Pointer
	stride   uint32
	used     uint32
}

// In a small table each control word lies beside its cells, so that a look-up touches one page of memory.
// A large table keeps the words together instead, where they stay in the processor's cache.
type group[K ~uint64, V any] struct {
	control uint64
	cells   [groupSize]cell[K, V]
}

type cell[K ~uint64, V any] struct {
	key   K
	value V
}

const (
	groupSize = 7
	// groupLoad is the mean number of keys to a group at which the table grows.
	groupLoad       = 5
	mostInterleaved = 64 // groups
	lowBits         = 0x0001010101010101
	highBits        = 0x0080808080808080
	passedOne       = 1 << 56
	// passedMany is where the count of a group sticks for good.
	passedMany = 255 * passedOne
)

// hash gives a key's first group among some, and its control byte, whose top bit is set.
func hash(key uint64, groups int) (group int, tag uint64) {
	high, low := bits.Mul64(key^0x2d358dccaa6c78a5, 0x9e3779b97f4a7c15)
	mixed := (high ^ low) * 0x8bb84b93962eacc9
	return int(mixed >> 32 * uint64(groups) >> 32), mixed>>25&0x7f | 0x80
}

// matching sets the top bit of each cell's byte that equals the tag, and at times that of a later one too.
func matching(control, tag uint64) uint64 {
	differences := control ^ tag*lowBits
	return (differences - lowBits) &^ differences & highBits
}

// Len is the number of keys.
func (t *Table[K, V]) Len() int { return int(t.used) }

// Find gives the position of key, for At and DeleteAt, or -1.
func (t *Table[K, V]) Find(key K) int {
	group, tag := hash(uint64(key), len(t.groups))
	for range t.groups {
		control := *t.control(group)
		for matches := matching(control, tag); matches != 0; matches &= matches - 1 {
			if place := bits.TrailingZeros64(matches) >> 3; t.groups[group].cells[place].key == key {
				return group<<3 | place
			}
		}
		if control < passedOne {
			break
		}
		group = t.after(group)
	}
	return -1
}

func (t *Table[K, V]) control(group int) *uint64 {
	return (*uint64)(unsafe.Add(t.controls, uintptr(group)*uintptr(t.stride)))
}

func (t *Table[K, V]) after(group int) int {
	if group++; group == len(t.groups) {
		return 0
	}
	return group
}

// At is the value at a position that Find gave.
func (t *Table[K, V]) At(position int) *V { return &t.groups[position>>3].cells[position&7].value }

// Put gives the value of key, and adds a zero one first if there was none.
func (t *Table[K, V]) Put(key K) (value *V, added bool) {
	if position := t.Find(key); position >= 0 {
		return t.At(position), false
	}
	return t.Add(key), true
}

// Add is Put for a key that is known to be absent.
func (t *Table[K, V]) Add(key K) *V {
	if t.Full() {
		t.grow()
	}
	t.used++
	for group, tag := hash(uint64(key), len(t.groups)); ; group = t.after(group) {
		control := t.control(group)
		if free := ^*control & highBits; free != 0 {
			shift := bits.TrailingZeros64(free) & 56
			*control |= tag << shift
			c := &t.groups[group].cells[shift>>3]
			*c = cell[K, V]{key: key}
			return &c.value
		}
		if *control < passedMany {
			*control += passedOne
		}
	}
}

// Delete removes key if it is there.
func (t *Table[K, V]) Delete(key K) {
	if position := t.Find(key); position >= 0 {
		t.DeleteAt(position)
	}
}

// DeletePresent removes a key that is known to be there. It seldom needs to read the key's cell.
func (t *Table[K, V]) DeletePresent(key K) {
	group, tag := hash(uint64(key), len(t.groups))
	control := t.control(group)
	if matches := matching(*control, tag); matches&(matches-1) == 0 && *control < passedOne {
		*control &^= 0xff << (bits.TrailingZeros64(matches) & 56)
		t.used--
		return
	}
	t.DeleteAt(t.Find(key))
}

// DeleteAt removes the key at a position that Find gave. Its value is cleared when the cell is reused.
func (t *Table[K, V]) DeleteAt(position int) {
	last := position >> 3
	*t.control(last) &^= 0xff << (8 * (position & 7))
	t.used--
	for group, _ := hash(uint64(t.groups[last].cells[position&7].key), len(t.groups)); group != last; group = t.after(group) {
		if control := t.control(group); *control < passedMany {
			*control -= passedOne
		}
	}
}

// All visits every key. The table must not change meanwhile.
func (t *Table[K, V]) All() iter.Seq2[K, *V] {
	return func(yield func(K, *V) bool) {
		for position, key := range t.Positions() {
			if !yield(key, t.At(position)) {
				return
			}
		}
	}
}

// Full reports whether the next new key will make the table grow.
func (t *Table[K, V]) Full() bool { return t.Len() >= groupLoad*len(t.groups) }

// Reserve makes room for so many keys in all. Like Put, it may move those that are there.
func (t *Table[K, V]) Reserve(keys int) {
	if groups := (keys + groupLoad - 1) / groupLoad; groups > len(t.groups) {
		t.resize(groups)
	}
}

// grow is thrifty with small tables, of which there are many, and spares large ones some rehashing.
func (t *Table[K, V]) grow() {
	if groups := len(t.groups); groups > 16*mostInterleaved {
		t.resize(groups * 7 / 4)
	} else {
		t.resize(groups*4/3 + 1)
	}
}

func (t *Table[K, V]) resize(leastGroups int) {
	old := *t
	ram.Expect(leastGroups * int(unsafe.Sizeof(group[K, V]{})+unsafe.Sizeof(uint64(0))))
	// Grow rounds up to what the allocator would hand out anyway.
	groups := slices.Grow([]group[K, V](nil), leastGroups)
	*t = Table[K, V]{groups: groups[:cap(groups)], controls: unsafe.Pointer(&groups[:1][0].control), stride: uint32(unsafe.Sizeof(groups[0]))}
	if len(t.groups) > mostInterleaved {
		t.controls, t.stride = unsafe.Pointer(&make([]uint64, len(t.groups))[0]), 8
	}
	for key, value := range old.All() {
		*t.Add(key) = *value
	}
}

// Prefetch adds what a Put, or else a Find, of a key will touch at one step.
func (t *Table[K, V]) Prefetch(l *prefetch.List, step prefetch.Step, key K, put bool) {
	if len(t.groups) == 0 {
		return
	}
	first, tag := hash(uint64(key), len(t.groups))
	group := &t.groups[first]
	if step == prefetch.Tables {
		prefetch.Value(l, t.control(first))
		return
	}
	cells := matching(*t.control(first), tag)
	if cells == 0 && *t.control(first) >= passedOne {
		prefetch.Whole(l, &t.groups[t.after(first)])
	}
	if put && cells == 0 {
		cells = ^*t.control(first) & highBits
	}
	if cells != 0 {
		prefetch.Whole(l, &group.cells[bits.TrailingZeros64(cells)>>3])
	}
}

// PrefetchGroup is Prefetch for a caller with only one step left. It adds every cell that the key is likely in.
func (t *Table[K, V]) PrefetchGroup(l *prefetch.List, key K) {
	if len(t.groups) > 0 {
		first, _ := hash(uint64(key), len(t.groups))
		prefetch.Items(l, t.groups[first:min(first+2, len(t.groups))])
	}
}

// Positions visits the position of every key. The one in hand may be deleted meanwhile.
func (t *Table[K, V]) Positions() iter.Seq2[int, K] {
	return func(yield func(int, K) bool) {
		for group := range t.groups {
			for inUse := *t.control(group) & highBits; inUse != 0; inUse &= inUse - 1 {
				if place := bits.TrailingZeros64(inUse) >> 3; !yield(group<<3|place, t.groups[group].cells[place].key) {
					return
				}
			}
		}
	}
}
