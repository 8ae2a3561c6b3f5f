package metrics

import (
	"strings"
	"time"

	"github.com/ndnemu/ndnemu/forwarding"
)

// OwnPrefix starts the name of the metric for a policy's own counter.
const OwnPrefix = "counters_"

// Own is the metric for a policy's own counter. It is not in the Table, since results can hold counters that this
// program has never heard of.
func Own(counter string) *Metric {
	return &Metric{Name: OwnPrefix + counter, Title: strings.ReplaceAll(counter, "_", " "), Terminal: Always, Report: Always}
}

// CountOwn adds to a policy's own counter.
func (t *Totals) CountOwn(counter string, n int64) {
	if t.Own == nil {
		t.Own = map[string]int64{}
	}
	t.Own[counter] += n
}

// MessageSent counts a policy's message that was put on a link, and reports whether it is a measured one.
func (r *Recorder) MessageSent(now time.Duration, link *Crossings, size int64, busy time.Duration, arrives bool) bool {
	if !r.Period.Contains(now) {
		return false
	}
	link.Busy += busy
	r.Add(Messages, 1)
	if r.Add(MessageBytes, size); !arrives {
		r.Add(MessageDrops, 1)
	}
	return true
}

// Fetched counts an Interest that a router sent for itself.
func (r *Recorder) Fetched(router *Routed, level uint8, interest *forwarding.Packet) {
	if interest.Measured {
		r.Add(Fetches, 1)
		router.InterestsOut++
		r.content(interest.Name).Levels[level%Levels].InterestsOut++
	}
}
