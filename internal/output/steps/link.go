package steps

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// Request is a client's request, or a fetch by a router's policy.
type Request struct {
	Name   caching.Name
	Start  time.Duration
	Entity int32
	Serial uint64 // 0 for a fetch
	Stage  metrics.Stage

	open    bool // its client waits for it
	packets int  // on links, or about to be sent
	visits  []*visit
}

// Over reports whether the request will have no more steps.
func (r *Request) Over() bool { return !r.open && r.packets == 0 }

// Linked is a step with the request that it serves.
type Linked struct {
	Step
	// Request is nil for a change to a store that none of the name's packets brought about.
	Request *Request
	// Behind is the request whose Interest went upstream, for one that Waits.
	Behind *Request
}

// visit is an Interest in a PIT entry.
type visit struct {
	request *Request
	number  int
	router  int32
	entry   caching.Name
	expires time.Duration
	ended   bool // before it expired
}

// cause is a packet on a link, or one that has arrived and whose consequences have yet to be sent.
type cause struct {
	request *Request
	left    int32
	answer  bool // it is Data or a Nack
}

// place is a name at a router, with the peer that asked for it. In upstream it is a PIT entry, with no peer.
type place struct {
	name         caching.Name
	router, peer int32
}

type requestKey struct {
	client int32
	serial uint64
}

// linker holds only what is in flight or pending, so its memory does not grow with the run.
type linker struct {
	period   metrics.Period
	causes   map[uint64]cause
	open     map[requestKey]*Request
	waiting  map[place][]*visit
	upstream map[place]visit
	visits   int
	sweepAt  int // at this many visits
}

// Log visits the steps of a run in order, for as long as visit says so.
type Log func(visit func(*Step) bool) error

// Link visits the steps of a log with their requests, for as long as yield says so.
func Link(log Log, period metrics.Period, yield func(*Linked) bool) error {
	l := &linker{period: period, causes: map[uint64]cause{}, open: map[requestKey]*Request{}, waiting: map[place][]*visit{}, upstream: map[place]visit{}}
	var gap error
	err := log(func(step *Step) bool {
		switch linked := (&Linked{Step: *step}); {
		case step.Kind == Forgot:
			for _, linked.Request = range l.forget(step) {
				if linked.Name = linked.Request.Name; !yield(linked) {
					return false
				}
			}
			return true
		case l.expects(step):
			l.link(linked)
			return yield(linked)
		}
		gap = fmt.Errorf("the steps have a gap: nothing led to the step %q of entity %d at %v", step.Kind, step.Entity, step.At)
		return false
	})
	return cmp.Or(err, gap)
}

// expects reports whether what led to a step is known.
func (l *linker) expects(s *Step) bool {
	switch s.Kind {
	case Asked, Fetched, Stored, Removed, Held:
		return true
	case Retransmitted, Satisfied, Failed:
		return l.open[requestKey{s.Entity, s.Serial}] != nil
	}
	return l.causes[s.Cause].request != nil
}

func (l *linker) link(s *Linked) {
	own := requestKey{s.Entity, s.Serial}
	switch {
	case s.Kind == Asked:
		s.Request = &Request{Name: s.Name, Start: s.At, Entity: s.Entity, Serial: s.Serial, Stage: s.Stage, open: true}
		l.open[own] = s.Request
	case s.Kind == Fetched:
		s.Request = &Request{Name: s.Name, Start: s.At, Entity: s.Entity, Stage: l.period.StageAt(s.At)}
	case s.Kind == Retransmitted:
		s.Request = l.open[own]
	case s.Kind == Satisfied || s.Kind == Failed:
		s.Request = l.open[own]
		s.Request.open = false
		delete(l.open, own)
		return
	case s.Leaving:
		l.leave(s)
		return
	case s.Packet == NoPacket:
		// It belongs to the packet in hand, if there is one. That packet has Data to send, so it is still known.
		s.Request = l.causes[s.Cause].request
	default:
		s.Request = l.use(s.Cause).request
	}
	if s.Sends > 0 {
		l.expect(s.Cause, cause{s.Request, s.Sends, s.Packet != Interest})
	}
	if s.Entry != 0 {
		l.pend(s)
	} else if s.Reason == NoEntry {
		s.Reason = whyNoEntry(s)
	}
}

