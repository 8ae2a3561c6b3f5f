package trace

import (
	"errors"
	"io"
	"math"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/base/flat"
	"github.com/ndnemu/ndnemu/internal/input/table"
)

// scan is what one pass over a trace found.
type scan struct {
	*source
	stream    requestStream // by client and then by time, once the scan is over
	clock     clock
	requests  int64
	firstName string
	earliest  int64 // of the final times
	shared    int64 // how many requests were spread

	clients      flat.Table[key, uint32] // by the value in the client column
	clientValues int
	skipped      int64
	firstSkipped *badinput.Error
}

func scanTrace(job Job, names *nameCounter, sizes *sizeSorter, work *workspace) (*scan, error) {
	if job.Clients < 1 || job.Clients > math.MaxInt32 {
		return nil, badinput.At(job.Path, 0, "place at least one client", "cannot spread a trace over %d clients", job.Clients)
	}
	opened, err := openSource(job)
	if err != nil {
		return nil, err
	}
	defer opened.in.close()
	rows, err := opened.openRows()
	if err != nil {
		return nil, err
	}
	inFileOrder := work.newScratch()
	s := &scan{source: opened, clock: newClock(job.Spec.TimeUnit), stream: requestsIn(inFileOrder)}
	if err := s.readAll(rows, &requestBlock{counter: names, sizes: sizes, out: inFileOrder}); err != nil {
		return nil, err
	}
	s.clientValues, s.clients = s.clients.Len(), flat.Table[key, uint32]{}
	if err := s.checkCounts(); err != nil {
		return nil, err
	}
	if err := s.settleTimes(work); err != nil {
		return nil, err
	}
	if job.Clients > 1 {
		s.stream, err = s.stream.sortedBy(work, s.requests, func(r request) uint64 { return r.client })
	}
	return s, err
}

// settleTimes gives each request its final time, and leaves the requests in order of time.
func (s *scan) settleTimes(work *workspace) (err error) {
	if !s.reading.Timed {
		return nil
	}
	// Only the scenario may ask for another order than the file's.
	if s.clock.backwards > 0 && !s.job.NeedTimes {
		s.reading.Timed, s.stream = false, s.stream.withoutTimes()
		return nil
	}
	s.earliest = s.clock.earliest
	if err := s.checkUnit(&s.clock); err != nil {
		return err
	}
	if s.clock.backwards > 0 {
		s.stream, err = s.stream.sortedBy(work, s.requests, func(r request) uint64 { return uint64(r.at - s.earliest) })
	}
	if err != nil || !s.spec.Spread {
		return err
	}
	return s.spread(work)
}

func (s *scan) readAll(rows rowReader, block *requestBlock) error {
	for {
		r, err := rows()
		if err == nil {
			err = s.checkSize(r)
		}
		var at int64
		if err == nil && s.reading.Timed {
			at, err = s.timeOf(r)
		}
		if err != nil {
			if errors.Is(err, io.EOF) {
				return errors.Join(block.drain(), block.out.flush())
			}
			if err := s.skip(err); err != nil {
				return err
			}
			continue
		}
		if s.requests == 0 {
			s.firstName = string(r.name)
		}
		block.add(r.name, s.clientOf(r.client), at, uint32(r.size))
		if s.requests++; block.full() {
			if err := block.drain(); err != nil {
				return err
			}
		}
	}
}

func (s *scan) timeOf(r *row) (int64, error) {
	at, fits := s.clock.since(r.time)
	if !fits {
		return 0, s.malformed(r.line, timeUnitRemedy, "the time of request %d is of another kind than the first, or over %d years from it", s.requests+1, maxSpan/year)
	}
	return at, nil
}

func isMalformed(err error) bool {
	_, is := errors.AsType[table.Malformed](err)
	return is
}

// skip passes over a malformed line if the scenario allows it, and else gives the error to end with.
func (s *scan) skip(err error) error {
	bad, malformed := errors.AsType[table.Malformed](err)
	if !malformed {
		return err
	}
	if !s.spec.SkipMalformed {
		bad.Fault.Remedy += ", or set skip_malformed: true"
		return bad.Fault
	}
	if s.skipped++; s.skipped == 1 {
		s.firstSkipped = bad.Fault
	}
	return nil
}

// checkCounts refuses what only the whole trace shows to be wrong.
func (s *scan) checkCounts() error {
	switch first := s.firstSkipped; {
	case s.skipped > s.requests:
		return s.fault(first.Line, "check format and the columns", "%s, and %d of %d rows are malformed", first.Problem, s.skipped, s.skipped+s.requests)
	case s.requests == 0 && len(s.spec.Methods) > 0:
		return s.fault(0, "list methods that the trace has, or remove the key", "no request has one of the methods %s", quoteAll(s.spec.Methods))
	case s.requests == 0:
		return noRequests(s.job.Path)
	case s.skipped > 0 && first.Line == 0:
		s.note("skipped %s, the first because %s", countOf(s.skipped, "malformed record"), first.Problem)
	case s.skipped > 0:
		s.note("skipped %s, the first being line %d (%s)", countOf(s.skipped, "malformed line"), first.Line, first.Problem)
	}
	return nil
}

// maxClientValues bounds the table of the client column's values. Later ones are spread by their hash.
const maxClientValues = 1 << 19

func (s *scan) clientOf(value []byte) uint64 {
	clients := uint64(s.job.Clients)
	if value == nil {
		return uint64(s.requests) % clients
	}
	k := keyOf(value)
	if position := s.clients.Find(k); position >= 0 {
		return uint64(*s.clients.At(position))
	}
	seen := uint64(s.clients.Len())
	if seen == maxClientValues {
		return k.content() * golden >> 32 % clients
	}
	client, _ := s.clients.Put(k)
	*client = uint32(seen % clients)
	return seen % clients
}
