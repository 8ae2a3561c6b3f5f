// Package minheap is a binary heap by a whole number. Unlike container/heap, it does not allocate for each item.
package minheap

// Heap has the item with the least key first. The zero value is empty.
type Heap[K ~int64, V any] []Item[K, V]

// Item is a value with its key.
type Item[K ~int64, V any] struct {
	Key   K
	Value V
}

// Push adds an item.
func (h *Heap[K, V]) Push(key K, value V) {
	*h = append(*h, Item[K, V]{key, value})
	for items, i := *h, len(*h)-1; i > 0 && items[i].Key < items[(i-1)/2].Key; i = (i - 1) / 2 {
		items[i], items[(i-1)/2] = items[(i-1)/2], items[i]
	}
}

// HasUpTo reports whether some item has a key of at most a limit.
func (h Heap[K, V]) HasUpTo(limit K) bool { return len(h) > 0 && h[0].Key <= limit }

// Pop takes the item with the least key out of a heap that is not empty.
func (h *Heap[K, V]) Pop() Item[K, V] {
	items := *h
	first, last := items[0], len(items)-1
	items[0], *h = items[last], items[:last]
	for i, child := 0, 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && items[child+1].Key < items[child].Key {
			child++
		}
		if items[i].Key <= items[child].Key {
			break
		}
		items[i], items[child] = items[child], items[i]
	}
	return first
}
