package trace

import (
	"cmp"
	"encoding/binary"
	"math/bits"
)

// spread spaces the requests of each time evenly over its tick, in the file's order: four requests at
// second 7 go to 7, 7.25, 7.5 and 7.75. No two times are less than a tick apart, so none changes place.
// The requests must be sorted by time.
func (s *scan) spread(work *workspace) error {
	// A time may have more requests than fit in memory, so they are counted in a pass of their own.
	counts, together, tick := work.newScratch(), s.stream, uint64(s.clock.tick())
	if err := s.countByTime(counts); err != nil {
		return err
	}
	s.stream = func(visit func(request)) error {
		groups := counts.reader()
		var place, count uint64
		var failure error
		err := together(func(r request) {
			if place == count {
				if failure = cmp.Or(failure, groups.fill(binary.MaxVarintLen64)); failure != nil {
					return
				}
				count, _ = groups.uvarint()
				place = 0
			}
			high, low := bits.Mul64(place, tick)
			offset, _ := bits.Div64(high, low, count)
			place++
			r.at += int64(offset)
			visit(r)
		})
		return cmp.Or(err, failure)
	}
	return nil
}

func (s *scan) countByTime(counts *scratch) error {
	var at, count int64
	endGroup := func() {
		if count > 1 {
			s.shared += count
		}
		counts.extend(binary.AppendUvarint(counts.pending, uint64(count)))
		count = 0
	}
	err := s.stream(func(r request) {
		if count > 0 && r.at != at {
			endGroup()
		}
		at, count = r.at, count+1
	})
	endGroup()
	return cmp.Or(err, counts.flush())
}
