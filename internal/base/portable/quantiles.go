package portable

import "math"

// A ratio of two polynomials.
type rational struct{ above, below []float64 }

func (r *rational) at(x float64) float64 { return polynomial(x, r.above) / polynomial(x, r.below) }

// The coefficients are those of Wichura, "Algorithm AS 241: The Percentage Points of the Normal Distribution" (1988).
var (
	normalCentre = rational{
		[]float64{3.387132872796366608, 133.14166789178437745, 1971.5909503065514427, 13731.693765509461125, 45921.953931549871457, 67265.770927008700853, 33430.575583588128105, 2509.0809287301226727},
		[]float64{1, 42.313330701600911252, 687.1870074920579083, 5394.1960214247511077, 21213.794301586595867, 39307.89580009271061, 28729.085735721942674, 5226.495278852854561},
	}
	normalTail = rational{
		[]float64{1.42343711074968357734, 4.6303378461565452959, 5.7694972214606914055, 3.64784832476320460504, 1.27045825245236838258, 0.24178072517745061177, 0.0227238449892691845833, 7.7454501427834140764e-4},
		[]float64{1, 2.05319162663775882187, 1.6763848301838038494, 0.68976733498510000455, 0.14810397642748007459, 0.0151986665636164571966, 5.475938084995344946e-4, 1.05075007164441684324e-9},
	}
	normalFarTail = rational{
		[]float64{6.6579046435011037772, 5.4637849111641143699, 1.7848265399172913358, 0.29656057182850489123, 0.026532189526576123093, 0.0012426609473880784386, 2.71155556874348757815e-5, 2.01033439929228813265e-7},
		[]float64{1, 0.59983220655588793769, 0.13692988092273580531, 0.0148753612908506148525, 7.868691311456132591e-4, 1.8463183175100546818e-5, 1.4215117583164458887e-7, 2.04426310338993978564e-15},
	}
)

// NormalQuantile is the value that a share of the standard normal law lies below.
func NormalQuantile(share float64) float64 {
	offset := share - 0.5
	if math.Abs(offset) <= 0.425 {
		return float64(offset * normalCentre.at(0.180625-float64(offset*offset)))
	}
	depth := math.Sqrt(-Log(min(share, 1-share)))
	switch {
	case depth <= 5:
		depth = normalTail.at(depth - 1.6)
	case !math.IsInf(depth, 1):
		depth = normalFarTail.at(depth - 5)
	}
	return math.Copysign(depth, offset)
}

// StudentsT is the t for which a share of Student's law lies between -t and t. It is good to about ten digits, and
// takes time in proportion to the degrees of freedom.
func StudentsT(share float64, freedom int) float64 {
	low, high := 0.0, math.Pi/2
	for range 60 {
		if middle := float64((low + high) / 2); studentsShare(middle, freedom) < share {
			low = middle
		} else {
			high = middle
		}
	}
	sin, cos := Sincos(high)
	return math.Sqrt(float64(freedom)) * sin / cos
}

// studentsShare is the share within t = √freedom tan(angle), which for whole degrees of freedom is a finite series in
// powers of the cosine.
func studentsShare(angle float64, freedom int) float64 {
	sin, cos := Sincos(angle)
	sum, term := 0.0, sin
	if freedom%2 == 1 {
		sum, term = angle, float64(sin*cos)
	}
	for power := freedom % 2; power < freedom; power += 2 {
		sum += term
		term = term * cos * cos * float64(power+1) / float64(power+2)
	}
	if freedom%2 == 1 {
		return float64(sum * (2 / math.Pi))
	}
	return sum
}
