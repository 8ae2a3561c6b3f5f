package classify

import (
	"math"
	"slices"
)

// kMeans gives the k clusters of sorted numbers with the least sum of squares, in ascending order, or
// fewer if the numbers have fewer values. In one dimension dynamic programming finds them exactly, with
// no random start and no local optimum.
func kMeans(sorted []float64, k int) [][]float64 {
	n := len(sorted)
	m := &clusterings{values: sorted, sum: make([]float64, n+1), squares: make([]float64, n+1), lastStart: [][]int{make([]int, n+1)}}
	costs := make([]float64, n+1)
	for i, value := range sorted {
		value -= sorted[0]
		m.sum[i+1], m.squares[i+1] = m.sum[i]+value, m.squares[i]+value*value
		costs[i+1] = m.cost(0, i+1)
	}
	k = min(k, len(slices.Compact(slices.Clone(sorted))))
	for count := 2; count <= k; count++ {
		costs = m.addCluster(count, costs)
	}
	clusters := make([][]float64, k)
	for end := n; k > 0; k-- {
		start := m.lastStart[k-1][end]
		clusters[k-1], end = sorted[start:end], start
	}
	return clusters
}

// clusterings is the table of the dynamic programme.
type clusterings struct {
	values       []float64
	sum, squares []float64 // of the first i values, less the least
	// lastStart[k-1][i] is where the last cluster starts when the first i values form k.
	lastStart [][]int
}

// cost is the sum of squared distances of values[from:to] from their mean.
func (m *clusterings) cost(from, to int) float64 {
	sum := m.sum[to] - m.sum[from]
	return max(0, m.squares[to]-m.squares[from]-sum*sum/float64(to-from))
}

// addCluster halves the search, since the best start never falls as the end rises.
func (m *clusterings) addCluster(k int, before []float64) []float64 {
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
