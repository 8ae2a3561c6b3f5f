package workload

import (
	"math/rand/v2"
	"testing"
)

func BenchmarkZipf(b *testing.B) {
	ranks, random := newZipf(1_000_000, 0.8, 0), rand.New(rand.NewPCG(1, 2))
	for b.Loop() {
		ranks.draw(random)
	}
}

func BenchmarkPoisson(b *testing.B) {
	times := arrivals{rate: 1e6, random: rand.New(rand.NewPCG(1, 2))}
	for b.Loop() {
		times.poisson(0)
	}
}
