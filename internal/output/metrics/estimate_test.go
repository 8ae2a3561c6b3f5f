package metrics

import (
	"math"
	"testing"
)

func TestMeanUsesStudentsT(t *testing.T) {
	// Tables give t = 4.303 for two degrees of freedom.
	if got := Mean([]float64{1, 2, 3}); got.Mean != 2 || math.Abs(got.Margin-4.303/math.Sqrt(3)) > 1e-3 {
		t.Errorf("got %+v", got)
	}
}
