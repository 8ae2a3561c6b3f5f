package engine

import (
	"math/bits"
	"slices"
	"time"
)

// sortKey orders the events of one bucket: by time within the bucket, then sender, then position in the
// bucket. One sender's events lie there in the order in which it sent them.
type sortKey uint64

const (
	offsetBits = 20
	indexBits  = 64 - offsetBits - entityBits
)

func newSortKey(offset time.Duration, order uint64, index int) sortKey {
	return sortKey(uint64(offset)<<(entityBits+indexBits) | order>>sequenceBits<<indexBits | uint64(index))
}

func (k sortKey) index() uint { return uint(k) & (1<<indexBits - 1) }

// sorter keeps the two arrays between which a radix sort moves its keys.
type sorter struct{ keys, spare []sortKey }

// sort gives the keys in order. They must come in order of their index.
func (s *sorter) sort(keys []sortKey) []sortKey {
	if s.keys = keys; sortIfNearlySorted(keys) {
		return keys
	}
	var differing sortKey
	for _, key := range keys {
		differing |= key ^ keys[0]
	}
	s.spare = slices.Grow(s.spare[:0], len(keys))[:len(keys)]
	// Each pass keeps the order of equal keys, so the index needs none, and nor do bits that all keys share.
	for differing &^= 1<<indexBits - 1; differing != 0; {
		shift := bits.TrailingZeros64(uint64(differing))
		sortByByte(s.keys, s.spare, shift)
		s.keys, s.spare, differing = s.spare, s.keys, differing&^(0xff<<shift)
	}
	return s.keys
}

// sortIfNearlySorted is an insertion sort that gives up where a radix sort would be quicker. Events are
// queued in order of time and cross links of like delays, so most buckets need few moves.
func sortIfNearlySorted(keys []sortKey) bool {
	moves := 1000 + 8*len(keys)
	for i := 1; i < len(keys) && moves >= 0; i++ {
		key, at := keys[i], i
		for ; at > 0 && keys[at-1] > key; at-- {
			keys[at] = keys[at-1]
		}
		keys[at], moves = key, moves-(i-at)
	}
	return moves >= 0
}

func sortByByte(from, to []sortKey, shift int) {
	var starts [256]uint32
	for _, key := range from {
		starts[uint8(key>>(shift&63))]++
	}
	var sum uint32
	for digit, count := range &starts {
		starts[digit], sum = sum, sum+count
	}
	for _, key := range from {
		digit := uint8(key >> (shift & 63))
		to[starts[digit]] = key
		starts[digit]++
	}
}
