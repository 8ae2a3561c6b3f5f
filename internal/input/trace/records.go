package trace

import (
	"errors"
	"io"
	"strconv"
)

// headRecords is how many records of a binary file are looked at to tell its format.
const headRecords = 100

// record is a request in a binary file.
type record struct {
	id   uint64
	time instant
	size uint32
}

// readRecords reads a binary format whose records have one size.
func (s *source) readRecords(size int, decode func(raw []byte) (record, error)) (rowReader, error) {
	if s.columnsChosen() {
		return nil, s.fault(0, "remove name_column, time_column and client_column", "the %s format has no columns to choose", s.reading.Spec.Format)
	}
	s.noteOwnSizes()
	const remedy = "copy the file again, or check its format"
	var count int64
	var current row
	return func() (*row, error) {
		raw, err := s.in.Peek(size)
		if err != nil && (len(raw) == 0 || !errors.Is(err, io.EOF)) {
			return nil, err
		}
		count++
		_, _ = s.in.Discard(len(raw)) // buffered, so it cannot fail and raw stays whole
		if len(raw) < size {
			return nil, s.malformed(0, remedy, "%s record %d has %d of its %d bytes", s.reading.Spec.Format, count, len(raw), size)
		}
		decoded, err := decode(raw)
		if err != nil {
			return nil, s.malformed(0, remedy, "record %d: %v", count, err)
		}
		current.name = strconv.AppendUint(current.name[:0], decoded.id, 10)
		current.time, current.size = decoded.time, int64(decoded.size)
		return &current, nil
	}, nil
}

// mostlyInOrder reports whether a column can be of times, given how often it falls from one row to the next.
func mostlyInOrder(falls, rows int) bool { return falls <= 2+rows/4 }
