package trace

import (
	"bufio"
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"io"
	"strings"

	"github.com/ndnemu/ndnemu/internal/base/flat"
)

// A key stands for a name until all names are counted. Its top 50 bits are the name's content number,
// unless the name turns out to be a top one or to clash with another.
type key uint64

const (
	spareBits = 14
	// firstNumeric is the content number of the name "0". Decimal ids follow it, up to firstHashed.
	firstNumeric = 1<<40 + 1
	firstHashed  = 1 << 49
	// hashedKeys stops short of the largest key, which leaves room to renumber clashes.
	hashedKeys = 1<<63 - 1<<44
)

func (k key) content() uint64 { return uint64(k >> spareBits) }
func (k key) numeric() bool   { return k.content() < firstHashed }

func keyOf(name []byte) key {
	if id, exact := decimalID(name); exact {
		return key(firstNumeric+id) << spareBits
	}
	sum := sha256.Sum256(name)
	return key(firstHashed<<spareBits + binary.BigEndian.Uint64(sum[:])%hashedKeys)
}

// decimalID reads a number that prints back as the same text: "7" is one, "007" is not.
func decimalID(name []byte) (id uint64, exact bool) {
	if len(name) == 0 || len(name) > 15 || len(name) > 1 && name[0] == '0' {
		return 0, false
	}
	for _, digit := range name {
		if digit < '0' || digit > '9' {
			return 0, false
		}
		id = id*10 + uint64(digit-'0')
	}
	return id, id < firstHashed-firstNumeric
}

// tally counts the requests for one name. A numeric key spells its own name, and has no label.
type tally struct {
	key   key
	trace int // among those of the prefix, from 0
	count uint64
	label string
}

const tallyOverhead = 104 // bytes of a tally and its place in the index

// nameCounter counts every name exactly.
type nameCounter struct {
	work    *workspace
	index   flat.Table[key, int32]
	batch   []tally
	bytes   int
	spilled runs[tally]
	// distinct counts the names of each trace, the last being the one in hand. totals fills it in.
	distinct []int64
}

func newNameCounter(work *workspace) *nameCounter {
	return &nameCounter{work: work, spilled: runs[tally]{
		compare: func(a, b tally) int {
			if a.key != b.key {
				return cmp.Compare(a.key, b.key)
			}
			return cmp.Or(cmp.Compare(a.trace, b.trace), strings.Compare(a.label, b.label))
		},
		encode: encodeTally, decode: decodeTally, file: work.newScratch(), budget: work.budget,
	}}
}

// startTrace keeps the tallies of the next trace apart from those before.
func (n *nameCounter) startTrace() error {
	n.distinct = append(n.distinct, 0)
	return n.spill()
}

func (n *nameCounter) count(name []byte) (key, error) {
	k := keyOf(name)
	position, added := n.index.Put(k)
	if !added {
		n.batch[*position].count++
		return k, nil
	}
	first := tally{key: k, trace: len(n.distinct) - 1, count: 1}
	if !k.numeric() {
		first.label = string(name)
	}
	*position = int32(len(n.batch))
	n.batch = append(n.batch, first)
	if n.bytes += tallyOverhead + len(first.label); n.bytes >= n.work.budget {
		return k, n.spill()
	}
	return k, nil
}

func (n *nameCounter) spill() error {
	err := n.spilled.spill(n.batch)
	clear(n.batch)
	n.index, n.batch, n.bytes = flat.Table[key, int32]{}, n.batch[:0], 0
	return err
}

// totals visits each name once, in the order of keys.
func (n *nameCounter) totals(visit func(tally)) error {
	if err := n.spill(); err != nil {
		return err
	}
	var total tally
	err := n.spilled.merge(func(part tally) {
		if part.key != total.key || part.trace != total.trace {
			n.distinct[part.trace]++
		}
		if part.key == total.key {
			total.count, total.trace = total.count+part.count, part.trace
			return
		}
		if total.count > 0 {
			visit(total)
		}
		total = part
	})
	if total.count > 0 {
		visit(total)
	}
	return err
}

func encodeTally(buffer []byte, t tally) []byte {
	buffer = binary.AppendUvarint(buffer, uint64(t.key))
	buffer = binary.AppendUvarint(buffer, uint64(t.trace))
	buffer = binary.AppendUvarint(buffer, t.count)
	buffer = binary.AppendUvarint(buffer, uint64(len(t.label)))
	return append(buffer, t.label...)
}

func decodeTally(from *bufio.Reader) (tally, error) {
	var numbers [4]uint64
	if err := readUvarints(from, numbers[:]); err != nil {
		return tally{}, err
	}
	label := make([]byte, numbers[3])
	_, err := io.ReadFull(from, label)
	return tally{key(numbers[0]), int(numbers[1]), numbers[2], string(label)}, err
}

// readUvarints fills numbers. It gives io.EOF only if the input ends before the first.
func readUvarints(from *bufio.Reader, numbers []uint64) (err error) {
	for i := range numbers {
		if numbers[i], err = binary.ReadUvarint(from); err != nil {
			if i > 0 && errors.Is(err, io.EOF) {
				return io.ErrUnexpectedEOF
			}
			return err
		}
	}
	return nil
}
