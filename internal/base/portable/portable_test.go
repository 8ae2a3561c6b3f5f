package portable

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

func sine(x float64) float64   { sin, _ := Sincos(x); return sin }
func cosine(x float64) float64 { _, cos := Sincos(x); return cos }

func TestFunctionsAgreeWithTheStandardLibrary(t *testing.T) {
	power := func(pow func(x, y float64) float64, y float64) func(float64) float64 {
		return func(x float64) float64 { return pow(x, y) }
	}
	// Arguments are spread evenly over the powers of ten from least to most, with both signs if signed.
	for name, c := range map[string]struct {
		ours, theirs func(float64) float64
		least, most  float64
		signed       bool
		units        float64 // in the last place, with those of the standard library
	}{
		"Exp":            {Exp, math.Exp, 1e-5, 700, true, 4},
		"Expm1":          {Expm1, math.Expm1, 1e-20, 700, true, 4},
		"Log":            {Log, math.Log, 1e-150, 1e150, false, 2},
		"Log near 1":     {Log, math.Log, 0.5, 2, false, 2},
		"Log1p":          {Log1p, math.Log1p, 1e-20, 1e20, false, 2},
		"Log1p below 0":  {Log1p, math.Log1p, 1e-20, 1, true, 2},
		"Pow -0.8":       {power(Pow, -0.8), power(math.Pow, -0.8), 1e-9, 1e9, false, 40},
		"Pow 7.5":        {power(Pow, 7.5), power(math.Pow, 7.5), 1e-9, 1e9, false, 40},
		"Pow 3":          {power(Pow, 3), power(math.Pow, 3), 1e-9, 1e9, true, 2},
		"Cbrt":           {Cbrt, math.Cbrt, 1e-30, 1e30, false, 2},
		"sine":           {sine, math.Sin, 1e-9, 100, true, 4},
		"cosine":         {cosine, math.Cos, 1e-9, 100, true, 4},
		"Asin":           {Asin, func(x float64) float64 { return math.Atan2(x, math.Sqrt((1-x)*(1+x))) }, 1e-3, 1, false, 6},
		"NormalQuantile": {NormalQuantile, distuv.UnitNormal.Quantile, 1e-18, 1, false, 16},
	} {
		random, worst := rand.New(rand.NewPCG(1, 2)), 0.0
		for range 50_000 {
			x := c.least * math.Pow(c.most/c.least, random.Float64())
			if c.signed && random.IntN(2) == 0 {
				x = -x
			}
			want := c.theirs(x)
			worst = max(worst, math.Abs(c.ours(x)-want)/(math.Nextafter(math.Abs(want), math.Inf(1))-math.Abs(want)))
		}
		if worst > c.units || math.IsNaN(worst) {
			t.Errorf("%s is off by %v units in the last place", name, worst)
		}
	}
}

func TestEdgesAndExactValues(t *testing.T) {
	inf, nan := math.Inf(1), math.NaN()
	for i, c := range [][2]float64{
		{Exp(0), 1}, {Exp(-inf), 0}, {Exp(inf), inf}, {Exp(709.9), inf}, {Exp(nan), nan}, {Exp(-745), 5e-324},
		{Expm1(0), 0}, {Expm1(-inf), -1}, {Expm1(inf), inf}, {Expm1(nan), nan}, {Expm1(1e-300), 1e-300},
		{Log(1), 0}, {Log(0), -inf}, {Log(-1), nan}, {Log(inf), inf}, {Log(nan), nan}, {math.Round(Log(5e-324) / math.Ln2), -1074},
		{Log1p(-1), -inf}, {Log1p(-2), nan}, {Log1p(inf), inf}, {Log1p(1e-300), 1e-300},
		{Pow(0, 0), 1}, {Pow(0, 0.3), 0}, {Pow(0, -0.3), inf}, {Pow(inf, -1.3), 0}, {Pow(1, nan), 1}, {Pow(2, nan), nan}, {Pow(-2, 0.3), nan},
		{Pow(10, 15), 1e15}, {Pow(-2, -3), -0.125}, {Pow(16, 1.5), 64}, {Pow(0.5, inf), 0}, {Pow(2, 1e300), inf}, {Pow(2, -1e6), 0},
		{Cbrt(0), 0}, {Cbrt(27), 3}, {Asin(0), 0}, {Asin(1), math.Pi / 2}, {sine(0), 0}, {cosine(math.Pi), -1},
		{NormalQuantile(0.5), 0}, {NormalQuantile(0), -inf}, {NormalQuantile(1), inf},
	} {
		if c[0] != c[1] && (!math.IsNaN(c[0]) || !math.IsNaN(c[1])) {
			t.Errorf("case %d is %v, want %v", i, c[0], c[1])
		}
	}
}

func TestStudentsTAgreesWithGonum(t *testing.T) {
	for _, freedom := range []int{1, 2, 3, 4, 5, 10, 29, 100, 1001, 20000} {
		want := distuv.StudentsT{Sigma: 1, Nu: float64(freedom)}.Quantile(0.975)
		if got := StudentsT(0.95, freedom); math.Abs(got/want-1) > 1e-9 {
			t.Errorf("with %d degrees of freedom it is %v, want %v", freedom, got, want)
		}
	}
}

// The release drew with ExpFloat64, so this keeps the requests of its scenarios.
func TestExponentialFollowsTheStandardLibrarysDraws(t *testing.T) {
	ours, theirs := rand.New(rand.NewPCG(1, 2)), rand.New(rand.NewPCG(1, 2))
	for i := range 2_000_000 {
		if got, want := Exponential(ours), theirs.ExpFloat64(); got != want && (want < tailStart || math.Abs(got-want) > 4e-15) {
			t.Fatalf("draw %d is %v, want %v", i, got, want)
		}
	}
}

// Whatever processor runs this must find the same digest. A change to it changes results: see docs/compatibility.md.
func TestBitsAreTheSameEverywhere(t *testing.T) {
	random, digest := rand.New(rand.NewPCG(3, 4)), uint64(0)
	for i := range 10_000 {
		share, x := float64(random.Float64()), Exponential(random)
		for _, value := range []float64{
			x, Exp(-x), Expm1(x), Log(x), Log1p(x), Pow(share, x), Cbrt(x), sine(x), cosine(x), Asin(share), NormalQuantile(share), StudentsT(share, 1+i%9),
		} {
			digest = (digest ^ math.Float64bits(value)) * 0x100000001b3
			digest ^= digest >> 32
		}
	}
	if want := uint64(0x8cdad0f4c4c1d08c); digest != want {
		t.Errorf("the digest is %#x, want %#x", digest, want)
	}
}
