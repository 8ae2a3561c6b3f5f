package workload

import (
	"math"
	"math/rand/v2"

	"github.com/ndnemu/ndnemu/internal/base/portable"
)

// zipf draws rank k of 1..n with probability proportional to (k+q)^-alpha, in constant time and
// memory, by rejection-inversion (Hörmann and Derflinger, 1996). The standard library's needs alpha > 1.
type zipf struct {
	n, alpha, q float64
	low, high   float64 // range of the integral
	squeeze     float64 // a draw this close to its rank is accepted unseen
}

func newZipf(n uint64, alpha, q float64) *zipf {
	z := &zipf{n: float64(n), alpha: alpha, q: q}
	z.low, z.high = z.integral(1.5)-1, z.integral(z.n+0.5)
	z.squeeze = 2 - z.inverse(z.integral(2.5)-z.weight(2))
	return z
}

func (z *zipf) draw(random *rand.Rand) uint64 {
	for {
		area := z.high + float64(random.Float64()*(z.low-z.high))
		x := z.inverse(area)
		rank := min(z.n, max(1, math.Floor(x+0.5)))
		if rank-x <= z.squeeze || area >= z.integral(rank+0.5)-z.weight(rank) {
			return uint64(rank)
		}
	}
}

// logRatio is ln((x+q)/(1+q)). Weights are relative to rank 1, so a large q or alpha cannot underflow.
func (z *zipf) logRatio(x float64) float64 { return portable.Log1p((x - 1) / (1 + z.q)) }

func (z *zipf) weight(x float64) float64 { return portable.Exp(-z.alpha * z.logRatio(x)) }

// integral is the area under weight from 1 to x.
func (z *zipf) integral(x float64) float64 {
	if z.alpha == 1 {
		return float64((1 + z.q) * z.logRatio(x))
	}
	return (1 + z.q) * portable.Expm1((1-z.alpha)*z.logRatio(x)) / (1 - z.alpha)
}

func (z *zipf) inverse(area float64) float64 {
	logRatio := area / (1 + z.q)
	if z.alpha != 1 {
		logRatio = portable.Log1p(max(-1, logRatio*(1-z.alpha))) / (1 - z.alpha)
	}
	return 1 + float64((1+z.q)*portable.Expm1(logRatio))
}
