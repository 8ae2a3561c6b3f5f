package partition

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/ndnemu/ndnemu/caching"
)

// bench is a store with one class for each prefix, and a clock that ticks once a request.
type bench struct {
	now     time.Duration
	store   caching.Store
	divided *Store
	random  *rand.Rand
}

func (b *bench) Now() time.Duration { return b.now }
func (*bench) PendingFaces() int    { return 0 }

func newBench(t *testing.T, eviction string, layout Layout) *bench {
	t.Helper()
	b, capacity := &bench{random: rand.New(rand.NewPCG(1, 2))}, 0
	for _, size := range layout.Capacities() {
		capacity += size
	}
	policy, _ := caching.FindEviction(eviction)
	args, err := policy.Bind(nil, 0)
	if err != nil {
		t.Fatal(err)
	}
	if len(layout.Sizes) > 1 {
		layout.ClassOf = []uint8{0, 1, 2}
	}
	b.divided = NewStore(layout, func() caching.Eviction {
		return policy.New(&caching.Router{Capacity: capacity, Rand: rand.New(rand.NewPCG(3, 4))}, args)
	})
	b.store = caching.NewStore(capacity, b.divided)
	return b
}

func (b *bench) learn(epoch time.Duration) {
	b.divided.Learn(Learning{Split: MinMiss, Verify: true, Epoch: epoch, Epochs: 12, Drift: 0.1, Until: time.Hour, Clock: b, Rand: rand.New(rand.NewPCG(5, 6))})
}

// run asks for the classes in turn, uniformly within their catalogues, and gives the miss ratio.
func (b *bench) run(requests int, catalogues ...uint64) float64 {
	misses := 0
	for i := range requests {
		class := i % len(catalogues)
		name := caching.ContentName(caching.Prefix(class), 1+b.random.Uint64N(catalogues[class]))
		if _, _, hit := b.store.Lookup(name); !hit {
			b.store.Insert(name, 1)
			misses++
		}
		b.now++
	}
	return float64(misses) / float64(requests)
}

func TestNoAreaOutgrowsItsSizeUnderAnyEviction(t *testing.T) {
	for _, info := range caching.Evictions() {
		reservation := &Reservation{Prefix: 1, Files: []uint64{2, 3, 5}, Capacity: 2}
		b := newBench(t, info.Name, Layout{Sizes: []int{0, 7, 11}, Reservations: []*Reservation{reservation}})
		check := func(sizes ...int) {
			b.run(6000, 30, 30, 30)
			held := make([]int, len(sizes))
			for name := range b.store.Names() {
				held[b.divided.layout.Area(name)]++
			}
			for area, size := range sizes {
				if held[area] > size || held[area] < size/2 {
					t.Errorf("%s: the areas hold %v, and their sizes are %v", info.Name, held, sizes)
				}
			}
		}
		check(0, 7, 11, 2)
		b.divided.areas[0].size, b.divided.areas[2].size = 9, 2
		check(9, 7, 2, 2)
	}
}

// Uniform requests miss 1 - size/catalogue of the time, so the best split fills the smallest catalogues
// and misses 1/3, where equal parts miss 0.48.
func TestLearningFindsAGoodSplitAndKeepsItUntilTheTrafficChanges(t *testing.T) {
	const epoch = 6000
	b := newBench(t, "lru", Layout{Sizes: []int{50, 50, 50}})
	b.learn(epoch)
	for phase, catalogues := range [][]uint64{{1000, 100, 50}, {50, 1000, 100}} {
		b.run(16*epoch, catalogues...)
		missRatio := b.run(10*epoch, catalogues...)
		if fits := b.divided.History().Fits; fits != phase+1 || missRatio > 1.0/3+0.04 {
			t.Errorf("phase %d: %d fits and a miss ratio of %.3f, where the best is 1/3", phase, fits, missRatio)
		}
	}
}

func TestIdleTimeAndAbsentClassesTakeNothingFromLearning(t *testing.T) {
	const epoch = 1000
	b := newBench(t, "lru", Layout{Sizes: []int{20, 20, 20}})
	b.learn(epoch)
	for range 14 {
		b.run(epoch, 200)
		b.now += 1000 * epoch
	}
	if history := b.divided.History(); history.Fits != 1 || len(history.Epochs) != 13 || b.store.Len() != 60 {
		t.Errorf("%d fits after %d epochs give the only class %d of 60", history.Fits, len(history.Epochs), b.store.Len())
	}
}

// Classes that are alike gain nothing from a split. The store must then be the same as an undivided one,
// and still be able to divide itself later.
func TestAStoreSharesUntilASplitPays(t *testing.T) {
	const epoch = 3000
	for _, eviction := range []string{"lru", "fifo"} {
		b, plain := newBench(t, eviction, Layout{Sizes: []int{20, 20, 20}}), newBench(t, eviction, Layout{Sizes: []int{60}})
		b.learn(epoch)
		b.run(14*epoch, 30, 30, 30)
		plain.run(14*epoch, 30, 30, 30)
		got, want := b.run(4*epoch, 30, 30, 30), plain.run(4*epoch, 30, 30, 30)
		if b.divided.Size(0) != Shared || math.Abs(got-want) > 0.01 {
			t.Errorf("%s: a class has %d and misses %.3f, where a shared store misses %.3f", eviction, b.divided.Size(0), got, want)
		}
		b.run(16*epoch, 5000, 5000, 50)
		if got := b.run(4*epoch, 5000, 5000, 50); b.divided.Size(2) < 45 || got > 0.7 {
			t.Errorf("%s: the class that fits has %d, and the store misses %.3f", eviction, b.divided.Size(2), got)
		}
	}
}

func TestLearningFillsTheStoreAndNoMoreUnderAnyEviction(t *testing.T) {
	for _, info := range caching.Evictions() {
		for _, sizes := range [][]int{{0, 0, 0}, {1, 0, 0}, {7, 7, 7}} {
			b := newBench(t, info.Name, Layout{Sizes: sizes, Reservations: []*Reservation{{Prefix: 1, Files: []uint64{2, 3}, Capacity: 1}}})
			b.divided.Learn(Learning{Split: MinMiss, Verify: true, Epoch: 300, Epochs: 4, Drift: 1, Until: time.Hour, Clock: b, Rand: b.random})
			b.run(2000, 10, 30, 30)
			if held := b.store.Len(); b.divided.History().Fits != 1 || 2*held < b.store.Capacity() || held > b.store.Capacity() {
				t.Errorf("%s, %v: %d fits, and %d slots in use", info.Name, sizes, b.divided.History().Fits, held)
			}
		}
	}
}
