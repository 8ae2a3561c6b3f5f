// Package seeded derives the independent random streams of a run from its seed.
package seeded

import (
	"hash/fnv"
	"math/rand/v2"
)

// Seed depends on the run's seed and the labels alone, so adding a stream disturbs no other.
func Seed(runSeed uint64, labels ...string) uint64 {
	hash := fnv.New64a()
	for _, label := range labels {
		hash.Write([]byte(label))
		hash.Write([]byte{0})
	}
	return Mix(Mix(runSeed) ^ hash.Sum64())
}

// Stream is a generator with that Seed.
func Stream(runSeed uint64, labels ...string) *rand.Rand {
	seed := Seed(runSeed, labels...)
	// One allocation puts the generator and its state in one cache line.
	stream := new(struct {
		rand.Rand
		state rand.PCG
	})
	stream.state.Seed(seed, Mix(seed))
	stream.Rand = *rand.New(&stream.state)
	return &stream.Rand
}

// Mix is one step of SplitMix64: every bit of the result depends on every bit of x.
func Mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
