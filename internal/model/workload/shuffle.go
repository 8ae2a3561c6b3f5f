package workload

import (
	"math/bits"

	"github.com/ndnemu/ndnemu/internal/base/seeded"
)

// shuffled maps 1..n onto itself in the order that key selects. It is a Feistel network, applied until
// the value is in range, so a catalogue of any size needs no table.
func shuffled(rank, n, key uint64) uint64 {
	half := (bits.Len64(n) + 1) / 2
	mask := uint64(1)<<half - 1
	for value := rank - 1; ; {
		left, right := value>>half, value&mask
		for round := range uint64(6) {
			left, right = right, left^seeded.Mix(key^round<<56^right)&mask
		}
		if value = left<<half | right; value < n {
			return value + 1
		}
	}
}
