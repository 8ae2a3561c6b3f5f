// Package flat is the hash table of the hot path. It beats the built-in map on small tables with
// constant churn, and its order is the same every time.
package flat

import (
	"iter"
	"math/bits"
)

// Table maps keys to values. The zero value is empty and holds no memory. Positions and pointers to
// values hold until the next Put.
//
// Cells come in groups of seven, each with one control word: a byte of hash for each cell in use, and
// in the top byte the number of keys that found the group full and went on to the next. Most look-ups
// miss, and a miss reads that one word with no branch to mispredict. Deletion leaves no tombstones.
type Table[K ~uint64, V any] struct {
	controls []uint64
	cells    []cell[K, V]
	used     int
}

type cell[K ~uint64, V any] struct {
	key   K
	value V
}

const (
	groupSize = 7
	// groupLoad is the mean number of keys to a group at which the table grows by half.
	groupLoad = 5
	lowBits   = 0x0001010101010101
	highBits  = 0x0080808080808080
	passedOne = 1 << 56
	// passedMany is where the count of a group sticks for good.
	passedMany = 255 * passedOne
)

// hash gives a key's first group among some, and its control byte, whose top bit is set.
func hash(key uint64, groups int) (group int, tag uint64) {
	high, low := bits.Mul64(key^0x2d358dccaa6c78a5, 0x9e3779b97f4a7c15)
	mixed := (high ^ low) * 0x8bb84b93962eacc9
	return int(mixed >> 32 * uint64(groups) >> 32), mixed>>25&0x7f | 0x80
}

// Len is the number of keys.
func (t *Table[K, V]) Len() int { return t.used }

// Find gives the position of key, for At and DeleteAt, or -1.
func (t *Table[K, V]) Find(key K) int {
	group, tag := hash(uint64(key), len(t.controls))
	for range t.controls {
		control := t.controls[group]
		// Bytes equal to the tag become zero, and their top bits are then picked out.
		differences := control ^ tag*lowBits
		for matches := (differences - lowBits) &^ differences & highBits; matches != 0; matches &= matches - 1 {
			if position := group*groupSize + bits.TrailingZeros64(matches)>>3; t.cells[position].key == key {
				return position
			}
		}
		if control < passedOne {
			break
		}
		group = t.after(group)
	}
	return -1
}

func (t *Table[K, V]) after(group int) int {
	if group++; group == len(t.controls) {
		return 0
	}
	return group
}

// At is the value at a position that Find gave.
func (t *Table[K, V]) At(position int) *V { return &t.cells[position].value }

// Put gives the value of key, and adds a zero one first if there was none.
func (t *Table[K, V]) Put(key K) (value *V, added bool) {
	if position := t.Find(key); position >= 0 {
		return t.At(position), false
	}
	return t.Add(key), true
}

// Add is Put for a key that is known to be absent.
func (t *Table[K, V]) Add(key K) *V {
	if t.used >= groupLoad*len(t.controls) {
		t.grow()
	}
	t.used++
	for group, tag := hash(uint64(key), len(t.controls)); ; group = t.after(group) {
		control := &t.controls[group]
		if free := ^*control & highBits; free != 0 {
			shift := bits.TrailingZeros64(free) & 56
			*control |= tag << shift
			c := &t.cells[group*groupSize+shift>>3]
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

// DeleteAt removes the key at a position that Find gave. Its value is cleared when the cell is reused.
func (t *Table[K, V]) DeleteAt(position int) {
	last := int(uint(position) / groupSize)
	t.controls[last] &^= 0xff << (8 * (position - last*groupSize) & 63)
	t.used--
	for group, _ := hash(uint64(t.cells[position].key), len(t.controls)); group != last; group = t.after(group) {
		if control := &t.controls[group]; *control < passedMany {
			*control -= passedOne
		}
	}
}

// All visits every key. The table must not change meanwhile.
func (t *Table[K, V]) All() iter.Seq2[K, *V] {
	return func(yield func(K, *V) bool) {
		for group, control := range t.controls {
			for inUse := control & highBits; inUse != 0; inUse &= inUse - 1 {
				if c := &t.cells[group*groupSize+bits.TrailingZeros64(inUse)>>3]; !yield(c.key, &c.value) {
					return
				}
			}
		}
	}
}

func (t *Table[K, V]) grow() {
	old, groups := *t, len(t.controls)*3/2+1
	*t = Table[K, V]{controls: make([]uint64, groups), cells: make([]cell[K, V], groups*groupSize)}
	for key, value := range old.All() {
		*t.Add(key) = *value
	}
}
