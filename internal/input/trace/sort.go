package trace

import (
	"encoding/binary"
	"math"
	"math/bits"
)

// keyed is a value with the number that it is sorted by.
type keyed[T any] struct {
	key   uint64
	value T
}

// sortByKey is a stable radix sort. It overwrites spare, which must be at least as long as items.
func sortByKey[T any](items, spare []keyed[T]) {
	const fewItems = 32
	if len(items) <= fewItems {
		insertionSort(items)
		return
	}
	var differing uint64
	for i := range items {
		differing |= items[i].key ^ items[0].key
	}
	if differing == 0 {
		return
	}
	// The digit is the highest eight bits in which the keys differ.
	shift := max(bits.Len64(differing)-8, 0)
	var places [256]int
	for i := range items {
		places[byte(items[i].key>>shift)]++
	}
	start := 0
	for digit, count := range places {
		places[digit], start = start, start+count
	}
	for i := range items {
		place := &places[byte(items[i].key>>shift)]
		spare[*place] = items[i]
		*place++
	}
	copy(items, spare)
	start = 0
	for _, end := range places {
		if end-start > 1 {
			sortByKey(items[start:end], spare[start:end])
		}
		start = end
	}
}

func insertionSort[T any](items []keyed[T]) {
	for i, item := range items {
		for ; i > 0 && items[i-1].key > item.key; i-- {
			items[i] = items[i-1]
		}
		items[i] = item
	}
}

// runs is a stable external sort: sorted batches go to a scratch file and are merged on the way back.
// A record in the file is its key, the size of its payload, and the payload.
type runs struct {
	file   *scratch
	ends   []int64
	budget int
}

const (
	recordHead = 8 + 4
	// endOfRun is above the key of any record.
	endOfRun = math.MaxUint64
)

func newRuns(work *workspace) *runs { return &runs{file: work.newScratch(), budget: work.budget} }

// spill sorts a batch and writes it out as one run. encode appends the payload of a value.
func spill[T any](r *runs, batch, spare []keyed[T], encode func([]byte, T) []byte) error {
	sortByKey(batch, spare)
	for _, item := range batch {
		record := binary.LittleEndian.AppendUint64(r.file.pending, item.key)
		sizeAt := len(record)
		record = encode(append(record, 0, 0, 0, 0), item.value)
		binary.LittleEndian.PutUint32(record[sizeAt:], uint32(len(record)-sizeAt-4))
		r.file.extend(record)
	}
	r.ends = append(r.ends, r.file.size())
	return r.file.flush()
}

// merge visits everything spilled, in order. A payload holds only during its visit.
func (r *runs) merge(visit func(key uint64, payload []byte)) error {
	bufferSize := min(max(r.budget/4/max(len(r.ends), 1), 512), scratchBuffer)
	readers, payloads := make([]sectionReader, len(r.ends)), make([][]byte, len(r.ends))
	heads := newTournament(len(r.ends))
	var start int64
	for run, end := range r.ends {
		readers[run], start = newSectionReader(r.file.file, start, end, bufferSize), end
		key, payload, err := nextRecord(&readers[run])
		if err != nil {
			return err
		}
		payloads[run] = payload
		heads.set(run, key)
	}
	for first := heads.winner(); first.key != endOfRun; first = heads.winner() {
		run := first.value
		visit(first.key, payloads[run])
		key, payload, err := nextRecord(&readers[run])
		if err != nil {
			return err
		}
		if payloads[run] = payload; key != first.key {
			heads.set(run, key)
		}
	}
	return nil
}

func nextRecord(from *sectionReader) (key uint64, payload []byte, err error) {
	if err := from.fill(recordHead); err != nil || len(from.unread) == 0 {
		return endOfRun, nil, err
	}
	size := recordHead + int(binary.LittleEndian.Uint32(from.unread[8:]))
	if err := from.fill(size); err != nil {
		return endOfRun, nil, err
	}
	record := from.unread[:size]
	from.unread = from.unread[size:]
	return binary.LittleEndian.Uint64(record), record[recordHead:], nil
}

// tournament finds the run with the least key, and the earliest of those that tie. The second half of the
// slice has a leaf for each run, and node i holds the winner of nodes 2i and 2i+1.
type tournament []keyed[int]

func newTournament(runs int) tournament {
	t := make(tournament, 2<<bits.Len(uint(max(runs, 1)-1)))
	for i := range t {
		t[i].key = endOfRun
	}
	return t
}

func (t tournament) winner() keyed[int] { return t[1] }

func (t tournament) set(run int, key uint64) {
	node := len(t)/2 + run
	t[node] = keyed[int]{key, run}
	for node /= 2; node > 0; node /= 2 {
		// A subtraction picks the winner, since a branch would be mispredicted half of the time.
		_, rightWins := bits.Sub64(t[2*node+1].key, t[2*node].key, 0)
		t[node] = t[2*node+int(rightWins)]
	}
}
