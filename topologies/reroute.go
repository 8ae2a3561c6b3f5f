package topologies

import (
	"cmp"
	"math"
	"slices"
)

// cut is the cost of a link that carries nothing.
const cut = math.MaxInt64

type reachedRouter struct {
	distance int64
	router   int32
}

// changing is what Routes need in order to be mended. That takes time in proportion to the routers whose
// distance changes, and their links.
type changing struct {
	origins  []bool          // by router
	suspects []int32         // routers at which something has changed since the routes were last mended
	earlier  []reachedRouter // the distances that mending has replaced, in order
	frontier routeFrontier
	detours  []detour
	work     int
}

func (r *Routes) change(routers ...int32) *changing {
	if r.changing == nil {
		r.changing = &changing{origins: make([]bool, len(r.distance))}
		for router, distance := range r.distance {
			r.changing.origins[router] = distance == 0
		}
	}
	r.changing.suspects = append(r.changing.suspects, routers...)
	return r.changing
}

// SetMetric gives a link another metric, or with +Inf cuts it. Reroute must follow.
func (r *Routes) SetMetric(link int32, metric float64) {
	if r.change(r.graph.Links[link].A, r.graph.Links[link].B); r.costs == nil {
		r.costs = slices.Repeat([]int64{r.usualCost}, len(r.graph.Links))
	}
	if r.costs[link] = cut; !math.IsInf(metric, 1) {
		r.costs[link] = costOf(metric, r.scale)
	}
}

// SetOrigin says whether a router is an origin. Reroute must follow.
func (r *Routes) SetOrigin(router int32, is bool) { r.change(router).origins[router] = is }

// Reroute brings the routes up to date. It gives, ascending, the routers whose cost or shortest next hops may
// have changed.
func (r *Routes) Reroute() []int32 {
	c := r.change()
	r.mend(-1)
	affected := slices.Clone(c.suspects)
	for _, before := range c.earlier {
		affected = append(affected, before.router)
		for _, edge := range r.adjacency.Edges(before.router) {
			affected = append(affected, edge.To)
		}
	}
	c.suspects, c.earlier = c.suspects[:0], c.earlier[:0]
	slices.Sort(affected)
	return slices.Compact(affected)
}

// Work counts the changes to routers' distances that Reroute and AppendAllNextHops have made.
func (r *Routes) Work() int {
	if r.changing == nil {
		return 0
	}
	return r.changing.work
}

func (r *Routes) setDistance(router int32, distance int64) {
	if c := r.changing; c != nil {
		c.earlier = append(c.earlier, reachedRouter{r.distance[router], router})
		c.work++
	}
	r.distance[router] = distance
}

// offer is the least distance that a router's neighbours allow it, or -1.
func (r *Routes) offer(router int32) int64 {
	if r.changing.origins[router] {
		return 0
	}
	least := int64(-1)
	for _, edge := range r.adjacency.Edges(router) {
		if cost := r.cost(edge.Link); cost != cut && r.Reaches(edge.To) && (least < 0 || r.distance[edge.To]+cost < least) {
			least = r.distance[edge.To] + cost
		}
	}
	return least
}

// mend first takes their distance from the routers that no longer have a path so short, nearest first. Then it
// finds paths for those and for the suspects.
func (r *Routes) mend(avoided int32) {
	c := r.changing
	for _, router := range c.suspects {
		if r.Reaches(router) {
			c.frontier.Push(r.distance[router], router)
		}
	}
	for len(c.frontier) > 0 {
		next := c.frontier.Pop()
		if offer := r.offer(next.Value); !r.Reaches(next.Value) || offer >= 0 && offer <= next.Key {
			continue
		}
		r.setDistance(next.Value, -1)
		for _, edge := range r.adjacency.Edges(next.Value) {
			if r.distance[edge.To] > next.Key {
				c.frontier.Push(r.distance[edge.To], edge.To)
			}
		}
	}
	retry := func(router int32) {
		if offer := r.offer(router); router != avoided && offer >= 0 && (!r.Reaches(router) || offer < r.distance[router]) {
			r.setDistance(router, offer)
			c.frontier.Push(offer, router)
		}
	}
	for _, lost := range c.earlier {
		retry(lost.router)
	}
	for _, router := range c.suspects {
		retry(router)
	}
	r.spread(&c.frontier, avoided)
}

type detour struct {
	Edge
	cost int64
}

// AppendAllNextHops appends a link for each neighbour that reaches an origin without coming back through the
// router. They are in order of the cost of that path, and then of the neighbour's index. An origin has none.
func (r *Routes) AppendAllNextHops(hops []Edge, router int32) []Edge {
	if r.distance[router] <= 0 {
		return hops
	}
	c, edges := r.change(), r.adjacency.Edges(router)
	for _, edge := range edges {
		if r.distance[edge.To] > r.distance[router] {
			c.suspects = append(c.suspects, edge.To)
		}
	}
	r.setDistance(router, -1)
	r.mend(router)
	c.detours = c.detours[:0]
	for _, edge := range edges {
		if cost := r.cost(edge.Link); cost != cut && r.Reaches(edge.To) {
			c.detours = append(c.detours, detour{edge, cost + r.distance[edge.To]})
		}
	}
	for _, before := range slices.Backward(c.earlier) {
		r.distance[before.router] = before.distance
	}
	c.suspects, c.earlier = c.suspects[:0], c.earlier[:0]
	slices.SortFunc(c.detours, func(a, b detour) int { return cmp.Or(cmp.Compare(a.cost, b.cost), cmp.Compare(a.To, b.To)) })
	for _, d := range c.detours {
		hops = append(hops, d.Edge)
	}
	return hops
}
