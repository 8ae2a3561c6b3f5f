package partition

import (
	"math"
	"math/rand/v2"
	"sort"
	"testing"
	"time"

	"github.com/ndnemu/ndnemu/caching"
)

// table52 is the thesis's three traffic classes, here with 50 files each.
var table52 = [3]struct {
	chunks int
	alpha  float64
}{{10, 1}, {60, 2.3}, {120, 1.6}}

// download fetches some files of each class in turn, and gives each class's misses per round.
func (b *bench) download(rounds int) (misses [3]float64) {
	var cumulative [3][51]float64
	for class, spec := range table52 {
		for rank := 1; rank <= 50; rank++ {
			cumulative[class][rank] = cumulative[class][rank-1] + math.Pow(float64(rank), -spec.alpha)
		}
	}
	for range rounds {
		for class, spec := range table52 {
			file := sort.SearchFloat64s(cumulative[class][:], b.random.Float64()*cumulative[class][50])
			for chunk := range spec.chunks {
				name := caching.ChunkName(caching.Prefix(class), uint64(file), chunk)
				if _, _, hit := b.store.Lookup(name); !hit {
					b.store.Insert(name, 1)
					misses[class] += 1 / float64(rounds)
				}
			}
		}
		b.now++
	}
	return misses
}

func missRatio(misses [3]float64) float64 { return (misses[0] + misses[1] + misses[2]) / 190 }

// Static partitions do not affect one another, so one run for each size gives the misses of every split.
func TestTheLearntSplitIsNearTheBestOfAnExhaustiveSearchAndNoWorseThanSharing(t *testing.T) {
	const capacity, step, rounds, epoch, seeds = 600, 20, 800, 500, 10
	for eviction, tolerance := range map[string]float64{"random": 0.02, "lru": 0.05} {
		var misses [capacity/step + 1][3]float64
		for i := range misses {
			misses[i] = newBench(t, eviction, Layout{Sizes: []int{i * step, i * step, i * step}}).download(rounds)
		}
		best := math.Inf(1)
		for a := range misses {
			for b := range len(misses) - a {
				best = min(best, missRatio([3]float64{misses[a][0], misses[b][1], misses[capacity/step-a-b][2]}))
			}
		}
		shared := missRatio(newBench(t, eviction, Layout{Sizes: []int{capacity}}).download(rounds))
		for seed := range uint64(seeds) {
			b := newBench(t, eviction, Layout{Sizes: []int{200, 200, 200}})
			b.random = rand.New(rand.NewPCG(seed, 9))
			b.divided.Learn(Learning{Split: MinMiss, Verify: true, Epoch: epoch, Epochs: 12, Drift: 1, Until: time.Hour, Clock: b, Rand: rand.New(rand.NewPCG(seed, 8))})
			b.download(12*epoch + 1)
			sizes := []int{b.divided.Size(0), b.divided.Size(1), b.divided.Size(2)}
			if sizes[0] == Shared {
				sizes = []int{capacity}
			}
			got := missRatio(newBench(t, eviction, Layout{Sizes: sizes}).download(rounds))
			t.Logf("%s: %v misses %.3f, sharing %.3f, and the best split %.3f", eviction, sizes, got, shared, best)
			if got > best+tolerance || got > shared {
				t.Errorf("%s, seed %d: that is worse than sharing, or more than %v above the best", eviction, seed, tolerance)
			}
		}
	}
}
