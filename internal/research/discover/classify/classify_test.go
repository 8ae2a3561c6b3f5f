package classify

import (
	"go/build"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"
)

// path is a model of caches that shares nothing with the classifier's or the emulator's.
type path struct {
	// keep is for the x-th of c routers below the server, which is at a position from the probe.
	keep     func(name, position, x, c int, random *rand.Rand) bool
	evicted  float64 // each copy, between rounds
	jitterMs func(*rand.Rand) float64
	tickMs   float64
}

// Round trips to ten routers and the producer, over uneven links.
var roundTripsMs = []float64{4, 31, 43, 52, 70, 81, 96, 106, 125, 137, 190}

func (p path) probe(seed uint64, names int) (seen Observations) {
	random := rand.New(rand.NewPCG(seed, 7))
	for name := 1; name <= names; name++ {
		holds := make([]bool, len(roundTripsMs))
		for round := 1; round <= 10; round++ {
			holds[len(holds)-1] = true
			below := slices.Index(holds, true)
			ms := roundTripsMs[below]
			if p.jitterMs != nil {
				ms += p.jitterMs(random)
			}
			if p.tickMs != 0 {
				ms = p.tickMs * math.Round(ms/p.tickMs)
			}
			seen.Rounds = append(seen.Rounds, Sample{name, round, below + 1, time.Duration(ms * 1e6)})
			for i := range holds {
				holds[i] = (holds[i] || i < below && p.keep(name, i+1, below-i, below, random)) && random.Float64() >= p.evicted
			}
		}
	}
	return seen
}

var known = map[string]func(name, position, x, c int, random *rand.Rand) bool{
	LCE:          func(_, _, _, _ int, _ *rand.Rand) bool { return true },
	LCD:          func(_, _, x, _ int, _ *rand.Rand) bool { return x == 1 },
	Label:        func(name, position, _, _ int, _ *rand.Rand) bool { return name%13 == position },
	Prob:         func(_, _, _, _ int, r *rand.Rand) bool { return r.Float64() < 0.35 },
	ProbCacheInv: func(_, _, x, c int, r *rand.Rand) bool { return r.IntN(c) < c-x+1 },
}

func TestMechanismsAreNamedThroughNoise(t *testing.T) {
	for noise, c := range map[string]struct {
		path
		signal Signal
	}{
		"clean hops":   {path{}, Hops},
		"evictions":    {path{evicted: 0.1}, Hops},
		"uneven links": {path{}, Delays},
		"bell jitter":  {path{jitterMs: func(r *rand.Rand) float64 { return 0.4 * r.NormFloat64() }}, Delays},
		"queues":       {path{jitterMs: func(r *rand.Rand) float64 { return max(0, r.ExpFloat64()-1) }}, Delays},
		"coarse clock": {path{jitterMs: func(r *rand.Rand) float64 { return 0.6 * r.ExpFloat64() }, tickMs: 1}, Delays},
	} {
		for truth, keep := range known {
			c.keep = keep
			const seeds = 5
			right := 0
			for seed := range uint64(seeds) {
				v := Classify(c.probe(seed, 50), c.signal)
				if v.WantsNames {
					v = Classify(c.probe(seed, 200), c.signal)
				}
				switch {
				case v.Placement == truth && (v.P == nil || math.Abs(*v.P-0.35) <= 0.1):
					right++
				case v.Placement == Unknown:
					t.Logf("%s with %s, seed %d: %s; levels %.3g", truth, noise, seed, v.Reason, v.Levels)
				default:
					t.Errorf("%s with %s, seed %d, is taken for %s", truth, noise, seed, v.Placement)
				}
			}
			if right < seeds-1 {
				t.Errorf("%s with %s is named in %d of %d probes", truth, noise, right, seeds)
			}
		}
	}
}

func TestManyCleanNamesStillFit(t *testing.T) {
	for truth, keep := range known {
		for _, signal := range []Signal{Hops, Delays} {
			if v := Classify(path{keep: keep}.probe(1, 2000), signal); v.Placement != truth {
				t.Errorf("%s by %s: %s, as %s", truth, signal, v.Placement, v.Reason)
			}
		}
	}
}

func TestIntervalOfPCoversTheTruth(t *testing.T) {
	const seeds = 100
	covered := 0
	for seed := range uint64(seeds) {
		if v := Classify(path{keep: known[Prob]}.probe(seed, 50), Hops); v.P != nil && v.PInterval[0] <= 0.35 && 0.35 <= v.PInterval[1] {
			covered++
		}
	}
	if covered < 88 {
		t.Errorf("the 95%% interval covers p in %d of %d probes", covered, seeds)
	}
}

func TestUnmodelledMechanismsAreUnknown(t *testing.T) {
	for what, keep := range map[string]func(name, position, x, c int, random *rand.Rand) bool{
		"two routers down": func(_, _, x, _ int, _ *rand.Rand) bool { return x == 2 },
		"half way":         func(_, position, _, c int, _ *rand.Rand) bool { return position == (c+1)/2 },
		"hashed homes": func(name, position, _, _ int, _ *rand.Rand) bool {
			return rand.New(rand.NewPCG(uint64(name), 0)).IntN(10)+1 == position
		},
		"only the far half": func(_, position, _, _ int, r *rand.Rand) bool {
			return position > 5 && r.IntN(2) == 0 || position == 1 && r.IntN(50) == 0
		},
	} {
		if v := Classify(path{keep: keep}.probe(1, 50), Hops); v.Placement != Unknown || v.Confidence != 0 || v.Reason == "" {
			t.Errorf("%s: %+v", what, v)
		}
	}
}

