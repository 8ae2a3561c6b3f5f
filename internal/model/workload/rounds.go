package workload

import (
	"math"
	"math/rand/v2"
	"time"

	"github.com/ndnemu/ndnemu/internal/base/portable"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
)

// LargestRound bounds the requests to be expected in a round, which are all held in memory.
const LargestRound = 1_000_000

// mostEmptyRounds ends a client whose rounds next to never ask for anything.
const mostEmptyRounds = 1_000_000

// RequestsPerArrival is 1, or about the mean size of a round.
func RequestsPerArrival(spec *scenario.Client, contents uint64) float64 {
	if spec.Popularity == nil || spec.Popularity.Name != scenario.Rounds {
		return 1
	}
	ranks := zipf{alpha: spec.Popularity.Alpha}
	return min(float64(contents), spec.Popularity.C*(1+ranks.integral(float64(contents))))
}

// rounds is Rodrigues's workload: in each round, rank o is asked for with probability c/o^alpha.
type rounds struct {
	arrivals     arrivals
	catalogue    catalogue
	stop, runEnd time.Duration
	c, alpha     float64
	random       *rand.Rand

	at    time.Duration
	ranks []uint64 // what is left of the round
}

func newRounds(c Client, times arrivals, contents catalogue) contentSource {
	law := c.Spec.Popularity
	return &rounds{arrivals: times, catalogue: contents, stop: c.stop(), runEnd: c.RunEnd, c: law.C, alpha: law.Alpha, random: times.random}
}

func (r *rounds) next(now time.Duration) (time.Duration, uint64, bool) {
	for empty := 0; len(r.ranks) == 0; empty++ {
		if r.at = r.arrivals.next(now); r.at >= r.stop || r.at >= r.runEnd && empty > mostEmptyRounds {
			return 0, 0, false
		}
		r.drawRound()
	}
	rank := r.ranks[len(r.ranks)-1]
	r.ranks = r.ranks[:len(r.ranks)-1]
	return r.at, r.catalogue.content(rank, r.at), true
}

// drawRound jumps ahead at the last rank's probability, which bounds all later ones, and thins the
// result, so a round costs its requests rather than the catalogue. The order is then shuffled, because
// asking by rank would tell LRU and MRU which contents are popular.
func (r *rounds) drawRound() {
	bound := min(1, r.c)
	for rank := 1.0; bound > 0; rank++ {
		if bound < 1 {
			rank += math.Floor(portable.Exponential(r.random) / -portable.Log1p(-bound))
		}
		if rank > float64(r.catalogue.size) {
			break
		}
		chance := min(1, r.c*portable.Pow(rank, -r.alpha))
		if r.random.Float64()*bound < chance {
			r.ranks = append(r.ranks, uint64(rank))
		}
		bound = chance
	}
	r.random.Shuffle(len(r.ranks), func(i, j int) { r.ranks[i], r.ranks[j] = r.ranks[j], r.ranks[i] })
}
