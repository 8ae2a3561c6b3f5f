package report

import (
	"maps"
	"slices"
	"testing"
)

func TestASweptBudgetIsANumericAxisInItsUnit(t *testing.T) {
	for _, c := range []struct {
		key, label string
		places     map[string]float64
	}{
		{"routers.budget.total", "Cache budget (% of catalogue)", map[string]float64{"0": 0, "0.5%": 0.5, "2 %": 2}},
		{"routers.budget", "Cache budget (packets)", map[string]float64{"100": 100, "1_000": 1000, "1e4": 10_000}},
		{"routers.budget.total", "Cache budget (KiB)", map[string]float64{"512KiB": 512, "2MiB": 2048}},
		{"routers.budget", "Cache budget (% of catalogue)", map[string]float64{"total=1%,spread=degree": 1, "spread=degree,total=5%": 5}},
		{"routers.budget", "budget", map[string]float64{"total=1%,spread=degree": 0, "total=5%": 1}},
		{"routers.budget.total", "budget.total", map[string]float64{"1%": 0, "500": 1}},
	} {
		axis, places := sweptAxis(c.key, slices.Sorted(maps.Keys(c.places)))
		if axis.Label != c.label || !maps.Equal(places, c.places) {
			t.Errorf("%v gives the axis %q with %v", c.places, axis.Label, places)
		}
	}
}
