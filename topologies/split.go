package topologies

import (
	"cmp"
	"slices"
	"time"
)

// tolerance is how much heavier than the best found a part may be, for the sake of longer cut links or
// fewer of them.
const tolerance = 1.08

// scatterTolerance is the same for keeping parts in one piece. Scattered parts all border on one another, and
// each window then costs a message between every two.
const scatterTolerance = 1.5

// Split gives each router one of the parts 0 to parts-1, so that their loads are about equal, the
// shortest link that is cut is long, and few links are cut. Links of no delay are never cut, so parts
// may stay empty. Parts with close numbers tend to be neighbours.
func (g *Graph) Split(loads []float64, parts int) []int32 {
	if parts <= 1 {
		return make([]int32, len(g.Routers))
	}
	adjacency := g.Adjacency()
	best, evenest := g.cutAbove(0, adjacency, loads, parts)
	// The longer the links that must stay whole, the worse the balance, so bisection finds the limit.
	delays := g.distinctDelays()
	for low, high := 0, len(delays); low < high; {
		middle := (low + high) / 2
		if owners, heaviest := g.cutAbove(delays[middle], adjacency, loads, parts); heaviest <= evenest*tolerance {
			best, low = owners, middle+1
		} else {
			high = middle
		}
	}
	return best
}

func (g *Graph) distinctDelays() []time.Duration {
	delays := make([]time.Duration, len(g.Links))
	for i := range g.Links {
		delays[i] = g.Links[i].Delay
	}
	slices.Sort(delays)
	return slices.Compact(delays)
}

// cutAbove splits the graph, cutting only links longer than whole. It also gives the heaviest load.
func (g *Graph) cutAbove(whole time.Duration, adjacency *Adjacency, loads []float64, parts int) ([]int32, float64) {
	clumpOf, clumpLoads := g.clumps(whole, adjacency, loads)
	partOf, heaviest := sliceInOrder(clumpLoads, parts)
	packed, packedHeaviest := packHeaviestFirst(clumpLoads, parts)
	mustGain := tolerance
	if g.cutLinks(clumpOf, packed) > 2*g.cutLinks(clumpOf, partOf) {
		mustGain = scatterTolerance
	}
	if packedHeaviest*mustGain < heaviest {
		partOf, heaviest = packed, packedHeaviest
	}
	for router, clump := range clumpOf {
		clumpOf[router] = partOf[clump]
	}
	return clumpOf, heaviest
}

func (g *Graph) cutLinks(clumpOf, partOf []int32) (count int) {
	for i := range g.Links {
		if partOf[clumpOf[g.Links[i].A]] != partOf[clumpOf[g.Links[i].B]] {
			count++
		}
	}
	return count
}

// clumps joins the routers that links no longer than whole connect. They are numbered depth first, so
// on the tree that routes form, a range of numbers is a few whole branches.
func (g *Graph) clumps(whole time.Duration, adjacency *Adjacency, loads []float64) (clumpOf []int32, clumpLoads []float64) {
	clumpOf = slices.Repeat([]int32{-1}, len(g.Routers))
	var seeds, members []int32
	for start := range g.Routers {
		seeds = append(seeds, int32(start))
		for len(seeds) > 0 {
			seed := seeds[len(seeds)-1]
			seeds = seeds[:len(seeds)-1]
			if clumpOf[seed] >= 0 {
				continue
			}
			clump, load := int32(len(clumpLoads)), 0.0
			clumpOf[seed], members = clump, append(members[:0], seed)
			for next := 0; next < len(members); next++ {
				load += loads[members[next]]
				for _, edge := range adjacency.Edges(members[next]) {
					switch {
					case clumpOf[edge.To] >= 0:
					case g.Links[edge.Link].Delay <= whole:
						clumpOf[edge.To], members = clump, append(members, edge.To)
					default:
						seeds = append(seeds, edge.To)
					}
				}
			}
			clumpLoads = append(clumpLoads, load)
		}
	}
	return clumpOf, clumpLoads
}

func sliceInOrder(loads []float64, parts int) ([]int32, float64) {
	total := 0.0
	for _, load := range loads {
		total += load
	}
	partOf, partLoads, before := make([]int32, len(loads)), make([]float64, parts), 0.0
	for clump, load := range loads {
		if total > 0 {
			partOf[clump] = int32(min(parts-1, int((before+float64(load/2))/total*float64(parts))))
		}
		partLoads[partOf[clump]] += load
		before += load
	}
	return partOf, slices.Max(partLoads)
}

func packHeaviestFirst(loads []float64, parts int) ([]int32, float64) {
	order := make([]int, len(loads))
	for clump := range order {
		order[clump] = clump
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(loads[b], loads[a]) })
	partOf, partLoads := make([]int32, len(loads)), make([]float64, parts)
	for _, clump := range order {
		lightest := slices.Index(partLoads, slices.Min(partLoads))
		partOf[clump] = int32(lightest)
		partLoads[lightest] += loads[clump]
	}
	return partOf, slices.Max(partLoads)
}

// Partition is the earlier name of Split. Elsewhere that word means the division of a store.
//
// Deprecated: use Split.
func (g *Graph) Partition(loads []float64, parts int) []int32 { return g.Split(loads, parts) }
