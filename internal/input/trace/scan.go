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
	sorted           *requestSorter
	clock            clock
	requests         int64
	firstName        string
	earliest, latest int64 // of the final times
	shared           int64 // how many requests were spread

	clients      flat.Table[key, uint32] // by the value in the client column
	clientValues int
	skipped      int64
	firstSkipped *badinput.Error
}

func scanTrace(job Job, names *nameCounter, work *workspace) (*scan, error) {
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
	order := byClient
	if opened.reading.Timed && job.Spec.Spread {
		order = byTime
	}
	s := &scan{source: opened, clock: newClock(job.Spec.TimeUnit), sorted: newRequestSorter(work, order)}
	if err := s.readAll(rows, names); err != nil {
		return nil, err
	}
	s.clientValues, s.clients = s.clients.Len(), flat.Table[key, uint32]{}
	if err := s.checkCounts(); err != nil {
		return nil, err
	}
	return s, s.settleTimes(work)
}

// settleTimes gives each request its final time, and leaves the requests sorted by client.
func (s *scan) settleTimes(work *workspace) error {
	if !s.reading.Timed {
		return nil
	}
	// Only the scenario may ask for another order than the file's.
	if s.clock.backwards > 0 && !s.job.NeedTimes {
		s.reading.Timed = false
		return s.retime(work, func(int64) (int64, error) { return 0, nil })
	}
	s.earliest, s.latest = s.clock.earliest, s.clock.latest
	if err := s.checkUnit(&s.clock); err != nil || !s.spec.Spread {
		return err
	}
	return s.spread(work)
}

// retime visits the requests in their present order, and sorts them by client with new times.
func (s *scan) retime(work *workspace, moved func(at int64) (int64, error)) error {
	before := s.sorted
	s.sorted = newRequestSorter(work, byClient)
	var failure error
	err := before.merge(func(r request) {
		if failure == nil {
			r.at, failure = moved(r.at)
		}
		if failure == nil {
			s.latest, failure = max(s.latest, r.at), s.sorted.add(r)
		}
	})
	return errors.Join(err, failure, s.sorted.flush(), before.file.discard())
}

func (s *scan) readAll(rows rowReader, names *nameCounter) error {
	for {
		r, err := rows()
		var at int64
		if err == nil && s.reading.Timed {
			at, err = s.timeOf(r)
		}
		if errors.Is(err, io.EOF) {
			return s.sorted.flush()
		} else if err != nil {
			if err := s.skip(err); err != nil {
				return err
			}
			continue
		}
		k, err := names.count(r.name)
		if err != nil {
			return err
		}
		if s.requests == 0 {
			s.firstName = string(r.name)
		}
		if err := s.sorted.add(request{s.clientOf(r.client), at, uint64(s.requests), k}); err != nil {
			return err
		}
		s.requests++
	}
}

func (s *scan) timeOf(r row) (int64, error) {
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
		return k.content() * 0x9e3779b97f4a7c15 >> 32 % clients
	}
	client, _ := s.clients.Put(k)
	*client = uint32(seen % clients)
	return seen % clients
}
