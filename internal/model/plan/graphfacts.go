package plan

import (
	"slices"
	"sync"

	"github.com/ndnemu/ndnemu/internal/base/sealed"
	"github.com/ndnemu/ndnemu/internal/model/network"
)

// graphFacts is the caching.Graph of a run.
type graphFacts struct {
	sealed.Seal
	network   *network.Network
	closeness sync.Map // by router, from its first use
}

func (g *graphFacts) Name(router int) string { return g.network.Graph.Routers[router].Name }
func (g *graphFacts) Degree(router int) int  { return len(g.Neighbours(router)) }

func (g *graphFacts) Neighbours(router int) (neighbours []int) {
	for _, edge := range g.network.Adjacency.Edges(int32(router)) {
		neighbours = append(neighbours, int(edge.To))
	}
	slices.Sort(neighbours)
	return slices.Compact(neighbours)
}

func (g *graphFacts) Hops(from int) []int {
	all := make([]int, g.network.Adjacency.Routers())
	for router, hops := range g.network.Adjacency.Hops(int32(from)) {
		all[router] = int(hops)
	}
	return all
}

func (g *graphFacts) Closeness(router int) float64 {
	if known, found := g.closeness.Load(router); found {
		return known.(float64)
	}
	var reached, total, closeness float64
	all := g.Hops(router)
	for _, hops := range all {
		if hops > 0 {
			reached, total = reached+1, total+float64(hops)
		}
	}
	if reached > 0 {
		closeness = reached / total * (reached / float64(len(all)-1))
	}
	g.closeness.Store(router, closeness)
	return closeness
}
