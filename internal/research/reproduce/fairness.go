package reproduce

import (
	"fmt"
	"slices"

	"github.com/ndnemu/ndnemu/internal/output/results"
)

// table514 turns rezazad-partitions.yaml into the thesis's experiment on fairness, in which the third class
// crowds the others out. The example has four groups of clients for each class.
func table514() []string {
	const groups = 4
	sets := []string{"routers.capacity=550", "sweep.routers.partition=[shared, fair]"}
	for class, changes := range [][]string{
		{"popularity.alpha=2.5", "chunk_rate=null"},
		{"popularity.alpha=1.6"},
		{"popularity.alpha=1", "chunk_rate=100000/s", "rate=20/s"},
	} {
		for group := range groups {
			for _, change := range changes {
				sets = append(sets, fmt.Sprintf("clients.%d.%s", class*groups+group, change))
			}
		}
	}
	return sets
}

// fairness judges Figure 5-4, in which the strains at router X1 run from 1 to 6.4 in a shared store, and
// from 1 to 2 in a fair one. Strains rest on the fitted curves, so it also asks what the classes' users would see.
func fairness(_ *lab, t *trial) ([]Claim, error) {
	classes := func(run *results.Run) []row {
		return t.table(run, "classes.csv", "router", "x1", "miss_ratio p_star p_c")
	}
	shared, fair := t.repeats("shared"), t.repeats("fair")
	var before, after, widening []float64
	for seed := range fair {
		undivided, divided := classes(&shared[seed]), classes(&fair[seed])
		before, after = append(before, unfairness(undivided, divided)), append(after, unfairness(divided, divided))
		widening = append(widening, missRange(divided)-missRange(undivided))
	}
	return []Claim{
		judge("fair partitions bring the classes' strains closer together than a shared store", below(change(after, before), 0, "% in the ratio of the greatest to the least")),
		judge("under fair partitions the strains are within a factor of 2", below(after, 2*(1+tolerance), "times")),
		judge("that fairness carries over to the classes' miss ratios", below(widening, 0, "points in their range")),
	}, nil
}

// unfairness is the greatest strain over the least. Strains come from measured miss ratios: those that
// the fitted curves predict are equal by construction.
func unfairness(measured, curves []row) float64 {
	strains := make([]float64, 0, len(curves))
	for class, curve := range curves[:min(len(curves), len(measured))] {
		strain, convexity := 1.0, curve["p_c"]
		if base := curve["p_star"] + convexity; base > 0 {
			strain = max(1, (measured[class]["miss_ratio"]+convexity)/base)
		}
		strains = append(strains, strain)
	}
	if len(strains) == 0 {
		return 1 // the trial has noted why
	}
	return slices.Max(strains) / slices.Min(strains)
}

// missRange is the points between the class that misses most and the one that misses least.
func missRange(classes []row) float64 {
	least, most := 1.0, 0.0
	for _, class := range classes {
		least, most = min(least, class["miss_ratio"]), max(most, class["miss_ratio"])
	}
	return 100 * (most - least)
}
