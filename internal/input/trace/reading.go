package trace

import (
	"fmt"
	"strings"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/input/units"
)

// Reading tells how a trace was read.
type Reading struct {
	// Spec is the job's, with what was guessed filled in. Reading by it gives the same spool.
	Spec scenario.Trace
	// Timed says that the spool has the trace's times.
	Timed bool
	// Notes tell the user what was chosen, skipped or reordered, and Warnings what looks wrong.
	Notes, Warnings []string
}

// report sums up a scan, once its names are counted.
func (s *scan) report(names int64) Reading {
	summary := fmt.Sprintf("read as %s: %s for %s", s.reading.Spec.Format, countOf(s.requests, "request"), countOf(names, "distinct name"))
	if s.reading.Timed {
		summary += ", replayed at the times" + s.timeColumn + " over " + units.FormatDuration(s.clock.span())
	} else {
		summary += ", replayed in the file's order"
	}
	if len(s.columns) > 0 {
		summary += " (" + strings.Join(s.columns, ", ") + ")"
	}
	s.noteOddities()
	s.noteTimes()
	s.noteClients()
	s.doubt(names)
	s.reading.Notes = append([]string{summary}, s.reading.Notes...)
	return s.reading
}

func (s *scan) noteTimes() {
	switch {
	case !s.reading.Timed && s.clock.backwards > 0:
		s.warn("time goes backwards at %d of %d requests, so the times are not used; set `arrivals: trace` to replay in order of time, or `arrivals: closed` to keep the file's order",
			s.clock.backwards, s.requests)
		return
	case !s.reading.Timed && !s.spec.Spread:
		s.note("spread has no effect, since the trace's times are not used")
	case !s.reading.Timed && s.spec.TimeUnit != 0 && s.spec.TimeUnit != newClock(0).unit:
		s.note("time_unit has no effect, since the trace's times are not used; `arrivals: trace` uses them")
	case s.shared > 0:
		s.note("%d requests share their time with others, and are spread over its tick of %s; `spread: false` keeps them together", s.shared, units.FormatDuration(s.clock.tick()))
	}
	if s.clock.backwards > 0 {
		s.note("time goes backwards at %d of %d requests; they are replayed in order of time", s.clock.backwards, s.requests)
	}
}

func (s *scan) noteClients() {
	switch values, clients := s.clientValues, s.job.Clients; {
	case values == maxClientValues:
		s.note("the client column has %d values or more, which share %s", values, countOf(clients, "client"))
	case values > clients:
		s.note("the client column has %d values, which share %s", values, countOf(clients, "client"))
	case values > 0 && values < clients:
		s.note("the client column has %s, so %d of %d clients ask for nothing", countOf(values, "value"), clients-values, clients)
	}
}

// doubt warns of what real traces seldom show, and misread ones often do.
func (s *scan) doubt(names int64) {
	const check = "; check format and name_column. The first name is %s"
	switch repeats := s.requests - names; {
	case s.requests == 1:
	case repeats == 0:
		s.warn("no name repeats, so no cache can hit"+check, quote(s.firstName))
	case 100*repeats < s.requests:
		s.warn("hardly any name repeats (%d of %d requests)"+check, repeats, s.requests, quote(s.firstName))
	case names == 1:
		s.warn("there is only one name"+check, quote(s.firstName))
	}
	if format := s.reading.Spec.Format; (format == linesFormat.name || format == lirsName) && s.requests > 2 {
		for word := range strings.FieldsSeq(s.firstName) {
			if count, _ := wholeNumber(word); count == s.requests-1 {
				s.warn("the first line, %s, counts the lines below it, but was read as a name; `header: true` skips it", quote(s.firstName))
				break
			}
		}
	}
}
