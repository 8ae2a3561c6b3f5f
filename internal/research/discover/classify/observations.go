// Package classify names a network's cache placement from what one end host saw. It knows nothing of
// scenarios or of the emulator, so it serves for measurements of a real network too.
package classify

import (
	"cmp"
	"slices"
	"time"
)

// Sample is one answered request. A request that got no answer has no sample.
type Sample struct {
	Name  int // the number that ends the name
	Round int // from 1; not used in a recall
	Hops  int
	Delay time.Duration
}

// Observations are all that a probe saw.
type Observations struct {
	// Rounds has fresh names, each asked for once in each round.
	Rounds []Sample
	// Recall may be empty. After other fresh names were each asked for once, it has the second request
	// for some of them, newest first.
	Recall []Sample
}

// Signal is the part of each sample that is used.
type Signal string

// The signals.
const (
	Hops   Signal = "hops"
	Delays Signal = "delays"
)

func (s Signal) of(sample Sample) float64 {
	if s == Hops {
		return float64(sample.Hops)
	}
	return float64(sample.Delay)
}

// byName gives the samples of each name in order of round, and the names in order of number.
func byName(samples []Sample) [][]Sample {
	sorted := slices.SortedFunc(slices.Values(samples), func(a, b Sample) int {
		return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.Round, b.Round))
	})
	var names [][]Sample
	for start, i := 0, 1; i <= len(sorted); i++ {
		if i == len(sorted) || sorted[i].Name != sorted[start].Name {
			names, start = append(names, sorted[start:i]), i
		}
	}
	return names
}
