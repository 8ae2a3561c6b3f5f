package trace

import (
	"container/heap"
	"slices"
	"strconv"

	"github.com/ndnemu/ndnemu/internal/base/flat"
)

// numbering gives each key its content number, and holds the dictionary from numbers to names.
type numbering struct {
	// exceptions are the top names, and the few whose own number was taken.
	exceptions flat.Table[key, uint64]
	// top and hashed are dictionary entries, each sorted by content number. They point into labels.
	top, hashed, labels *scratch
}

func (n *numbering) content(k key) uint64 {
	if position := n.exceptions.Find(k); position >= 0 {
		return *n.exceptions.At(position)
	}
	return k.content()
}

func (n *numbering) assign(k key, content uint64) {
	value, _ := n.exceptions.Put(k)
	*value = content
}

func (n *numbering) define(entries *scratch, content uint64, label string) {
	entry := dictionaryEntry{content, uint64(n.labels.size), uint64(len(label))}.encode()
	entries.append(entry[:])
	n.labels.append([]byte(label))
}

func (n *nameCounter) number(topContents int) (*numbering, error) {
	numbers := &numbering{top: n.work.newScratch(), hashed: n.work.newScratch(), labels: n.work.newScratch()}
	best := &minHeap[tally]{less: func(a, b tally) bool {
		return a.count < b.count || a.count == b.count && a.key > b.key
	}}
	var previous uint64
	err := n.totals(func(name tally) {
		content := max(name.key.content(), previous+1)
		previous = content
		if content != name.key.content() {
			numbers.assign(name.key, content)
		}
		if !name.key.numeric() {
			numbers.define(numbers.hashed, content, name.label)
		}
		if best.Len() < topContents {
			heap.Push(best, name)
		} else if topContents > 0 && best.less(best.items[0], name) {
			best.items[0] = name
			heap.Fix(best, 0)
		}
	})
	ranked := make([]tally, 0, best.Len())
	for best.Len() > 0 {
		ranked = append(ranked, heap.Pop(best).(tally))
	}
	slices.Reverse(ranked)
	for i, name := range ranked {
		if name.key.numeric() {
			name.label = numericLabel(name.key.content())
		}
		numbers.assign(name.key, uint64(i+1))
		numbers.define(numbers.top, uint64(i+1), name.label)
	}
	return numbers, err
}

func numericLabel(content uint64) string { return strconv.FormatUint(content-firstNumeric, 10) }
