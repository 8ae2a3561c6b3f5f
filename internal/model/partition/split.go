package partition

import "math"

// Class is what a split knows of one traffic class.
type Class struct {
	Fitted
	Lookups float64 // in any unit; a class with none gets no room
}

// Proportional divides a capacity in proportion to weights, or equally if they are all 0.
func Proportional(capacity int, weights []float64) []int {
	total := 0.0
	for _, weight := range weights {
		total += weight
	}
	sizes, given, sum := make([]int, len(weights)), 0, 0.0
	for i, weight := range weights {
		share := float64(i+1) / float64(len(weights))
		if sum += weight; total > 0 {
			share = sum / total
		}
		sizes[i] = int(math.Round(share*float64(capacity))) - given
		given += sizes[i]
	}
	return sizes
}

// mostSteps bounds the work of MinMiss. Larger stores are split to a thousandth.
const mostSteps = 1000

// MinMiss is the split with the fewest misses by equation 5.2.
func MinMiss(capacity int, classes []Class) []int {
	steps := min(capacity, mostSteps)
	misses := make([][]float64, len(classes))
	for i, class := range classes {
		misses[i] = []float64{0}
		if class.Lookups == 0 {
			continue
		}
		misses[i] = make([]float64, steps+1)
		for own := range misses[i] {
			misses[i][own] = class.Lookups * class.ExpectedMiss(float64(own)*float64(capacity)/float64(max(1, steps)))
		}
	}
	weights := make([]float64, len(classes))
	for i, share := range cheapestShares(misses, steps) {
		weights[i] = float64(share)
	}
	return Proportional(capacity, weights)
}

// cheapestShares divides some steps among classes, where costs[class][n] is what a class costs with n
// of them. The costs are not convex, so it takes dynamic programming rather than a greedy walk.
func cheapestShares(costs [][]float64, steps int) []int {
	least := make([]float64, steps+1) // the cost of the classes so far, by the steps that they share
	for total := 1; total <= steps; total++ {
		least[total] = math.Inf(1)
	}
	choices := make([][]int, len(costs))
	for i, cost := range costs {
		choices[i] = make([]int, steps+1)
		for total := steps; total >= 0; total-- {
			best := least[total] + cost[0]
			for own := 1; own <= min(total, len(cost)-1); own++ {
				if sum := least[total-own] + cost[own]; sum < best {
					best, choices[i][total] = sum, own
				}
			}
			least[total] = best
		}
	}
	shares := make([]int, len(costs))
	for i := len(costs) - 1; i >= 0; i-- {
		shares[i] = choices[i][steps]
		steps -= shares[i]
	}
	return shares
}

// Fair is the split that makes (M*+Mb)/(M+Mb), and so the strain, equal across classes. A class whose
// strain is lower even with no room gets none.
func Fair(capacity int, classes []Class) []int {
	sizes := make([]float64, len(classes))
	low, high := 0.0, 1e15
	for range 128 {
		fill, total := (low+high)/2, 0.0
		for i, class := range classes {
			if class.Lookups > 0 {
				sizes[i] = max(0, float64(fill*(class.MStar+class.MB))-class.MB)
				total += sizes[i]
			}
		}
		if total < float64(capacity) {
			low = fill
		} else {
			high = fill
		}
	}
	return Proportional(capacity, sizes)
}
