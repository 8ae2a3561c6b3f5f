package partition

import (
	"math"
	"math/rand/v2"
	"time"

	"github.com/ndnemu/ndnemu/caching"
)

// Learning says how a store finds its own split.
type Learning struct {
	Split  func(capacity int, classes []Class) []int
	Epoch  time.Duration
	Epochs int           // of trial splits
	Drift  float64       // the change of the miss ratio that starts the trials again
	Until  time.Duration // nothing changes from then on
	Clock  caching.State
	Rand   *rand.Rand
}

// History is what a store has learnt.
type History struct {
	Epochs []Epoch // the first mostEpochs
	Curves []Curve // by class, from the last fit; nil before the first
	Fits   int     // how often the trials ended in a split
}

// Epoch is one period with a fixed split.
type Epoch struct {
	Start   time.Duration
	Trial   bool
	Classes []Counts
}

// Counts are those of one class in one epoch, after its split has settled.
type Counts struct {
	Size            int
	Lookups, Misses int64
	held            float64 // the slots that the class held, added up over its look-ups
}

const (
	mostEpochs = 200
	// The first 1/settlingPart of an epoch is not counted, as the areas still grow and shrink.
	settlingPart = 4
	// driftingEpochs in a row tell a change of the traffic from chance.
	driftingEpochs = 2
)

type learner struct {
	Learning
	History
	store    *Store
	capacity int
	current  Epoch
	seen     []bool // by class
	trials   []Epoch
	usual    float64 // the miss ratio of the chosen split's first epoch; NaN until then
	drifting int
}

// Learn makes the store try splits, and then keep the one that how.Split chooses.
func (s *Store) Learn(how Learning) {
	l := &learner{Learning: how, store: s, seen: make([]bool, len(s.layout.Sizes))}
	for _, size := range s.layout.Sizes {
		l.capacity += size
	}
	l.begin(0, true, s.layout.Sizes)
	s.learner = l
}

// History is empty for a fixed split.
func (s *Store) History() History {
	if s.learner == nil {
		return History{}
	}
	return s.learner.History
}

// count notes a look-up. Epochs turn here, so one without look-ups is left out.
func (l *learner) count(area int, misses int64) {
	now := l.Clock.Now()
	if area >= len(l.seen) || now > l.Until {
		return
	}
	if now-l.current.Start >= l.Epoch {
		l.turn(now - now%l.Epoch)
	}
	l.seen[area] = true
	if now-l.current.Start >= l.Epoch/settlingPart {
		counts := &l.current.Classes[area]
		counts.Lookups++
		counts.Misses += misses
		counts.held += float64(len(l.store.areas[area].slots))
	}
}

func (l *learner) turn(start time.Duration) {
	ended := l.current
	var lookups, misses int64
	sizes := make([]int, len(ended.Classes))
	for class, counts := range ended.Classes {
		lookups, misses, sizes[class] = lookups+counts.Lookups, misses+counts.Misses, counts.Size
	}
	if lookups == 0 {
		l.begin(start, ended.Trial, sizes)
		return
	}
	if len(l.History.Epochs) < mostEpochs {
		l.History.Epochs = append(l.History.Epochs, ended)
	}
	if ended.Trial {
		l.trials = append(l.trials, ended)
	}
	switch {
	case len(l.trials) == l.Learning.Epochs:
		l.begin(start, false, l.Split(l.capacity, l.fit()))
		l.trials, l.usual, l.drifting = nil, math.NaN(), 0
		l.Fits++
	case len(l.trials) >= l.explorations():
		l.begin(start, true, l.Split(l.capacity, l.fit()))
	case ended.Trial || l.drifted(float64(misses)/float64(lookups)):
		l.begin(start, true, l.trialSplit())
	default:
		l.begin(start, false, sizes)
	}
}

func (l *learner) begin(start time.Duration, trial bool, sizes []int) {
	l.current = Epoch{Start: start, Trial: trial, Classes: make([]Counts, len(sizes))}
	for class, size := range sizes {
		l.current.Classes[class].Size, l.store.areas[class].size = size, size
	}
}

func (l *learner) drifted(missRatio float64) bool {
	if math.IsNaN(l.usual) {
		l.usual = missRatio
	}
	if l.drifting++; math.Abs(missRatio-l.usual) <= l.Drift {
		l.drifting = 0
	}
	return l.drifting >= driftingEpochs
}

// explorations is how many trials spread over all sizes. The others try the best split so far: equation
// 5.1 falls steeply just before M*, which draws the split there, wherever between two samples it lies.
func (l *learner) explorations() int { return l.Learning.Epochs - l.Learning.Epochs/3 }

// trialSplit lets the classes take turns at a large share, which grows from 30% to 95% as they go on,
// while the others divide the rest at random. So each is tried over the whole range.
func (l *learner) trialSplit() []int {
	var active []int
	for class, seen := range l.seen {
		if seen {
			active = append(active, class)
		}
	}
	trial := len(l.trials)
	leader, lead := active[trial%len(active)], 0.3+0.65*float64(trial)/float64(l.explorations()-1)
	weights, rest := make([]float64, len(l.seen)), 0.0
	for _, class := range active {
		if class != leader {
			weights[class] = l.Rand.ExpFloat64()
			rest += weights[class]
		}
	}
	weights[leader] = max(rest, math.SmallestNonzeroFloat32) * lead / (1 - lead)
	return Proportional(l.capacity, weights)
}

// fit takes as a trial's size what the class really held, since it may not have filled its area, nor
// yet have been driven out of another's.
func (l *learner) fit() []Class {
	classes := make([]Class, len(l.seen))
	l.Curves = make([]Curve, len(classes))
	for class := range classes {
		samples := []Sample{{Size: 0, Miss: 1}}
		for _, trial := range l.trials {
			if counts := trial.Classes[class]; counts.Lookups > 0 {
				lookups := float64(counts.Lookups)
				samples = append(samples, Sample{counts.held / lookups, float64(counts.Misses) / lookups})
				classes[class].Lookups += lookups
			}
		}
		if classes[class].Lookups > 0 {
			classes[class].Fitted = Fit(samples)
		}
		l.Curves[class] = classes[class].Curve
	}
	return classes
}
