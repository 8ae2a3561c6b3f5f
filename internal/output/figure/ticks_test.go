package figure

import (
	"slices"
	"testing"
)

func TestTicksStandAtSweptValuesUnlessTheyCrowd(t *testing.T) {
	for _, c := range []struct {
		values []float64
		want   []string
	}{
		{[]float64{20, 2, 5, 2, 10}, []string{"2", "5", "10", "20"}},
		{[]float64{0.1, 0.2, 20}, nil},
		{[]float64{5}, nil},
	} {
		var got []string
		for _, tick := range ticksAt(c.values, func(a, b float64) float64 { return (b - a) / 20 }) {
			got = append(got, tick.Label)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%v has the ticks %q, want %q", c.values, got, c.want)
		}
	}
}
