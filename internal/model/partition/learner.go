package partition

import (
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/base/portable"
)

// Learning says how a store finds its own split.
type Learning struct {
	Split func(capacity int, classes []Class) []int
	// Verify has measurements correct the fitted split, and reject it unless it misses less than sharing.
	Verify bool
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
	Fits   int     // how often the trials ended in a choice
}

// Epoch is one period with a fixed split.
type Epoch struct {
	Start   time.Duration
	Trial   bool
	Classes []Counts
}

// Counts are those of one class in one epoch, after its split has settled.
type Counts struct {
	Size            int // or Shared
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
	shadows  *shadows // only in the trials after the explorations
	usual    float64  // the miss ratio of the chosen split's first epoch; NaN until then
	drifting int
}

// Learn makes the store try splits, and then keep the one that how.Split chooses.
func (s *Store) Learn(how Learning) {
	l := &learner{Learning: how, store: s, seen: make([]bool, len(s.layout.Sizes))}
	for _, size := range s.layout.Sizes {
		l.capacity += size
	}
	s.addArea(0)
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

// shares reports whether the classes have one area for now. A nil learner never does.
func (l *learner) shares() bool { return l != nil && l.current.Classes[0].Size == Shared }

// count notes a look-up. Epochs turn here, so one without look-ups is left out.
func (l *learner) count(name caching.Name, hit bool) {
	now, class := l.Clock.Now(), l.store.layout.Area(name)
	if class >= len(l.seen) || now > l.Until {
		return
	}
	if now-l.current.Start >= l.Epoch {
		l.turn(now - now%l.Epoch)
	}
	l.seen[class] = true
	settled := now-l.current.Start >= l.Epoch/settlingPart
	if settled {
		counts := &l.current.Classes[class]
		counts.Lookups++
		if !hit {
			counts.Misses++
		}
		counts.held += float64(len(l.store.areas[class].slots))
	}
	if l.shadows != nil {
		// Shadows keep their sizes, so they settle only once.
		if settled || l.shadows.batches > 0 {
			l.shadows.countIn(now - now%max(1, l.Epoch/batchesPerEpoch))
		}
		l.shadows.lookUp(class, name, hit)
	}
}

func (l *learner) offered(name caching.Name) {
	if class := l.store.layout.Area(name); l.shadows != nil && class < len(l.seen) {
		l.shadows.offer(class, name)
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
		l.begin(start, false, l.choose())
		if l.shares() {
			l.store.merge()
		}
		l.trials, l.shadows, l.usual, l.drifting = nil, nil, math.NaN(), 0
		l.Fits++
	case len(l.trials) >= l.explorations():
		fitted := l.Split(l.capacity, l.fit())
		if l.Verify && l.shadows == nil {
			l.shadows = newShadows(fitted, l.capacity, l.store.newEviction)
		}
		l.begin(start, true, fitted)
	case ended.Trial || l.drifted(float64(misses)/float64(lookups)):
		l.begin(start, true, l.trialSplit())
	default:
		l.begin(start, false, sizes)
	}
}

func (l *learner) choose() []int {
	classes := l.fit()
	if !l.Verify {
		return l.Split(l.capacity, classes)
	}
	if sizes := l.shadows.confirmed(); sizes != nil {
		return sizes
	}
	return slices.Repeat([]int{Shared}, len(classes))
}

func (l *learner) begin(start time.Duration, trial bool, sizes []int) {
	l.current = Epoch{Start: start, Trial: trial, Classes: make([]Counts, len(sizes))}
	areas := l.store.areas
	for class, size := range sizes {
		l.current.Classes[class].Size, areas[class].size = size, max(0, size)
	}
	if areas[len(areas)-1].size = 0; l.shares() {
		areas[len(areas)-1].size = l.capacity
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
			weights[class] = portable.Exponential(l.Rand)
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
