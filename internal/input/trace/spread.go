package trace

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"math/bits"
)

// spread spaces the requests of each time evenly over its tick, in the file's order: four requests at
// second 7 go to 7, 7.25, 7.5 and 7.75. No two times are less than a tick apart, so none changes place.
// The requests must be sorted by time.
func (s *scan) spread(work *workspace) error {
	// A time may have more requests than fit in memory, so they are counted in a pass of their own.
	counts := work.newScratch()
	if err := s.countByTime(counts); err != nil {
		return err
	}
	groups := bufio.NewReader(io.NewSectionReader(counts.file, 0, counts.size))
	tick := uint64(s.clock.tick())
	var place, count uint64
	return s.retime(work, func(at int64) (_ int64, err error) {
		if place == count {
			if count, err = binary.ReadUvarint(groups); err != nil {
				return 0, err
			}
			place = 0
		}
		high, low := bits.Mul64(place, tick)
		offset, _ := bits.Div64(high, low, count)
		place++
		return at + int64(offset), nil
	})
}

func (s *scan) countByTime(counts *scratch) error {
	var at, count int64
	var buffer []byte
	endGroup := func() {
		if count > 1 {
			s.shared += count
		}
		buffer, count = binary.AppendUvarint(buffer[:0], uint64(count)), 0
		counts.append(buffer)
	}
	err := s.sorted.merge(func(r request) {
		if count > 0 && r.at != at {
			endGroup()
		}
		at, count = r.at, count+1
	})
	endGroup()
	return errors.Join(err, counts.flush())
}
