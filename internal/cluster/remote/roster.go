package remote

import (
	"slices"
	"sync"
	"time"
)

const (
	// firstRest is how long a node is set aside at first. It doubles each time, so that a cluster in which no
	// node can work ends up waiting for longer than --wait.
	firstRest   = 20 * time.Second
	longestRest = 24 * time.Hour
	// A node that is lost more than lossesForgiven times in a row, each time within steadyAfter, is set aside too.
	lossesForgiven = 3
	steadyAfter    = time.Minute
)

// roster remembers each node process that a study has met.
type roster struct {
	suspensions suspensions

	mutex   sync.Mutex
	records map[string]*record // by instance, so a node that restarts has a clean one
	// departed has the addresses of the members that were lost or set aside.
	departed []string
}

type record struct {
	latest *member // nil if it never joined
	losses int
	// It is left out for a reason: for good if it is unfit, or else until its rest is over.
	reason string
	unfit  bool
	rest   time.Duration
	until  time.Time
}

// of needs the mutex.
func (r *roster) of(c *candidate) *record {
	if r.records == nil {
		r.records = map[string]*record{}
	}
	if r.records[c.GetInstance()] == nil {
		r.records[c.GetInstance()] = new(record)
	}
	return r.records[c.GetInstance()]
}

// enrol reports whether the same process was a member before.
func (r *roster) enrol(m *member) (returned bool) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	known := r.of(m.candidate)
	returned, known.latest = known.latest != nil, m
	return returned
}

// hasReturned reports whether the process of a lost member has joined again, which shows that it did not die.
func (r *roster) hasReturned(m *member) bool {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.of(m.candidate).latest != m
}

// objection says why a node is left out at present, or is empty.
func (r *roster) objection(c *candidate) string {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if known := r.of(c); known.unfit || time.Now().Before(known.until) {
		return known.reason
	}
	return ""
}

func (r *roster) exclude(c *candidate, reason string) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	known := r.of(c)
	known.unfit, known.reason = true, reason
}

func (r *roster) setAside(m *member, reason string) time.Duration {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.of(m.candidate).beginRest(reason)
}

func (r *record) beginRest(reason string) time.Duration {
	r.rest = min(max(firstRest, 2*r.rest), longestRest)
	r.reason, r.until = reason, time.Now().Add(r.rest)
	return r.rest
}

func (r *roster) noteLoss(m *member, reason string) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	known := r.of(m.candidate)
	if time.Since(m.joined) > steadyAfter {
		known.losses = 0
	}
	if known.losses++; known.losses > lossesForgiven {
		known.beginRest("it is lost again and again: " + reason)
	}
}

func (r *roster) noteFinishedRun(seats []seat) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for _, s := range seats {
		r.of(s.candidate).losses = 0
	}
}

func (r *roster) noteDeparture(m *member) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if !slices.Contains(r.departed, m.address) {
		r.departed = append(r.departed, m.address)
	}
}

func (r *roster) departures() []string {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return slices.Clone(r.departed)
}
