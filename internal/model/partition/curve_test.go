package partition

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// table55 is the thesis's Table 5.5: three classes at X1, then three at Y1.
var table55 = []Curve{
	{179.973, 202.398, 0.562, -0.265}, {280.633, 146.823, 0.472, -0.234}, {457.343, 1011.84, 0.621, -0.21},
	{187.636, 184.114, 0.431, -0.093}, {283.224, 277.582, 0.423, -0.092}, {469.226, 136.125, 0.729, -0.658},
}

func sampled(curve Curve, noise func() float64) (samples []Sample) {
	for size := 1.0; size < 600; size += 50 {
		samples = append(samples, Sample{size, curve.Miss(size) + noise()})
	}
	return samples
}

func TestTheCurveIsEquation51(t *testing.T) {
	// H = 1 + 150/100, so (H + sqrt(H*H - 4))/2 is 2.
	curve := Curve{MStar: 100, MB: 50, PStar: 0.3, PC: -0.1}
	for size, want := range map[float64]float64{50: 0.5, 100: 0.3, 500: 0.3} {
		if got := curve.Miss(size); math.Abs(got-want) > 1e-12 {
			t.Errorf("the miss ratio at %v is %v, want %v", size, got, want)
		}
	}
}

func TestFitRecoversTheParametersOfTable55(t *testing.T) {
	for _, want := range table55 {
		got := Fit(sampled(want, func() float64 { return 0 }))
		if math.Abs(got.MStar/want.MStar-1) > 0.001 || math.Abs(got.MB/want.MB-1) > 0.01 ||
			math.Abs(got.PStar-want.PStar) > 0.001 || math.Abs(got.PC-want.PC) > 0.002 {
			t.Errorf("fitted %+v to samples of %+v", got, want)
		}
	}
}

func TestFitSeesThroughNoise(t *testing.T) {
	const deviation = 0.01
	random := rand.New(rand.NewPCG(1, 2))
	for _, want := range table55 {
		got, squares := Fit(sampled(want, func() float64 { return deviation * random.NormFloat64() })), 0.0
		for size := range 600 {
			squares += math.Pow(got.Miss(float64(size))-want.Miss(float64(size)), 2)
		}
		if rms := math.Sqrt(squares / 600); rms > 1.5*deviation {
			t.Errorf("the fit of %+v is off by %.4f", want, rms)
		}
	}
}

func TestFitGivesAFallingCurveForAnySamples(t *testing.T) {
	for _, samples := range [][]Sample{nil, {{0, 1}}, {{0, 1}, {0, 1}}, {{0, 1}, {5, 0}, {9, 0}}, {{1, 0.1}, {1e9, 0.9}}} {
		curve := Fit(samples)
		if !(curve.Miss(0) >= curve.Miss(7) && curve.Miss(7) >= curve.Miss(1e12) && curve.Miss(1e12) >= 0) {
			t.Errorf("%v gave %+v", samples, curve)
		}
	}
}

func classesOf(curves []Curve, lookups ...float64) (classes []Class) {
	for i, curve := range curves {
		classes = append(classes, Class{Fitted{Curve: curve}, lookups[i]})
	}
	return classes
}

func TestMinMissEqualsAnExhaustiveSearch(t *testing.T) {
	const capacity = 600
	for _, classes := range [][]Class{classesOf(table55[:3], 10, 60, 120), classesOf(table55[3:], 1, 1, 1), classesOf(table55[3:], 5, 0, 1)} {
		misses := func(sizes ...int) (sum float64) {
			for i, class := range classes {
				sum += class.Lookups * class.Miss(float64(sizes[i]))
			}
			return sum
		}
		best := math.Inf(1)
		for a := range capacity + 1 {
			for b := range capacity + 1 - a {
				best = min(best, misses(a, b, capacity-a-b))
			}
		}
		if got := MinMiss(capacity, classes); got[0]+got[1]+got[2] != capacity || misses(got...) > best+1e-9 {
			t.Errorf("%v misses %v, and the best split %v", got, misses(got...), best)
		}
	}
}

func TestFairMakesTheStrainsEqual(t *testing.T) {
	for _, classes := range [][]Class{classesOf(table55[:3], 1, 1, 1), classesOf(table55[3:], 1, 50, 2)} {
		sizes := Fair(600, classes)
		var strains []float64
		for i, class := range classes {
			strains = append(strains, class.Strain(float64(sizes[i])))
		}
		if sizes[0]+sizes[1]+sizes[2] != 600 || slices.Max(strains)/slices.Min(strains) > 1.01 {
			t.Errorf("%v has the strains %v", sizes, strains)
		}
	}
}

func TestSplitsUseAnyCapacityExactly(t *testing.T) {
	for _, capacity := range []int{0, 1, 2, 999, 1001, 1_000_000_000} {
		for _, split := range []func(int, []Class) []int{MinMiss, Fair} {
			if sizes := split(capacity, classesOf(table55[:3], 1, 0, 3)); sizes[0]+sizes[2] != capacity || sizes[1] != 0 || slices.Min(sizes) < 0 {
				t.Errorf("%d is split into %v", capacity, sizes)
			}
		}
	}
}
