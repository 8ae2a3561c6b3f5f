package topologies

import (
	"container/heap"
	"math"
	"slices"
)

// Metrics are added as integer millionths, so that equal costs tie exactly. The bounds keep routes
// free of loops and sums free of overflow.
const (
	costScale = 1e6
	maxCost   = 1 << 40
)

// Routes are the shortest paths by metric from every router to the nearest of some origins.
type Routes struct {
	adjacency *Adjacency
	costs     []int64 // by link; nil when all are equal
	distance  []int64 // by router; -1 where no origin can be reached
}

// RoutesTo computes the routes towards the origins of one prefix.
func (g *Graph) RoutesTo(adjacency *Adjacency, origins ...int32) *Routes {
	r := &Routes{adjacency: adjacency, distance: make([]int64, len(g.Routers)), costs: g.linkCosts()}
	if r.costs != nil {
		r.dijkstra(origins)
		return r
	}
	for router, hops := range adjacency.Hops(origins...) {
		r.distance[router] = int64(hops)
	}
	return r
}

func (g *Graph) linkCosts() []int64 {
	if !slices.ContainsFunc(g.Links, func(link Link) bool { return link.Metric != g.Links[0].Metric }) {
		return nil
	}
	// Huge metrics are scaled down together, which keeps their order.
	scale := costScale
	for i := range g.Links {
		scale = min(scale, maxCost/max(1, g.Links[i].Metric))
	}
	costs := make([]int64, len(g.Links))
	for i := range g.Links {
		metric := g.Links[i].Metric
		if metric == Unset {
			metric = 1
		}
		costs[i] = max(1, int64(math.Round(metric*scale)))
	}
	return costs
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
		cost := int64(1)
		if r.costs != nil {
			cost = r.costs[edge.Link]
		}
		if r.Reaches(edge.To) && r.distance[edge.To]+cost == r.distance[router] {
			hops = append(hops, edge)
		}
	}
	slices.SortFunc(hops[before:], func(a, b Edge) int { return int(a.To - b.To) })
	return hops
}

func (r *Routes) dijkstra(origins []int32) {
	for router := range r.distance {
		r.distance[router] = -1
	}
	var frontier routeFrontier
	for _, origin := range origins {
		r.distance[origin] = 0
		frontier = append(frontier, reachedRouter{0, origin})
	}
	for len(frontier) > 0 {
		nearest := heap.Pop(&frontier).(reachedRouter)
		if nearest.distance > r.distance[nearest.router] {
			continue
		}
		for _, edge := range r.adjacency.Edges(nearest.router) {
			distance := nearest.distance + r.costs[edge.Link]
			if !r.Reaches(edge.To) || distance < r.distance[edge.To] {
				r.distance[edge.To] = distance
				heap.Push(&frontier, reachedRouter{distance, edge.To})
			}
		}
	}
}

type reachedRouter struct {
	distance int64
	router   int32
}

type routeFrontier []reachedRouter

func (f routeFrontier) Len() int           { return len(f) }
func (f routeFrontier) Less(i, j int) bool { return f[i].distance < f[j].distance }
func (f routeFrontier) Swap(i, j int)      { f[i], f[j] = f[j], f[i] }
func (f *routeFrontier) Push(item any)     { *f = append(*f, item.(reachedRouter)) }

func (f *routeFrontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}
