package partition

import (
	"math"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// Each class has a shadow of its fitted size, and of sizes up to reach steps below and above that.
const (
	reach         = 3
	stepsPerStore = 20
	// Misses are counted in batches, whose spread tells a gain from chance.
	batchesPerEpoch = 8
)

// shadows checks a fitted split by measurement. A shadow is a store of names only, which sees the real
// store's look-ups and is offered the same Data. All shadows face the same requests, so they show far
// smaller differences than trial epochs could.
//
// Equation 5.1 alone is not enough: under LRU a class gains in steps of whole files, which its smooth
// curve misses, and it cannot tell whether to divide the store at all.
type shadows struct {
	shared  *shadow
	classes [][]*shadow // by class and ascending size; nil for a size below 0
	batch   time.Duration
	batches int
}

type shadow struct {
	caching.Store
	misses []float64 // by batch
}

func newShadows(fitted []int, capacity int, newEviction func() caching.Eviction) *shadows {
	s := &shadows{shared: &shadow{Store: caching.NewStore(capacity, newEviction())}, batch: -1}
	step := max(1, capacity/stepsPerStore)
	for _, size := range fitted {
		options := make([]*shadow, 2*reach+1)
		for i := range options {
			if size := size + (i-reach)*step; size >= 0 {
				options[i] = &shadow{Store: caching.NewStore(size, newEviction())}
			}
		}
		s.classes = append(s.classes, options)
	}
	return s
}

func (s *shadows) each(class int, visit func(*shadow)) {
	visit(s.shared)
	for _, option := range s.classes[class] {
		if option != nil {
			visit(option)
		}
	}
}

// countIn makes misses count from now on, in the batch that starts at a time.
func (s *shadows) countIn(batch time.Duration) {
	if batch != s.batch {
		s.batch = batch
		s.batches++
	}
}

// lookUp repeats a look-up. After a real hit no Data will be offered, so a shadow that misses takes it at once.
func (s *shadows) lookUp(class int, name caching.Name, realHit bool) {
	s.each(class, func(shadow *shadow) {
		if _, _, hit := shadow.Lookup(name); hit {
			return
		}
		if s.batches > 0 {
			shadow.misses = append(shadow.misses, make([]float64, s.batches-len(shadow.misses))...)
			shadow.misses[s.batches-1]++
		}
		if realHit {
			shadow.offer(name)
		}
	})
}

func (s *shadows) offer(class int, name caching.Name) {
	s.each(class, func(shadow *shadow) { shadow.offer(name) })
}

func (s *shadow) offer(name caching.Name) {
	if s.Capacity() > 0 {
		s.Insert(name, 0)
	}
}

// confirmed is the split whose shadows missed least, or nil unless it beats sharing with 95% confidence.
// The best of many splits is partly just the luckiest, so the even batches judge what the odd ones would
// choose, and the other way round.
func (s *shadows) confirmed() (sizes []int) {
	gains := make([]float64, s.batches)
	copy(gains, s.shared.misses)
	for half := range 2 {
		for _, chosen := range s.best(1-half, 2) {
			for batch := half; batch < len(chosen.misses); batch += 2 {
				gains[batch] -= chosen.misses[batch]
			}
		}
	}
	if gain := metrics.Mean(gains); gain.Count < 2 || gain.Mean <= gain.Margin {
		return nil
	}
	for _, chosen := range s.best(0, 1) {
		sizes = append(sizes, chosen.Capacity())
	}
	return sizes
}

// best gives each class a shadow, such that they fill the store and missed least in some of the batches.
func (s *shadows) best(first, stride int) (chosen []*shadow) {
	misses := make([][]float64, len(s.classes))
	for class, options := range s.classes {
		misses[class] = make([]float64, len(options))
		for i, option := range options {
			if option == nil {
				misses[class][i] = math.Inf(1)
				continue
			}
			for batch := first; batch < len(option.misses); batch += stride {
				misses[class][i] += option.misses[batch]
			}
		}
	}
	for class, option := range cheapestShares(misses, reach*len(misses)) {
		chosen = append(chosen, s.classes[class][option])
	}
	return chosen
}
