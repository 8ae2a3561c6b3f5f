package portable

import "math"

// π/2 in three parts. The first two have so few bits that their products with a count of quarter turns are exact.
const (
	quarterHigh   = 0x1.921fb544p0
	quarterMiddle = 0x1.0b4611a6p-34
	quarterLow    = math.Pi/2 - quarterHigh - quarterMiddle
)

// Sincos is the sine and cosine of an angle of at most a million radians.
func Sincos(x float64) (sin, cos float64) {
	quarters := nearest(x * (2 / math.Pi))
	r := x - float64(quarters*quarterHigh) - float64(quarters*quarterMiddle) - float64(quarters*quarterLow)
	// The Taylor series, from the smallest term: cos r = 1 - r²/(1·2) (1 - r²/(3·4) (1 - ...)).
	sin, cos = 1, 1
	for n := 18; n > 0; n -= 2 {
		sin, cos = 1-r*r*sin/float64(n*(n+1)), 1-r*r*cos/float64(n*(n-1))
	}
	sin = float64(sin * r)
	for range int64(quarters) & 3 {
		sin, cos = cos, -sin
	}
	return sin, cos
}

// Asin is the arcsine of a number from 0 to 1.
func Asin(x float64) float64 {
	if x > 0.5 {
		return math.Pi/2 - float64(2*Asin(math.Sqrt((1-x)/2)))
	}
	// The Taylor series, from the smallest term: x (1 + x² 1²/(2·3) (1 + x² 3²/(4·5) (1 + ...))).
	sum := 1.0
	for n := 51; n > 0; n -= 2 {
		sum = 1 + x*x*sum*float64(n*n)/float64((n+1)*(n+2))
	}
	return float64(x * sum)
}
