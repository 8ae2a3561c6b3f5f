package cli

import (
	"testing"

	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/report"
)

func TestADifferenceTooSmallToShowIsNoLoss(t *testing.T) {
	for difference, want := range map[float64]string{-1e-9: "+0.00 ± 0.40 ~", -0.24: "-0.24 ± 0.40 ~"} {
		value := report.Value{Estimate: metrics.Estimate{Mean: 54}}
		value.Difference.Estimate = metrics.Estimate{Mean: difference, Margin: 0.4, Count: 5}
		if got := formatDifference(value, 2); got != want {
			t.Errorf("%g reads as %q, want %q", difference, got, want)
		}
	}
}
