package trace

import (
	"bytes"
	"strconv"

	"github.com/ndnemu/ndnemu/internal/base/flat"
)

// numbering gives each key its content number, and holds the dictionary from numbers to names.
type numbering struct {
	// exceptions are the top names, and the few whose own number was taken.
	exceptions flat.Table[key, uint64]
	// top and hashed are dictionary entries, each sorted by content number. They point into labels.
	top, hashed, labels *scratch
	sizes               *sizeSection // nil unless they are needed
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

func (n *numbering) define(entries *scratch, content uint64, label []byte) {
	entries.extend(dictionaryEntry{content, uint64(n.labels.size()), uint64(len(label))}.appendTo(entries.pending))
	n.labels.extend(append(n.labels.pending, label...))
}

func (n *nameCounter) number(topContents int) (*numbering, error) {
	numbers := &numbering{top: n.work.newScratch(), hashed: n.work.newScratch(), labels: n.work.newScratch()}
	best := ranking{places: topContents}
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
		best.offer(name)
	})
	for i, ranked := range best.settle() {
		name := ranked.value
		if name.key.numeric() {
			name.label = []byte(numericLabel(name.key.content()))
		}
		numbers.assign(name.key, uint64(i+1))
		numbers.define(numbers.top, uint64(i+1), name.label)
	}
	return numbers, err
}

// ranking keeps the most requested names. They are offered in the order of keys, and the earlier wins a tie.
type ranking struct {
	places     int
	candidates []keyed[tally] // by their count, inverted
	toBeat     uint64         // the count in the last place, when it was last settled
}

func (r *ranking) offer(name tally) {
	if name.count <= r.toBeat || r.places == 0 {
		return
	}
	name.label = bytes.Clone(name.label)
	if r.candidates = append(r.candidates, keyed[tally]{^name.count, name}); len(r.candidates) == 2*r.places {
		r.toBeat = r.settle()[r.places-1].value.count
	}
}

// settle sorts the candidates by rank, and drops those without a place.
func (r *ranking) settle() []keyed[tally] {
	sortByKey(r.candidates, make([]keyed[tally], len(r.candidates)))
	r.candidates = r.candidates[:min(len(r.candidates), r.places)]
	return r.candidates
}

func numericLabel(content uint64) string { return strconv.FormatUint(content-firstNumeric, 10) }
