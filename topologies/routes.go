package topologies

import (
	"math"
	"slices"

	"github.com/ndnemu/ndnemu/internal/base/minheap"
)

// Metrics are added as integer millionths, so that equal costs tie exactly. The bounds keep routes
// free of loops and sums free of overflow.
const (
	usualCostScale = 1e6
	maxCost        = 1 << 40
)

// Routes are the shortest paths by metric from every router to the nearest of some origins.
type Routes struct {
	graph     *Graph
	adjacency *Adjacency
	scale     float64 // cost for each unit of metric
	usualCost int64
	costs     []int64   // by link; nil when all have the usual one
	distance  []int64   // by router; -1 where no origin can be reached
	changing  *changing // nil until the routes are first changed
}

// RoutesTo computes the routes towards the origins of one prefix.
func (g *Graph) RoutesTo(adjacency *Adjacency, origins ...int32) *Routes {
	return g.ChangingRoutesTo(adjacency, 0, origins...)
}

// ChangingRoutesTo is RoutesTo for routes whose links may be given metrics up to the greatest one.
func (g *Graph) ChangingRoutesTo(adjacency *Adjacency, greatestMetric float64, origins ...int32) *Routes {
	r := &Routes{graph: g, adjacency: adjacency, distance: make([]int64, len(g.Routers)), scale: g.costScale(greatestMetric)}
	if g.metricsDiffer() {
		r.costs = make([]int64, len(g.Links))
		for i := range g.Links {
			r.costs[i] = costOf(g.Links[i].Metric, r.scale)
		}
		r.dijkstra(origins)
		return r
	}
	if len(g.Links) > 0 {
		r.usualCost = costOf(g.Links[0].Metric, r.scale)
	}
	for router, hops := range adjacency.Hops(origins...) {
		if r.distance[router] = -1; hops >= 0 {
			r.distance[router] = int64(hops) * r.usualCost
		}
	}
	return r
}

func (g *Graph) metricsDiffer() bool {
	return slices.ContainsFunc(g.Links, func(link Link) bool { return link.Metric != g.Links[0].Metric })
}

// costScale is less for huge metrics, which are scaled down together to keep their order.
func (g *Graph) costScale(greatestMetric float64) float64 {
	for i := range g.Links {
		greatestMetric = max(greatestMetric, g.Links[i].Metric)
	}
	return min(usualCostScale, maxCost/max(1, greatestMetric))
}

func costOf(metric, scale float64) int64 {
	if metric == Unset {
		metric = 1
	}
	return max(1, int64(math.Round(metric*scale)))
}

func (r *Routes) cost(link int32) int64 {
	if r.costs == nil {
		return r.usualCost
	}
	return r.costs[link]
}

// Reaches reports whether a router has a path to an origin.
func (r *Routes) Reaches(router int32) bool { return r.distance[router] >= 0 }

// Cost is that of a router's shortest path, in units that only routes over the same graph share.
func (r *Routes) Cost(router int32) int64 { return r.distance[router] }

// NextHops gives the links that start a shortest path, by the index of the router that they lead to.
// An origin has none.
func (r *Routes) NextHops(router int32) []Edge { return r.AppendNextHops(nil, router) }

// AppendNextHops is NextHops for callers that reuse a slice.
func (r *Routes) AppendNextHops(hops []Edge, router int32) []Edge {
	before := len(hops)
	for _, edge := range r.adjacency.Edges(router) {
		if r.startsShortestPath(router, edge) {
			hops = append(hops, edge)
		}
	}
	slices.SortFunc(hops[before:], func(a, b Edge) int { return int(a.To - b.To) })
	return hops
}

func (r *Routes) startsShortestPath(router int32, edge Edge) bool {
	cost := r.cost(edge.Link)
	return cost != cut && r.Reaches(edge.To) && r.distance[edge.To]+cost == r.distance[router]
}

func (r *Routes) dijkstra(origins []int32) {
	for router := range r.distance {
		r.distance[router] = -1
	}
	var frontier routeFrontier
	for _, origin := range origins {
		r.distance[origin] = 0
		frontier.Push(0, origin)
	}
	r.spread(&frontier, -1)
}

// spread shortens paths outwards from a frontier, but not through one router.
func (r *Routes) spread(frontier *routeFrontier, avoided int32) {
	for len(*frontier) > 0 {
		nearest := frontier.Pop()
		if nearest.Key > r.distance[nearest.Value] {
			continue
		}
		for _, edge := range r.adjacency.Edges(nearest.Value) {
			cost := r.cost(edge.Link)
			if distance := nearest.Key + cost; cost != cut && edge.To != avoided && (!r.Reaches(edge.To) || distance < r.distance[edge.To]) {
				r.setDistance(edge.To, distance)
				frontier.Push(distance, edge.To)
			}
		}
	}
}

// routeFrontier has routers by their distance.
type routeFrontier = minheap.Heap[int64, int32]
