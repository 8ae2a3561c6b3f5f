package workload

import (
	"time"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
)

const (
	leastTimeout   = 200 * time.Millisecond
	longestTimeout = 200 * time.Second
	mostBackoffs   = 6 // doublings
	checkEvery     = 50 * time.Millisecond
)

// AdaptiveTimer is the retransmission timer of ndnSIM's consumers. Its zero value has measured nothing.
type AdaptiveTimer struct {
	smoothed, deviation time.Duration
	backoffs            int
	measured            bool
}

// Timeout is how long after it was sent an Interest counts as lost.
func (t *AdaptiveTimer) Timeout() time.Duration {
	timeout := scenario.FirstAdaptiveTimeout
	if t.measured {
		timeout = max(leastTimeout, t.smoothed+4*t.deviation)
	}
	return min(longestTimeout, timeout<<t.backoffs)
}

// Measure takes the round trip of a name that was sent only once.
func (t *AdaptiveTimer) Measure(roundTrip time.Duration) {
	if !t.measured {
		*t = AdaptiveTimer{smoothed: roundTrip, deviation: roundTrip / 2, measured: true}
		return
	}
	miss := roundTrip - t.smoothed
	t.smoothed += miss / 8
	t.deviation += (miss.Abs() - t.deviation) / 4
	t.backoffs = 0
}

// BackOff doubles the timeout, for an Interest that has timed out.
func (t *AdaptiveTimer) BackOff() { t.backoffs = min(t.backoffs+1, mostBackoffs) }

// NextCheck is the first check after now at which an Interest sent at some time may have timed out. It does
// not go by the present timeout, which can shrink meanwhile.
func (t *AdaptiveTimer) NextCheck(now, sent time.Duration) time.Duration {
	return (max(now+1, sent+leastTimeout) + checkEvery - 1) / checkEvery * checkEvery
}
