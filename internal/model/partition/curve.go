// Package partition divides one content store into areas: one for each traffic class, and one for each
// reservation. It follows chapters 4 and 5 of Rezazad's thesis on CCndnS (2014).
package partition

import (
	"math"

	"github.com/ndnemu/ndnemu/internal/base/portable"
)

// Curve is the thesis's equation 5.1: a miss ratio as a function of the cache size.
type Curve struct {
	MStar float64 // the size beyond which only cold misses are left
	MB    float64 // an offset of the size
	PStar float64 // the cold miss ratio
	PC    float64 // sets the convexity
}

// Miss is the miss ratio at a size.
func (c Curve) Miss(size float64) float64 {
	return c.PStar + float64((c.Strain(size)-1)*(c.PStar+c.PC))
}

// Strain is (P+Pc)/(P*+Pc), which a fair split makes equal. It is 1 from M* on.
func (c Curve) Strain(size float64) float64 {
	if size >= c.MStar {
		return 1
	}
	h := 1 + (c.MStar+c.MB)/(size+c.MB)
	return float64((h + math.Sqrt(float64(h*h)-4)) / 2)
}

// Sample is a miss ratio measured at a size.
type Sample struct{ Size, Miss float64 }

// The search for M* and Mb covers these multiples of the largest sample. Samples say next to nothing
// about values further out.
const (
	leastScale = 1e-3
	mostScale  = 30
	gridSteps  = 192
	coarser    = 4 // the steps of Mb, which matters less
)

// Fitted is what some samples say of a curve.
type Fitted struct {
	Curve // the nearest
	// Likely are curves drawn in proportion to how well they fit.
	Likely []Curve
}

// ExpectedMiss is the mean of the likely curves. Each falls steeply just before its M*, which samples place
// only somewhere between two of them: the nearest curve alone would promise a gain at a size chosen by chance.
func (f Fitted) ExpectedMiss(size float64) float64 {
	if len(f.Likely) == 0 {
		return f.Miss(size)
	}
	sum := 0.0
	for _, curve := range f.Likely {
		sum += curve.Miss(size)
	}
	return sum / float64(len(f.Likely))
}

// Fit finds the curve nearest to some samples by least squares. P* and Pc enter the equation linearly,
// so only M* and Mb are searched for: on a grid, since the corner at M* makes local minima, and then by
// Nelder-Mead from the best cell.
func Fit(samples []Sample) Fitted {
	largest := 1.0
	for _, sample := range samples {
		largest = max(largest, sample.Size)
	}
	scale := func(x float64) float64 {
		return largest * leastScale * portable.Pow(mostScale/leastScale, min(max(x, 0), 1))
	}
	best, least, at := Curve{}, math.Inf(1), point{}
	excesses := make([]float64, len(samples))
	try := func(x, y, mStar, mB float64) cell {
		curve, residual := fitLevels(samples, Curve{MStar: mStar, MB: mB}, excesses)
		if residual < least {
			best, least, at = curve, residual, point{x, y}
		}
		return cell{curve, residual}
	}
	var scales [gridSteps + 1]float64
	for i := range scales {
		scales[i] = scale(float64(i) / gridSteps)
	}
	cells := make([]cell, 0, len(scales)*(gridSteps/coarser+1))
	for i := range scales {
		for j := 0; j <= gridSteps; j += coarser {
			cells = append(cells, try(float64(i)/gridSteps, float64(j)/gridSteps, scales[i], scales[j]))
		}
	}
	likely := drawLikely(cells, least, len(samples))
	// Try keeps the best curve that the search comes upon.
	descend(func(p point) float64 { return try(p.x, p.y, scale(p.x), scale(p.y)).residual }, at, float64(coarser)/gridSteps)
	return Fitted{best, likely}
}

type cell struct {
	Curve
	residual float64
}

// drawLikely draws at even steps of the likelihood, which for normal errors of unknown variance goes
// with the residual to the power of minus half the samples.
func drawLikely(cells []cell, least float64, samples int) (likely []Curve) {
	const draws, floor = 64, 1e-12
	weights, total := make([]float64, len(cells)), 0.0
	for i, c := range cells {
		weights[i] = portable.Pow((least+floor)/(c.residual+floor), float64(samples)/2)
		total += weights[i]
	}
	sum := 0.0
	for i, weight := range weights {
		for sum += weight; len(likely) < draws && (float64(len(likely))+0.5)*total/draws < sum; {
			likely = append(likely, cells[i].Curve)
		}
	}
	return likely
}

// fitLevels completes a curve that has its M* and Mb, such that it neither rises nor falls below 0.
// Excesses is room to work in.
func fitLevels(samples []Sample, c Curve, excesses []float64) (Curve, float64) {
	var x, y, xx, xy float64
	for i, sample := range samples {
		excess := c.Strain(sample.Size) - 1
		excesses[i] = excess
		x, y, xx, xy = x+excess, y+sample.Miss, xx+float64(excess*excess), xy+float64(excess*sample.Miss)
	}
	n, slope := float64(max(1, len(samples))), 0.0
	if spread := float64(n*xx) - float64(x*x); spread > 1e-12 {
		slope = max(0, (float64(n*xy)-float64(x*y))/spread)
	}
	if c.PStar = (y - float64(slope*x)) / n; c.PStar < 0 {
		c.PStar, slope = 0, xy/xx
	}
	c.PC = slope - c.PStar
	residual := 0.0
	for i, sample := range samples {
		difference := c.PStar + float64(excesses[i]*(c.PStar+c.PC)) - sample.Miss
		residual += float64(difference * difference)
	}
	return c, residual
}
