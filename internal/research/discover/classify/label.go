package classify

import (
	"math"
	"slices"
)

// fitLabel explains the rounds by a fixed home for each name, which is the producer if no router on
// the path has its label. It gives false unless the homes repeat as labels do.
func fitLabel(names [][]Sample, l *levels) (fit, bool) {
	homes, atHome := map[int]int{}, make([]float64, len(l.floors))
	var home, evicted, stray, logHomes float64
	for _, samples := range names {
		seen := make([]float64, len(l.floors))
		for i := 1; i < len(samples); i++ {
			if samples[i].Round == samples[i-1].Round+1 {
				seen[l.of(samples[i])]++
			}
		}
		if slices.Max(seen) == 0 {
			continue
		}
		own := homeOf(seen)
		// Homes are drawn from unknown shares, under Jeffreys's prior.
		logHomes += math.Log((atHome[own] + 0.5) / (float64(len(homes)) + 0.5*float64(len(atHome))))
		homes[samples[0].Name] = own
		atHome[own]++
		for level, count := range seen {
			switch level {
			case own:
				home += count
			case l.top():
				evicted += count
			default:
				stray += count
			}
		}
	}
	share := strayShare(l.signal)
	if !likeLabels(homes, atHome) || stray > (0.03+3*share)*home {
		return fit{}, false
	}
	var logs []float64
	for _, rate := range evictionRates {
		each := share / float64(len(l.floors))
		logs = append(logs, logHomes+home*math.Log((1-share)*(1-rate)+each)+evicted*math.Log((1-share)*rate+each)+stray*math.Log(each))
	}
	return fit{name: Label, evidence: logMeanExp(logs)}, true
}

// homeOf is the cache that served a name most, unless none did so more than once.
func homeOf(seen []float64) int {
	top := len(seen) - 1
	if most := slices.Max(seen[:top]); most > 1 || most > seen[top] {
		return slices.Index(seen, most)
	}
	return top
}

func likeLabels(homes map[int]int, atHome []float64) bool {
	elsewhere := float64(len(homes)) - slices.Max(atHome)
	if elsewhere < 2 {
		return false
	}
	// With more labels than half the names no period shows, and no cache has more than two names.
	if slices.Max(atHome[:len(atHome)-1]) <= 2 {
		return true
	}
	const mostLabels = 500
	for labels := 2; labels <= min(len(homes)/2, mostLabels); labels++ {
		pairs, differing := 0.0, 0.0
		for name, home := range homes {
			if other, asked := homes[name+labels]; asked {
				if pairs++; other != home {
					differing++
				}
			}
		}
		if pairs > 0 && differing/pairs <= 0.3*elsewhere/float64(len(homes)) {
			return true
		}
	}
	return false
}
