package trace

import (
	"bufio"
	"container/heap"
	"errors"
	"io"
	"slices"
)

// runs is an external sort: sorted batches go to a scratch file and are merged on the way back.
type runs[T any] struct {
	compare func(a, b T) int
	encode  func(buffer []byte, item T) []byte
	decode  func(*bufio.Reader) (T, error)

	file   *scratch
	ends   []int64
	budget int
}

// spill sorts a batch and writes it out.
func (r *runs[T]) spill(batch []T) error {
	slices.SortFunc(batch, r.compare)
	var buffer []byte
	for _, item := range batch {
		buffer = r.encode(buffer[:0], item)
		r.file.append(buffer)
	}
	r.ends = append(r.ends, r.file.size)
	return r.file.flush()
}

// merge visits everything spilled, in order.
func (r *runs[T]) merge(visit func(T)) error {
	type head struct {
		item T
		rest *bufio.Reader
	}
	heads := &minHeap[*head]{less: func(a, b *head) bool { return r.compare(a.item, b.item) < 0 }}
	bufferSize := min(max(r.budget/max(len(r.ends), 1), 512), 64<<10)
	var start int64
	for _, end := range r.ends {
		if end > start {
			rest := bufio.NewReaderSize(io.NewSectionReader(r.file.file, start, end-start), bufferSize)
			item, err := r.decode(rest)
			if err != nil {
				return err
			}
			heap.Push(heads, &head{item, rest})
		}
		start = end
	}
	for heads.Len() > 0 {
		first := heads.items[0]
		visit(first.item)
		var err error
		switch first.item, err = r.decode(first.rest); {
		case err == nil:
			heap.Fix(heads, 0)
		case errors.Is(err, io.EOF):
			heap.Pop(heads)
		default:
			return err
		}
	}
	return nil
}

// minHeap adapts a slice to container/heap.
type minHeap[T any] struct {
	items []T
	less  func(a, b T) bool
}

func (h *minHeap[T]) Len() int           { return len(h.items) }
func (h *minHeap[T]) Less(i, j int) bool { return h.less(h.items[i], h.items[j]) }
func (h *minHeap[T]) Swap(i, j int)      { h.items[i], h.items[j] = h.items[j], h.items[i] }
func (h *minHeap[T]) Push(item any)      { h.items = append(h.items, item.(T)) }

func (h *minHeap[T]) Pop() any {
	last := h.items[len(h.items)-1]
	h.items = h.items[:len(h.items)-1]
	return last
}
