package workload

import (
	"math/rand/v2"
	"time"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
)

// Farthest bounds arrival times, so that a tiny rate cannot overflow them. It is some 73 years.
const Farthest = 1 << 61

// arrivals gives the times of one client's requests.
type arrivals struct {
	kind   scenario.Arrivals
	start  time.Duration
	rate   float64
	random *rand.Rand
	count  float64 // of constant intervals so far
	// A Poisson clock is whole nanoseconds and a remainder, so that rounding does not bias the rate.
	whole     time.Duration
	remainder float64
}

// next gives the next request's time. A closed client asks at once, so it is called when it may.
func (a *arrivals) next(now time.Duration) time.Duration {
	switch a.kind {
	case scenario.Constant:
		offset := a.count * float64(time.Second) / a.rate
		a.count++
		return a.start + time.Duration(min(offset, Farthest))
	case scenario.Poisson:
		gap := min(a.remainder+a.random.ExpFloat64()*float64(time.Second)/a.rate, Farthest)
		a.whole = min(a.whole+time.Duration(gap), Farthest)
		a.remainder = gap - float64(time.Duration(gap))
		return a.start + a.whole
	default:
		return max(now, a.start)
	}
}
