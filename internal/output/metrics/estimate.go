package metrics

import (
	"math"

	"github.com/ndnemu/ndnemu/internal/base/portable"
)

// Estimate is a mean with its 95% confidence interval, Mean ± Margin. Margin is 0 for one value.
type Estimate struct {
	Mean, Margin float64
	Count        int
}

// Mean estimates from independent values, by Student's t.
func Mean(values []float64) Estimate {
	switch len(values) {
	case 0:
		return Estimate{}
	case 1:
		return Estimate{Mean: values[0], Count: 1}
	}
	n := float64(len(values))
	var sum, squares float64
	for _, value := range values {
		sum += value - values[0] // so that equal values have exactly their own mean, and no spread
	}
	mean := values[0] + sum/n
	for _, value := range values {
		squares += float64((value - mean) * (value - mean))
	}
	return Estimate{Mean: mean, Margin: portable.StudentsT(0.95, len(values)-1) * math.Sqrt(squares/(n-1)/n), Count: len(values)}
}
