package trace

import (
	"cmp"
	"encoding/binary"
	"errors"
	"math"

	"github.com/ndnemu/ndnemu/internal/base/flat"
	"github.com/ndnemu/ndnemu/internal/input/units"
)

// sizeSorter finds the size of each name of a prefix: that of its first request which gives one.
type sizeSorter struct {
	sorted       *runs
	batch, spare []keyed[uint32]
	room         int
	failure      error
}

func newSizeSorter(work *workspace) *sizeSorter {
	const bytesInBatch = 2 * 16 // a keyed size, and its spare place for sorting
	return &sizeSorter{sorted: newRuns(work), room: work.budget/4/bytesInBatch + 1}
}

func (s *sizeSorter) add(name key, size uint32) {
	if s.batch = append(s.batch, keyed[uint32]{uint64(name), size}); len(s.batch) == s.room {
		s.endRun()
	}
}

func (s *sizeSorter) endRun() {
	if len(s.spare) < len(s.batch) {
		s.spare = make([]keyed[uint32], len(s.batch))
	}
	s.failure, s.batch = cmp.Or(s.failure, spill(s.sorted, s.batch, s.spare, binary.LittleEndian.AppendUint32)), s.batch[:0]
}

// sizeSection is the sizes as a spool has them, and what the user is told about them.
type sizeSection struct {
	*scratch
	names, unsized, changing int64
	smallest, largest        uint32
}

func (s *sizeSorter) finish(numbers *numbering, work *workspace) (*sizeSection, error) {
	s.endRun()
	s.batch, s.spare = nil, nil
	section := &sizeSection{scratch: work.newScratch(), smallest: math.MaxUint32}
	var name uint64
	var size uint32
	var changes bool
	endName := func() {
		if name == 0 {
			return
		}
		section.add(numbers.content(key(name)), size, changes)
		size, changes = 0, false
	}
	err := s.sorted.merge(func(k uint64, payload []byte) {
		if k != name {
			endName()
		}
		given := binary.LittleEndian.Uint32(payload)
		name, size = k, cmp.Or(size, given)
		changes = changes || given != 0 && given != size
	})
	endName()
	return section, cmp.Or(s.failure, err)
}

func (s *sizeSection) add(content uint64, size uint32, changes bool) {
	s.extend(binary.AppendUvarint(binary.AppendUvarint(s.pending, content), uint64(size)))
	s.names, s.smallest, s.largest = s.names+1, min(s.smallest, size), max(s.largest, size)
	if size == 0 {
		s.unsized++
	}
	if changes {
		s.changing++
	}
}

// tell notes what the sizes are, and refuses a prefix that has none.
func (s *sizeSection) tell(to *scan) error {
	if s.unsized == s.names {
		return to.fault(0, "check size_column, or give the producer a size or a law as its payload", "no request has a size above 0")
	}
	to.note("the contents have %d to %d bytes", s.smallest, s.largest)
	if s.changing > 0 {
		to.note("the size changes for %s of %d; each keeps that of its first request", countOf(s.changing, "name"), s.names)
	}
	if s.unsized > 0 {
		to.warn("no request gives a size above 0 for %s of %d, whose Data is therefore empty", countOf(s.unsized, "name"), s.names)
	}
	return nil
}

// sizeOf reads a cell of the size column. Logs have a dash, or nothing, where no body was sent.
func (r *requestParser) sizeOf(line int, cell []byte) (int64, error) {
	size, whole := wholeNumber(cell)
	if whole || !r.job.needsSizes() || len(cell) == 0 || string(cell) == "-" {
		return size, nil
	}
	// Programs that hold a column with gaps as floats write 512.0. A point before three digits may mark thousands.
	if end := len(cell) - len(".0"); end > 0 && string(cell[end:]) == ".0" {
		if size, whole = wholeNumber(cell[:end]); whole {
			return size, nil
		}
	}
	return 0, r.malformed(line, "write a whole number of bytes, or check size_column", "cannot read the size %s in %s", quote(cell), r.columns.describe(r.columns.size))
}

// noteOwnSizes is for the formats that have sizes and no columns.
func (s *source) noteOwnSizes() {
	if s.spec.SizeColumn != "" {
		s.note("the %s format has no columns to choose, so its own sizes stand for size_column", s.reading.Spec.Format)
	}
}

func (s *scan) checkSize(r *row) error {
	if !s.job.needsSizes() || r.size <= int64(s.job.LargestSize) {
		return nil
	}
	return s.malformed(r.line, "check size_column", "a size of %s passes the limit of %s for one packet", units.Size(r.size), s.job.LargestSize)
}

// Sizes are the bytes of all contents of one PrepareAll.
type Sizes struct {
	byContent flat.Table[uint64, uint32]
	// All has one size for each content.
	All []uint32
}

// Of reports false for a content that no trace asks for.
func (s *Sizes) Of(content uint64) (uint32, bool) {
	if position := s.byContent.Find(content); position >= 0 {
		return *s.byContent.At(position), true
	}
	return 0, false
}

// Sizes reads the sizes into memory, once. It fails for a spool that was prepared without them.
func (s *Spool) Sizes() (*Sizes, error) { return s.loadSizes() }

func (s *Spool) readSizes() (*Sizes, error) {
	if s.sizes == nil {
		return nil, s.failure(errors.New("it has no sizes"))
	}
	sizes, from := new(Sizes), newSectionReader(s.sizes, 0, s.sizes.Size(), scratchBuffer)
	for {
		if err := from.fill(2 * binary.MaxVarintLen64); err != nil {
			return nil, s.failure(err)
		}
		if len(from.unread) == 0 && len(sizes.All) > 0 {
			return sizes, nil
		}
		content, hasContent := from.uvarint()
		size, hasSize := from.uvarint()
		own, added := sizes.byContent.Put(content)
		if !hasContent || !hasSize || !added || size > math.MaxInt32 {
			return nil, s.failure(errDamaged)
		}
		*own, sizes.All = uint32(size), append(sizes.All, uint32(size))
	}
}
