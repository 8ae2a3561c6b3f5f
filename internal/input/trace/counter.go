package trace

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
	"math/bits"
	"slices"
)

// tally counts the requests for one name. A numeric key spells its own name, and has no label.
type tally struct {
	key   key
	count uint64
	label []byte
}

// batchCount is a tally in memory. It has no pointer, so that the garbage collector passes over it.
type batchCount struct {
	count                uint64
	labelStart, labelEnd uint32
}

const (
	// tallyOverhead is the bytes of a keyed batchCount, its spare place for sorting, and two slots.
	tallyOverhead = 2*24 + 2*8
	// golden is 2^64 over the golden ratio. The top bits of its multiples are evenly spread.
	golden = 0x9e3779b97f4a7c15
)

// nameCounter counts every name exactly. It counts in memory until that is full, then spills the batch.
type nameCounter struct {
	work         *workspace
	batch, spare []keyed[batchCount]
	labels       []byte
	// slots index the batch by a quick hash of the name, so that SHA-256 is needed only once a batch.
	// A name whose slot is taken goes to the next free one. At most half are in use.
	slots   []slot
	seed    maphash.Seed
	warmed  uint32 // keeps the compiler from dropping the reads of warm
	spilled *runs
	// distinct counts the names of each trace, the last being the one in hand. totals fills it in.
	distinct []int64
}

type slot struct {
	hash  uint32
	place uint32 // in the batch, from 1; 0 if the slot is free
}

func newNameCounter(work *workspace) *nameCounter {
	return &nameCounter{work: work, slots: make([]slot, 64), seed: maphash.MakeSeed(), spilled: newRuns(work)}
}

// startTrace keeps the tallies of the next trace apart from those before.
func (n *nameCounter) startTrace() error {
	err := n.spill()
	n.distinct = append(n.distinct, 0)
	return err
}

// lookup is a name that waits to be counted.
type lookup struct {
	key  key // of a decimal id
	hash uint32
	text []byte // of any other name
}

// set keeps a name that is no decimal id by appending it to texts.
func (l *lookup) set(name []byte, seed maphash.Seed, texts []byte) []byte {
	if k, numeric := numericKey(name); numeric {
		l.key, l.hash, l.text = k, uint32(k.content()*golden>>32), nil
		return texts
	}
	texts = append(texts, name...)
	l.hash, l.text = uint32(maphash.Bytes(seed, name)), texts[len(texts)-len(name):]
	return texts
}

// warm brings into the processor's cache the slots, counts and labels of a block of names. In count, each of
// these reads waits for the one before. Here the reads of a loop do not depend on each other, and so overlap.
func (n *nameCounter) warm(names []lookup) {
	if len(n.batch) == 0 {
		return
	}
	var places [blockRequests]uint32
	for i := range names {
		places[i] = max(n.slots[n.firstSlot(names[i].hash)].place, 1) - 1
	}
	var sum uint32
	for i, place := range places[:len(names)] {
		places[i], sum = n.batch[place].value.labelStart, sum+uint32(n.batch[place].key)
	}
	if last := len(n.labels) - 1; last >= 0 {
		for i, start := range places[:len(names)] {
			sum += uint32(n.labels[min(int(start), last)] + n.labels[min(int(start)+len(names[i].text), last)])
		}
	}
	n.warmed = sum
}

func (n *nameCounter) count(name *lookup) (key, error) {
	k, hash, numeric := name.key, name.hash, name.text == nil
	at := n.firstSlot(hash)
	for ; n.slots[at].place != 0; at = (at + 1) & (len(n.slots) - 1) {
		if n.slots[at].hash != hash {
			continue
		}
		known := &n.batch[n.slots[at].place-1]
		if numeric && key(known.key) == k || !numeric && bytes.Equal(n.label(known.value), name.text) {
			known.value.count++
			return key(known.key), nil
		}
	}
	start := len(n.labels)
	if !numeric {
		k, n.labels = hashedKey(name.text), append(n.labels, name.text...)
	}
	n.batch = append(n.batch, keyed[batchCount]{uint64(k), batchCount{1, uint32(start), uint32(len(n.labels))}})
	n.slots[at] = slot{hash, uint32(len(n.batch))}
	if len(n.batch)*tallyOverhead+len(n.labels) >= n.work.budget {
		return k, n.spill()
	}
	if 2*len(n.batch) > len(n.slots) {
		n.grow()
	}
	return k, nil
}

func (n *nameCounter) label(c batchCount) []byte { return n.labels[c.labelStart:c.labelEnd] }

func (n *nameCounter) firstSlot(hash uint32) int {
	at, _ := bits.Mul32(hash, uint32(len(n.slots)))
	return int(at)
}

// grow doubles the room. Left to append, the batch would grow by a quarter at a time, and be copied far more.
func (n *nameCounter) grow() {
	n.batch, n.labels = slices.Grow(n.batch, len(n.batch)), slices.Grow(n.labels, min(len(n.labels), n.work.budget-len(n.labels)))
	old := n.slots
	n.slots = make([]slot, 2*len(old))
	for _, moved := range old {
		if moved.place == 0 {
			continue
		}
		at := n.firstSlot(moved.hash)
		for n.slots[at].place != 0 {
			at = (at + 1) & (len(n.slots) - 1)
		}
		n.slots[at] = moved
	}
}

// spill writes each tally as the number of its trace, its count and its label.
func (n *nameCounter) spill() error {
	if len(n.batch) == 0 {
		return nil
	}
	n.spare = slices.Grow(n.spare[:0], len(n.batch))[:len(n.batch)]
	err := spill(n.spilled, n.batch, n.spare, func(buffer []byte, c batchCount) []byte {
		buffer = binary.AppendUvarint(buffer, uint64(len(n.distinct)-1))
		return append(binary.AppendUvarint(buffer, c.count), n.label(c)...)
	})
	n.batch, n.labels = n.batch[:0], n.labels[:0]
	clear(n.slots)
	return err
}

// totals visits each name once, in the order of keys. A label holds only during its visit.
func (n *nameCounter) totals(visit func(tally)) error {
	if err := n.spill(); err != nil {
		return err
	}
	var total tally
	var lastTrace uint64
	err := n.spilled.merge(func(k uint64, payload []byte) {
		trace, traceSize := binary.Uvarint(payload)
		count, countSize := binary.Uvarint(payload[traceSize:])
		if key(k) != total.key || trace != lastTrace {
			n.distinct[trace]++
		}
		if key(k) != total.key {
			if total.count > 0 {
				visit(total)
			}
			total.key, total.count, total.label = key(k), 0, append(total.label[:0], payload[traceSize+countSize:]...)
		}
		total.count, lastTrace = total.count+count, trace
	})
	if total.count > 0 {
		visit(total)
	}
	return err
}
