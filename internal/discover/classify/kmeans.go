package classify

import (
	"math"
	"slices"
)

// kMeans finds the optimal clusterings of sorted numbers, for every k at once, by dynamic programming.
// Unlike Lloyd's iteration it has no random start and no local optimum.
type kMeans struct {
	values       []float64
	sum, squares []float64 // of the first i values, less the least
	// lastStart[k-1][i] is where the last cluster starts when the first i values form k.
	lastStart [][]int
}

func newKMeans(sorted []float64, mostClusters int) *kMeans {
	n := len(sorted)
	m := &kMeans{values: sorted, sum: make([]float64, n+1), squares: make([]float64, n+1), lastStart: [][]int{make([]int, n+1)}}
	costs := make([]float64, n+1)
	for i, value := range sorted {
		value -= sorted[0]
		m.sum[i+1], m.squares[i+1] = m.sum[i]+value, m.squares[i]+value*value
		costs[i+1] = m.cost(0, i+1)
	}
	for k := 2; k <= min(mostClusters, len(slices.Compact(slices.Clone(sorted)))); k++ {
		costs = m.addCluster(k, costs)
	}
	return m
}

// cost is the sum of squared distances of values[from:to] from their mean.
func (m *kMeans) cost(from, to int) float64 {
	sum := m.sum[to] - m.sum[from]
	return max(0, m.squares[to]-m.squares[from]-sum*sum/float64(to-from))
}

// addCluster halves the search, since the best start never falls as the end rises.
func (m *kMeans) addCluster(k int, before []float64) []float64 {
	costs, starts := make([]float64, len(before)), make([]int, len(before))
	var fill func(firstEnd, lastEnd, firstStart, lastStart int)
	fill = func(firstEnd, lastEnd, firstStart, lastStart int) {
		if firstEnd > lastEnd {
			return
		}
		end := (firstEnd + lastEnd) / 2
		costs[end] = math.Inf(1)
		for start := firstStart; start <= min(lastStart, end-1); start++ {
			if cost := before[start] + m.cost(start, end); cost < costs[end] {
				costs[end], starts[end] = cost, start
			}
		}
		fill(firstEnd, end-1, firstStart, starts[end])
		fill(end+1, lastEnd, starts[end], lastStart)
	}
	fill(k, len(m.values), k-1, len(m.values)-1)
	m.lastStart = append(m.lastStart, starts)
	return costs
}

func (m *kMeans) mostClusters() int { return len(m.lastStart) }

// clusters gives the best k clusters in ascending order.
func (m *kMeans) clusters(k int) [][]float64 {
	clusters := make([][]float64, k)
	for end := len(m.values); k > 0; k-- {
		start := m.lastStart[k-1][end]
		clusters[k-1], end = m.values[start:end], start
	}
	return clusters
}
