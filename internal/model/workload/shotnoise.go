package workload

import (
	"math"
	"math/rand/v2"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/base/portable"
	"github.com/ndnemu/ndnemu/internal/base/seeded"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
)

// shotNoise is the model of Traverso et al., "Temporal Locality in Today's Content Caching" (2013): contents
// are born in a Poisson process, each with a volume, and the requests for one are a Poisson process whose rate
// is its volume times a profile of its age.
//
// Here each rank of a Zipf law has births of its own, one in a lifespan on average, and the rank gives their
// volume. Births are hashes of the seed, the rank and the time, so all clients agree on them and keep no
// table. A client draws candidates at peakDemand times its rate, and keeps each in proportion to the demand
// for its rank at that time (thinning).
type shotNoise struct {
	candidates  arrivals
	ranks       *zipf
	random      *rand.Rand
	key         uint64
	contents    uint64
	lifespan    float64 // in nanoseconds
	exponential bool
	stop        time.Duration
	namedBirths uint64
}

const (
	// peakDemand bounds the demand for a rank, whose mean is 1. It would be higher about a millionth of the time.
	peakDemand = 8
	// mostBirths bounds those of one rank in one period, which is a lifespan long. One period in 10^10 would have more.
	mostBirths = 12
	// pastPeriods have births before the run, so that it starts in the steady state.
	pastPeriods = 24
	// mostShotNoiseContent keeps the numbers of contents below those of a trace's names.
	mostShotNoiseContent = 1<<40 - 1
)

// namedBirths is how many births of one rank there are content numbers for.
func namedBirths(contents uint64, files bool) uint64 {
	if files {
		return max(2, caching.MaxFile/contents) - 1
	}
	return max(2, mostShotNoiseContent/contents) - 1
}

// ShotNoiseEnd is the time from which new contents would take the numbers of old ones.
func ShotNoiseEnd(lifespan time.Duration, contents uint64, files bool) time.Duration {
	periods := float64(namedBirths(contents, files)/mostBirths) - pastPeriods - 1
	return time.Duration(min(max(0, periods)*float64(lifespan), Farthest))
}

func newShotNoise(c Client, times arrivals, _ catalogue) contentSource {
	law := c.Spec.Popularity
	times.rate *= peakDemand
	return &shotNoise{
		candidates: times, ranks: newZipf(c.Contents, law.Alpha, 0), random: times.random,
		key: seeded.Seed(c.Seed, "births", c.Spec.Prefix), contents: c.Contents,
		lifespan: float64(law.Lifespan), exponential: law.Profile == scenario.Exponential,
		stop: min(c.stop(), Farthest), namedBirths: namedBirths(c.Contents, c.Files),
	}
}

func (s *shotNoise) next(now time.Duration) (time.Duration, uint64, bool) {
	for {
		at := s.candidates.next(now)
		if at >= s.stop {
			return 0, 0, false
		}
		rank := s.ranks.draw(s.random)
		if birth, found := s.pick(rank, at, float64(peakDemand*s.random.Float64())); found {
			// The numbers up to contents stay with the lasting catalogue, which other clients may ask for.
			return at, (birth%s.namedBirths+1)*s.contents + rank, true
		}
	}
}

// pick stacks the demands for the contents of a rank, youngest first, and numbers the birth of the one that
// reaches a height. It finds none if the whole stack is lower.
func (s *shotNoise) pick(rank uint64, at time.Duration, height float64) (birth uint64, found bool) {
	periods, phase := math.Modf(float64(at) / s.lifespan)
	rankKey := seeded.Mix(s.key ^ seeded.Mix(rank))
	for back := range uint64(pastPeriods) {
		// The ages of the contents born in this period lie between these, in lifespans.
		oldest := phase + float64(back)
		age := oldest - 1
		if age > 0 && height >= peakDemand*s.demand(age) {
			break // all older contents together cannot reach the height
		}
		first := (uint64(periods) + pastPeriods - back) * mostBirths
		for birth := first; birth < first+mostBirths; birth++ {
			if age -= portable.Log(float64(seeded.Mix(rankKey+birth)>>11+1) / (1 << 53)); age >= oldest {
				break
			}
			if height -= s.demand(age); height < 0 {
				return birth, true
			}
		}
	}
	return 0, false
}

// demand is the profile at an age in lifespans. The area under it is 1.
func (s *shotNoise) demand(age float64) float64 {
	switch {
	case age < 0:
		return 0
	case s.exponential:
		return portable.Exp(-age)
	case age < 1:
		return 1
	}
	return 0
}