func TestUninformativeObservationsAreUnknown(t *testing.T) {
	drowned := path{keep: known[Prob], jitterMs: func(r *rand.Rand) float64 { return 300 * r.Float64() }}
	stale := path{keep: known[LCD]}.probe(1, 50)
	for i := range stale.Rounds {
		stale.Rounds[i].Round = 1 + (stale.Rounds[i].Round+stale.Rounds[i].Name)%10
	}
	for what, v := range map[string]Verdict{
		"nothing":         Classify(Observations{}, Hops),
		"five names":      Classify(path{keep: known[LCE]}.probe(1, 5), Hops),
		"all evicted":     Classify(path{keep: known[LCE], evicted: 1}.probe(1, 50), Hops),
		"drowned":         Classify(drowned.probe(1, 50), Delays),
		"names not fresh": Classify(stale, Hops),
	} {
		if v.Placement != Unknown || v.P != nil {
			t.Errorf("%s: %+v", what, v)
		}
	}
}

func TestRecallPartsLCEFromProbCacheWeight(t *testing.T) {
	held := slices.Repeat([]int{1}, 40)
	for what, c := range map[string]struct {
		hops      []int
		want      string
		undecided bool
	}{
		"no recall":      {nil, LCE, true},
		"never overflow": {held, LCE, true},
		"equal caches":   {slices.Concat(held, slices.Repeat([]int{11}, 30)), LCE, false},
		"unequal caches": {slices.Concat(held, slices.Repeat([]int{2}, 15), slices.Repeat([]int{7}, 15)), LCE, false},
		"gaps":           {slices.Concat(held, slices.Repeat([]int{3, 5, 4, 11, 6}, 6)), ProbCacheWeight, false},
		"random victims": {slices.Concat(held, slices.Repeat([]int{3, 1, 4, 2, 1}, 10)), LCE, true},
	} {
		seen := path{keep: known[LCE]}.probe(1, 50)
		for _, hops := range c.hops {
			seen.Recall = append(seen.Recall, Sample{Hops: hops})
		}
		v := Classify(seen, Hops)
		if v.Placement != c.want || slices.Contains(v.Indistinguishable, ProbCacheWeight) != c.undecided || c.undecided != (v.Confidence <= 0.5) {
			t.Errorf("%s: %+v", what, v)
		}
	}
}

func TestChancesAddUpToOne(t *testing.T) {
	l := &levels{signal: Hops, floors: make([]float64, 7)}
	for _, mechanism := range []keeps{lcd, probCacheInv, randomChoice, probCache, probCachePlus, withProbability(0.3)} {
		for level := range l.floors {
			for _, e := range evictionGrid {
				sum := 0.0
				for _, c := range chances(mechanism, layout{beside: true}, origin{level, level == l.top()}, l) {
					if sum += c.with(e); c.with(e) <= 0 {
						t.Fatalf("from level %d with %v a chance is %v", level, e, c.with(e))
					}
				}
				if math.Abs(sum-1) > 1e-9 {
					t.Fatalf("from level %d with %v the chances add up to %v", level, e, sum)
				}
			}
		}
	}
}

func TestKMeansIsOptimal(t *testing.T) {
	squares := func(clusters ...[]float64) (sum float64) {
		for _, cluster := range clusters {
			for _, a := range cluster {
				for _, b := range cluster {
					sum += (a - b) * (a - b) / 2 / float64(len(cluster))
				}
			}
		}
		return sum
	}
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.SliceOfNDistinct(rapid.Float64Range(0, 100), 3, 12, rapid.ID).Draw(t, "values")
		slices.Sort(values)
		got := squares(kMeans(values, 3)...)
		for i := 1; i < len(values); i++ {
			for j := i + 1; j < len(values); j++ {
				if other := squares(values[:i], values[i:j], values[j:]); other < got-1e-6 {
					t.Fatalf("cuts at %d and %d leave %v, less than %v", i, j, other, got)
				}
			}
		}
	})
}

func TestAnyObservationsGetAVerdict(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var seen Observations
		for i, value := range rapid.SliceOfN(rapid.IntRange(0, 12), 0, 120).Draw(t, "values") {
			if i%4 == 0 && value > 1 {
				value = 11
			}
			seen.Rounds = append(seen.Rounds, Sample{i / 4, 1 + i%4, value, time.Duration(value * value)})
		}
		for _, signal := range []Signal{Hops, Delays} {
			if v := Classify(seen, signal); v.Reason == "" || math.IsNaN(v.Confidence) || v.Confidence > 1 {
				t.Fatalf("%+v", v)
			}
		}
	})
}

func TestClassifierCannotSeeTheConfiguration(t *testing.T) {
	own, err := build.ImportDir(".", 0)
	if err != nil {
		t.Fatal(err)
	}
	for _, imported := range own.Imports {
		if strings.Contains(imported, "ndnemu") || imported == "os" {
			t.Errorf("the classifier imports %s", imported)
		}
	}
}
