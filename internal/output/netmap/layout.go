package netmap

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r2"
)

// pivot is a router and its distance in links to every other.
type pivot struct {
	index int
	hops  []float32
}

// layOut draws a graph so that distances follow hop counts: Brandes and Pich's pivot MDS, refined by
// stress majorization against the pivots. The work is linear in the graph, and nothing is random.
func layOut(neighbours [][]int32) []r2.Vec {
	const work = 4e6 // pairs of a router and a pivot that the refinement may visit
	n := len(neighbours)
	count := min(n, max(8, 60000/n))
	pivots := choosePivots(neighbours, count)
	places := project(pivots[:min(count, 30)])
	for i := range places {
		// Routers with the same distances, such as the leaves of one router, would otherwise stay on one spot.
		sin, cos := math.Sincos(goldenAngle * float64(i))
		places[i] = r2.Add(places[i], r2.Vec{X: 0.1 * cos, Y: 0.1 * sin})
	}
	for range min(150, int(work)/(n*count)) {
		relax(places, neighbours, pivots)
	}
	return places
}

// choosePivots takes each pivot as far as can be from the earlier ones.
func choosePivots(neighbours [][]int32, count int) []pivot {
	var pivots []pivot
	nearest := slices.Repeat([]float32{math.MaxFloat32}, len(neighbours))
	for next := 0; len(pivots) < count; next = slices.Index(nearest, slices.Max(nearest)) {
		pivots = append(pivots, pivot{next, hopsFrom(neighbours, next)})
		for i, hops := range pivots[len(pivots)-1].hops {
			nearest[i] = min(nearest[i], hops)
		}
	}
	return pivots
}

// hopsFrom counts routers that cannot be reached as a little beyond the farthest that can.
func hopsFrom(neighbours [][]int32, source int) []float32 {
	hops := slices.Repeat([]float32{-1}, len(neighbours))
	hops[source] = 0
	queue := append(make([]int32, 0, len(neighbours)), int32(source))
	for next := 0; next < len(queue); next++ {
		for _, i := range neighbours[queue[next]] {
			if hops[i] < 0 {
				hops[i], queue = hops[queue[next]]+1, append(queue, i)
			}
		}
	}
	beyond := hops[queue[len(queue)-1]] + 2
	for i := range hops {
		if hops[i] < 0 {
			hops[i] = beyond
		}
	}
	return hops
}

// project puts routers on the two main axes of their squared distances to the pivots, at the scale of hops.
func project(pivots []pivot) []r2.Vec {
	n, k := len(pivots[0].hops), len(pivots)
	places, means, centred := make([]r2.Vec, n), make([]float64, k), mat.NewVecDense(k, nil)
	for j, p := range pivots {
		for _, hops := range p.hops {
			means[j] += float64(hops) * float64(hops) / float64(n)
		}
	}
	centre := func(i int) {
		row, mean := centred.RawVector().Data, 0.0
		for j, p := range pivots {
			row[j] = float64(p.hops[i])*float64(p.hops[i]) - means[j]
			mean += row[j] / float64(k)
		}
		for j := range row {
			row[j] -= mean
		}
	}
	products := mat.NewSymDense(k, nil)
	for i := range n {
		centre(i)
		products.SymRankOne(products, 1, centred)
	}
	var eigen mat.EigenSym
	if k < 2 || !eigen.Factorize(products, true) {
		return places
	}
	var axes mat.Dense
	eigen.VectorsTo(&axes)
	first, second := mat.VecDenseCopyOf(axes.ColView(k-1)), mat.VecDenseCopyOf(axes.ColView(k-2))
	var drawn, wanted float64
	for i := range places {
		centre(i)
		places[i] = r2.Vec{X: mat.Dot(centred, first), Y: mat.Dot(centred, second)}
	}
	for i, hops := range pivots[0].hops {
		drawn, wanted = drawn+r2.Norm(r2.Sub(places[i], places[pivots[0].index])), wanted+float64(hops)
	}
	for i := range places {
		places[i] = r2.Scale(wanted/max(drawn, 1e-9), places[i])
	}
	return places
}

// relax moves each router to where its neighbours and the pivots would have it, the near ones weighing most.
func relax(places []r2.Vec, neighbours [][]int32, pivots []pivot) {
	for i, at := range places {
		var sum r2.Vec
		var weights float64
		pull := func(to r2.Vec, hops float64) {
			away, weight := r2.Sub(at, to), 1/(hops*hops)
			sum = r2.Add(sum, r2.Scale(weight, r2.Add(to, r2.Scale(hops/(math.Sqrt(r2.Norm2(away))+1e-9), away))))
			weights += weight
		}
		for _, j := range neighbours[i] {
			pull(places[j], 1)
		}
		for _, p := range pivots {
			if p.hops[i] > 1 {
				pull(places[p.index], float64(p.hops[i]))
			}
		}
		if weights > 0 {
			places[i] = r2.Scale(1/weights, sum)
		}
	}
}
