package workload

import (
	"math/rand/v2"
	"strconv"
	"time"

	"github.com/ndnemu/ndnemu/internal/base/seeded"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
)

// catalogue turns popularity ranks into content numbers.
type catalogue struct {
	size       uint64
	seed       uint64
	prefix     string
	reshuffles []time.Duration // those still to come
	key        uint64          // 0 until the first: rank and content are then the same
}

// content is the content that has a rank at a time. The order depends on the prefix and on the time
// of the last reshuffle only, so that all clients change their minds alike.
func (c *catalogue) content(rank uint64, at time.Duration) uint64 {
	for len(c.reshuffles) > 0 && c.reshuffles[0] <= at {
		c.key = seeded.Seed(c.seed, "reshuffle", c.prefix, strconv.FormatInt(int64(c.reshuffles[0]), 10)) | 1
		c.reshuffles = c.reshuffles[1:]
	}
	if c.key == 0 {
		return rank
	}
	return shuffled(rank, c.size, c.key)
}

// rankLaw gives the function that draws one rank after another, from 1 to size.
type rankLaw func(popularity *scenario.Popularity, size uint64, random *rand.Rand) func() uint64

func zipfRanks(popularity *scenario.Popularity, size uint64, random *rand.Rand) func() uint64 {
	distribution := newZipf(size, popularity.Alpha, popularity.Q)
	return func() uint64 { return distribution.draw(random) }
}

func uniformRanks(_ *scenario.Popularity, size uint64, random *rand.Rand) func() uint64 {
	return func() uint64 { return 1 + random.Uint64N(size) }
}

func sequentialRanks(_ *scenario.Popularity, size uint64, _ *rand.Rand) func() uint64 {
	var last uint64
	return func() uint64 {
		last = last%size + 1
		return last
	}
}
