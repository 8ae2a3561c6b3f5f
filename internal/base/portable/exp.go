// Package portable has elementary functions that give the same bits on every processor.
//
// Those of package math do not: they have assembly for some processors, and use fused multiply-add, which rounds
// once where others round twice. These use only operations whose result IEEE 754 fixes: + - * / and the square root.
// Each product is wrapped in float64(), which forbids the compiler to fuse it with a sum. So is a result that
// is a product, since a function may be inlined into a caller that adds to it.
//
// Results are within a few units in the last place, unless a function says otherwise.
package portable

import "math"

// ln 2 in two parts. The first has so few bits that its product with an exponent is exact.
const (
	ln2High = 0x1.62e42feep-1
	ln2Low  = math.Ln2 - ln2High
)

// line is a + b*x. Polynomials on the hot path are trees of these (Estrin's scheme), whose branches the processor
// works on at the same time.
func line(a, b, x float64) float64 { return a + float64(b*x) }

// polynomial takes its coefficients from the constant term up.
func polynomial(x float64, coefficients []float64) (sum float64) {
	for i := len(coefficients) - 1; i >= 0; i-- {
		sum = line(coefficients[i], sum, x)
	}
	return sum
}

// nearest rounds a number below 2^51 to an integer: the sum has no bits left for a fraction.
func nearest(x float64) float64 { return float64(x) + 0x1.8p52 - 0x1.8p52 }

// twoTo is 2^k, for k from -1022 to 1023.
func twoTo(k int) float64 { return math.Float64frombits(uint64(k+1023) << 52) }

// splitExp gives e^x as 2^k * (1+rest). It takes k ln 2 out of x, and sums the Taylor series of what is left.
func splitExp(x float64) (k int, rest float64) {
	doublings := nearest(x * math.Log2E)
	r := x - float64(doublings*ln2High) - float64(doublings*ln2Low)
	r2 := float64(r * r)
	r4 := float64(r2 * r2)
	low := line(line(1.0/2, 1.0/6, r), line(1.0/24, 1.0/120, r), r2)
	middle := line(line(1.0/720, 1.0/5040, r), line(1.0/40320, 1.0/362880, r), r2)
	high := line(line(1.0/3628800, 1.0/39916800, r), line(1.0/479001600, 1.0/6227020800, r), r2)
	return int(doublings), line(r, line(low, line(middle, high, r4), r4), r2)
}

// Exp is e^x.
func Exp(x float64) float64 {
	switch {
	case x < -746:
		return 0
	case x < 710:
		// Two factors reach the largest and smallest numbers, which one power of two cannot.
		k, rest := splitExp(x)
		return float64((1 + rest) * twoTo(k/2) * twoTo(k-k/2))
	}
	return x + math.Inf(1) // or NaN, if x is
}

// Expm1 is e^x - 1, and stays accurate for x near 0.
func Expm1(x float64) float64 {
	if math.Abs(x) < 40 {
		k, rest := splitExp(x)
		return line(twoTo(k)-1, twoTo(k), rest)
	}
	return Exp(x) - 1
}
