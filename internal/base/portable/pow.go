package portable

import "math"

// Pow is x^y. Whole powers are multiplied out, so they are exact where the result is. The error grows with y and with
// ln x. A result below 10^-308 may be 0.
func Pow(x, y float64) float64 {
	whole := math.Trunc(math.Abs(y))
	result := 1.0
	switch fraction := math.Abs(y) - whole; {
	case x == 1:
		return 1
	case whole >= 1<<63: // all such numbers are even
		return Exp(y * Log(math.Abs(x)))
	case math.IsNaN(y):
		return y
	case fraction == 0.5:
		result = math.Sqrt(x)
	case fraction != 0:
		result = Exp(fraction * Log(x))
	}
	for n := uint64(whole); n > 0; n, x = n>>1, x*x {
		if n&1 == 1 {
			result *= x
		}
	}
	if y < 0 {
		return 1 / result
	}
	return float64(result)
}

// Cbrt is the cube root of a finite number that is not negative.
func Cbrt(x float64) float64 {
	if x == 0 {
		return 0
	}
	root := Exp(Log(x) / 3)
	return root + (x/(root*root)-root)/3 // a step of Newton's method
}
