package portable

import "math"

// Log is the natural logarithm.
func Log(x float64) float64 {
	switch {
	case x >= 0x1p-1022 && x <= math.MaxFloat64:
		return logPlus(x, 0)
	case x == 0:
		return math.Inf(-1)
	case x < 0:
		return math.NaN()
	case x < 1: // too small to have an exponent of its own
		return logPlus(x*0x1p54, -54*math.Ln2)
	}
	return x // +Inf or NaN
}

// Log1p is Log(1+x), and stays accurate for x near 0.
func Log1p(x float64) float64 {
	sum := 1 + x
	if sum > 0 && sum < 0x1p53 {
		// What the sum rounded away comes back through the logarithm's slope.
		return logPlus(sum, (x-(sum-1))/sum)
	}
	return Log(sum)
}

// logPlus is ln x + extra. It writes x as 2^k (1+f), with 1+f between √½ and √2. With s = f/(2+f),
// ln(1+f) = 2s + 2s³/3 + 2s⁵/5 + ..., and 2s = f - sf.
func logPlus(x, extra float64) float64 {
	const bitsOfRootHalf = 0x3fe6a09e667f3bcd
	bits := int64(math.Float64bits(x))
	k := (bits - bitsOfRootHalf) >> 52
	f := math.Float64frombits(uint64(bits-k<<52)) - 1
	s := f / (2 + f)
	s2 := float64(s * s)
	s4 := float64(s2 * s2)
	s8 := float64(s4 * s4)
	low := line(line(2.0/3, 2.0/5, s2), line(2.0/7, 2.0/9, s2), s4)
	middle := line(line(2.0/11, 2.0/13, s2), line(2.0/15, 2.0/17, s2), s4)
	series := line(low, line(middle, line(2.0/19, 2.0/21, s2), s8), s8)
	small := line(extra, float64(k), ln2Low) - float64(s*(f-float64(s2*series)))
	return line(f+small, float64(k), ln2High)
}