func (l *linker) expect(id uint64, c cause) {
	l.causes[id] = c
	c.request.packets += int(c.left)
}

// use counts off one of the steps that a cause is kept for.
func (l *linker) use(id uint64) cause {
	c := l.causes[id]
	c.request.packets--
	if c.left--; c.left == 0 {
		delete(l.causes, id)
	} else {
		l.causes[id] = c
	}
	return c
}

func (l *linker) leave(s *Linked) {
	c := l.use(s.Cause)
	if s.Request = c.request; c.answer {
		s.Request = l.answer(s, c.request)
	}
	if s.Kind == Sent {
		l.expect(s.ID, cause{request: s.Request, left: 1})
	}
}

// answer finds the request that Data or a Nack is sent to a peer for. That is the one that it came for, if that came
// by this peer or none did. Otherwise it is the first of those that came by the peer and waited.
func (l *linker) answer(s *Linked, own *Request) *Request {
	at := place{s.Name, s.Entity, s.Peer}
	visits := l.waiting[at]
	chosen := slices.IndexFunc(visits, func(v *visit) bool { return v.request == own })
	if chosen < 0 {
		chosen = slices.IndexFunc(visits, func(v *visit) bool { return v.request.open && v.expires > s.At })
	}
	if chosen < 0 {
		// An Interest that has run out stays in its entry for as long as later ones keep that alive.
		chosen = slices.IndexFunc(visits, func(v *visit) bool { return v.request.open })
	}
	if chosen < 0 {
		return own
	}
	answered := visits[chosen]
	l.keep(at, func(v *visit) bool {
		v.ended = v.entry == answered.entry
		return !v.ended
	})
	return answered.request
}

func (l *linker) keep(at place, stays func(*visit) bool) {
	if l.waiting[at] = slices.DeleteFunc(l.waiting[at], func(v *visit) bool { return !stays(v) }); len(l.waiting[at]) == 0 {
		delete(l.waiting, at)
	}
}

// pend notes an Interest that has made or joined a PIT entry.
func (l *linker) pend(s *Linked) {
	l.visits++
	v := &visit{request: s.Request, number: l.visits, router: s.Entity, entry: s.Entry, expires: s.At + s.Lifetime}
	if s.Peer != Nobody {
		from := place{s.Name, s.Entity, s.Peer}
		l.waiting[from], s.Request.visits = append(l.waiting[from], v), append(s.Request.visits, v)
	}
	entry := place{name: s.Entry, router: s.Entity}
	ahead := l.upstream[entry]
	if ahead.expires = max(ahead.expires, v.expires); s.Kind == Waits {
		s.Behind = ahead.request
	} else {
		ahead.request = s.Request
	}
	if l.upstream[entry] = ahead; l.visits >= l.sweepAt {
		l.sweep(s.At)
	}
}

// sweep forgets the Interests that nobody waits for any more, seldom enough to cost the same for each.
func (l *linker) sweep(now time.Duration) {
	maps.DeleteFunc(l.upstream, func(_ place, v visit) bool { return v.expires <= now })
	left := len(l.upstream)
	for at := range l.waiting {
		l.keep(at, func(v *visit) bool { return v.expires > now || v.request.open })
		left += len(l.waiting[at])
	}
	const leastBetween = 4096
	l.sweepAt = l.visits + max(leastBetween, left)
}

// forget gives the open requests that waited in the PIT of a router that has failed, in the order in which they came.
func (l *linker) forget(s *Step) (requests []*Request) {
	var lost []*visit
	for at, visits := range l.waiting {
		if at.router == s.Entity {
			lost = append(lost, visits...)
			delete(l.waiting, at)
		}
	}
	slices.SortFunc(lost, func(a, b *visit) int { return cmp.Compare(a.number, b.number) })
	told := map[*Request]bool{}
	for _, v := range lost {
		if v.expires <= s.At {
			continue
		}
		if v.ended = true; v.request.open && !told[v.request] {
			requests, told[v.request] = append(requests, v.request), true
		}
	}
	return requests
}

// whyNoEntry tells Data that came too late from Data that another copy has beaten.
func whyNoEntry(s *Linked) Reason {
	for _, v := range slices.Backward(s.Request.visits) {
		if v.router == s.Entity {
			if !v.ended && v.expires <= s.At {
				return Expired
			}
			break
		}
	}
	return NoEntry
}
