package workload

import (
	"math/rand/v2"
	"time"

	"github.com/ndnemu/ndnemu/internal/base/portable"
)

// Farthest bounds arrival times, so that a tiny rate cannot overflow them. It is some 73 years.
const Farthest = 1 << 61

// arrivals gives the times of one client's requests.
type arrivals struct {
	kind   arrivalKind
	start  time.Duration
	rate   float64
	random *rand.Rand
	count  float64 // of constant intervals so far
	// A Poisson clock is whole nanoseconds and a remainder, so that rounding does not bias the rate.
	whole     time.Duration
	remainder float64
}

func (a *arrivals) next(now time.Duration) time.Duration { return a.kind.next(a, now) }

func (a *arrivals) constant(time.Duration) time.Duration {
	offset := a.count * float64(time.Second) / a.rate
	a.count++
	return a.start + time.Duration(min(offset, Farthest))
}

func (a *arrivals) poisson(time.Duration) time.Duration {
	gap := min(a.remainder+portable.Exponential(a.random)*float64(time.Second)/a.rate, Farthest)
	a.whole = min(a.whole+time.Duration(gap), Farthest)
	a.remainder = gap - float64(time.Duration(gap))
	return a.start + a.whole
}

// atOnce is for a client that waits for Data, which calls it when it may ask again.
func (a *arrivals) atOnce(now time.Duration) time.Duration { return max(now, a.start) }
