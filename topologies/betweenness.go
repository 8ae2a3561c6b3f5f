package topologies

import (
	"cmp"
	"math"
	"slices"
)

// Betweenness gives, for each router, the sum over unordered pairs of other vertices of the share of
// their shortest paths, by hop count, that cross it (Brandes, J. Math. Sociol. 25, 2001).
// attached[r] more vertices hang off router r as leaves; nil means none. Routers that tie
// get exactly equal values. It takes time in proportion to routers times links.
func (a *Adjacency) Betweenness(attached []int32) []float64 {
	n := a.Routers()
	b := brandes{
		adjacency: a, weight: slices.Repeat([]float64{1}, n), score: make([]float64, n),
		removed: make([]bool, n), state: make([]brandesState, n),
	}
	for router, leaves := range attached {
		b.weight[router] += float64(leaves)
	}
	b.foldTrees()
	for router := range b.state {
		b.state[router].hops = -1
	}
	for source := range n {
		if !b.removed[source] {
			b.accumulate(int32(source))
		}
	}
	levelTies(b.score)
	return b.score
}

type brandes struct {
	adjacency *Adjacency
	weight    []float64 // the vertices that a router stands for: itself and all that hangs off it
	removed   []bool
	score     []float64
	state     []brandesState
	order     []int32
}

type brandesState struct {
	hops  int32
	scale int32 // the count of shortest paths is paths * 2^scale: on a large grid it passes any float64
	paths float64
	pull  float64 // weight reached through this router, per path to it
}

// foldTrees counts the paths through every tree that hangs off the graph in closed form, and leaves
// only the 2-core to be searched, each of its routers weighted by what hung off it.
func (b *brandes) foldTrees() {
	label, sizes := b.adjacency.Components()
	total := make([]float64, len(sizes))
	degree := make([]int32, len(label))
	var leaves []int32
	for router, component := range label {
		total[component] += b.weight[router]
		if degree[router] = int32(len(b.adjacency.Edges(int32(router)))); degree[router] == 1 {
			leaves = append(leaves, int32(router))
		}
	}
	for router, component := range label {
		attached := b.weight[router] - 1
		b.score[router] = float64(attached*(attached-1)/2) + float64(attached*(total[component]-b.weight[router]))
	}
	for next := 0; next < len(leaves); next++ {
		leaf := leaves[next]
		b.removed[leaf] = true
		for _, edge := range b.adjacency.Edges(leaf) {
			if parent := edge.To; !b.removed[parent] {
				b.score[parent] += float64(b.weight[leaf] * (total[label[leaf]] - b.weight[leaf] - b.weight[parent]))
				b.weight[parent] += b.weight[leaf]
				if degree[parent]--; degree[parent] == 1 {
					leaves = append(leaves, parent)
				}
			}
		}
	}
}

func (b *brandes) accumulate(source int32) {
	b.countPaths(source)
	half := b.weight[source] / 2 // each pair is met from both ends
	for i := len(b.order) - 1; i > 0; i-- {
		router := b.order[i]
		here := &b.state[router]
		pull := 0.0
		for _, edge := range b.adjacency.Edges(router) {
			if there := &b.state[edge.To]; there.hops == here.hops+1 {
				pull += shifted(there.pull, here.scale-there.scale)
			}
		}
		// The conversions forbid fused multiply-adds, which only some processors make.
		through := float64(pull * here.paths)
		b.score[router] += float64(half * through)
		here.pull = (b.weight[router] + through) / here.paths
	}
	for _, router := range b.order {
		b.state[router].hops = -1
	}
}

func (b *brandes) countPaths(source int32) {
	const step = 512
	b.state[source] = brandesState{paths: 1}
	b.order = append(b.order[:0], source)
	for next := 0; next < len(b.order); next++ {
		here := &b.state[b.order[next]]
		if here.paths > 0x1p512 {
			here.paths, here.scale = shifted(here.paths, -step), here.scale+step
		}
		for _, edge := range b.adjacency.Edges(b.order[next]) {
			switch there := &b.state[edge.To]; {
			case there.hops == here.hops+1:
				scale := max(here.scale, there.scale)
				there.paths, there.scale = shifted(there.paths, there.scale-scale)+shifted(here.paths, here.scale-scale), scale
			case there.hops < 0 && !b.removed[edge.To]:
				*there = brandesState{hops: here.hops + 1, scale: here.scale, paths: here.paths}
				b.order = append(b.order, edge.To)
			}
		}
	}
}

func shifted(value float64, bits int32) float64 {
	if bits == 0 {
		return value
	}
	return math.Ldexp(value, int(bits))
}

// levelTies gives one value to scores that differ only by the order of their sums. Rounding each
// on its own would split a tie that straddles a rounding boundary.
func levelTies(score []float64) {
	const tolerance = 1e-11
	order := make([]int32, len(score))
	for router := range order {
		order[router] = int32(router)
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Compare(score[a], score[b]) })
	var previous, level float64
	for _, router := range order {
		if score[router]-previous > tolerance*score[router] {
			level = score[router]
		}
		previous, score[router] = score[router], level
	}
}
