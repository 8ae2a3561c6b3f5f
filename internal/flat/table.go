// Package flat is the hash table of the hot path: open addressing with linear probing in one slice.
// It beats the built-in map on small tables with constant churn, and its order is the same every time.
package flat

import (
	"iter"
	"math/bits"
)

// Table maps keys to values. The zero value is empty and holds no memory. The key with all bits set
// is not allowed. Pointers to values hold until the next Put or Delete.
type Table[K ~uint64, V any] struct {
	cells []cell[V]
	used  int32
	shift uint8
}

// cell holds its key inverted, so that zeroed memory is an empty table.
type cell[V any] struct {
	inverted uint64
	value    V
}

const (
	smallest = 8
	golden   = 0x9e3779b97f4a7c15
)

// Len is the number of keys.
func (t *Table[K, V]) Len() int { return int(t.used) }

func (t *Table[K, V]) home(inverted uint64) int {
	mixed := inverted * golden
	return int(((mixed ^ mixed>>32) * golden) >> (t.shift & 63))
}

// Find gives the position of key, for At and DeleteAt, or -1.
func (t *Table[K, V]) Find(key K) int {
	if t.used == 0 {
		return -1
	}
	inverted, mask := ^uint64(key), len(t.cells)-1
	for i := t.home(inverted); ; i = (i + 1) & mask {
		switch t.cells[i].inverted {
		case inverted:
			return i
		case 0:
			return -1
		}
	}
}

// At is the value at a position that Find gave.
func (t *Table[K, V]) At(position int) *V { return &t.cells[position].value }

// Put gives the value of key, and adds a zero one first if there was none.
func (t *Table[K, V]) Put(key K) (value *V, added bool) {
	if t.crowded() {
		t.grow()
	}
	inverted, mask := ^uint64(key), len(t.cells)-1
	for i := t.home(inverted); ; i = (i + 1) & mask {
		c := &t.cells[i]
		switch c.inverted {
		case inverted:
			return &c.value, false
		case 0:
			c.inverted = inverted
			t.used++
			return &c.value, true
		}
	}
}

func (t *Table[K, V]) crowded() bool { return int(t.used)*2 >= len(t.cells) }

// Delete removes key if it is there.
func (t *Table[K, V]) Delete(key K) {
	if position := t.Find(key); position >= 0 {
		t.DeleteAt(position)
	}
}

// DeleteAt removes the key at a position that Find gave. Later keys shift back into the gap, so
// churn leaves no tombstones.
func (t *Table[K, V]) DeleteAt(gap int) {
	mask := len(t.cells) - 1
	for i := (gap + 1) & mask; t.cells[i].inverted != 0; i = (i + 1) & mask {
		if (i-t.home(t.cells[i].inverted))&mask >= (i-gap)&mask {
			t.cells[gap] = t.cells[i]
			gap = i
		}
	}
	t.cells[gap] = cell[V]{}
	t.used--
}

// All visits every key. The table must not change meanwhile.
func (t *Table[K, V]) All() iter.Seq2[K, *V] {
	return func(yield func(K, *V) bool) {
		for i := range t.cells {
			if c := &t.cells[i]; c.inverted != 0 && !yield(K(^c.inverted), &c.value) {
				return
			}
		}
	}
}

func (t *Table[K, V]) grow() {
	old := t.cells
	t.cells = make([]cell[V], max(smallest, 2*len(old)))
	t.shift = uint8(64 - bits.TrailingZeros(uint(len(t.cells))))
	t.used = 0
	for i := range old {
		if old[i].inverted != 0 {
			value, _ := t.Put(K(^old[i].inverted))
			*value = old[i].value
		}
	}
}
