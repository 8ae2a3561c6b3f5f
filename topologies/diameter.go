package topologies

import (
	"math"
	"slices"
)

// knownDiameter is what a generator knows, with the size for which it holds.
type knownDiameter struct{ hops, routers, links int }

func (g *Graph) recordDiameter(hops int) {
	g.known = knownDiameter{hops: hops, routers: len(g.Routers), links: len(g.Links)}
}

// Diameter is the most hops on any shortest path, over all components. A generated graph
// answers from its formula for as long as it keeps its numbers of routers and links.
func (g *Graph) Diameter() int {
	if g.known.routers == len(g.Routers) && g.known.links == len(g.Links) {
		return g.known.hops
	}
	n := len(g.Routers)
	s := diameterSearch{adjacency: g.Adjacency(), hops: slices.Repeat([]int32{-1}, n), lower: make([]int32, n), upper: make([]int32, n)}
	seen := make([]bool, n)
	for first := range seen {
		if seen[first] {
			continue
		}
		component := slices.Clone(s.visit(int32(first)))
		for _, router := range component {
			seen[router] = true
		}
		s.measure(component)
	}
	return int(s.longest)
}

// diameterSearch bounds each router's eccentricity from a few searches, and drops the routers
// that cannot end a longer path (Takes and Kosters, CIKM 2011).
type diameterSearch struct {
	adjacency    *Adjacency
	longest      int32
	hops         []int32 // from the last source; -1 elsewhere
	order        []int32 // the routers that the last search reached, nearest first
	lower, upper []int32

	seen, frontier, next []uint64 // a bit for each source of a batch
}

func (s *diameterSearch) visit(source int32) []int32 {
	for _, router := range s.order {
		s.hops[router] = -1
	}
	s.hops[source] = 0
	s.order = append(s.order[:0], source)
	for next := 0; next < len(s.order); next++ {
		from := s.order[next]
		for _, edge := range s.adjacency.Edges(from) {
			if s.hops[edge.To] < 0 {
				s.hops[edge.To] = s.hops[from] + 1
				s.order = append(s.order, edge.To)
			}
		}
	}
	return s.order
}

func (s *diameterSearch) measure(open []int32) {
	if !slices.ContainsFunc(open, func(router int32) bool { return len(s.adjacency.Edges(router)) != 2 }) {
		s.longest = max(s.longest, int32(len(open)/2)) // a ring, on which bounds drop nothing
		return
	}
	for _, router := range open {
		s.upper[router] = math.MaxInt32
	}
	for round, checkpoint := 1, len(open); len(open) > 0; round++ {
		open = s.tighten(open, s.pick(open, round%2 == 0))
		if round%batchSize != 0 {
			continue
		}
		// A batch settles 64 routers for about the price of as many searches as it has levels.
		if dropped := checkpoint - len(open); dropped*int(s.longest) < 2*batchSize*batchSize {
			for batch := range slices.Chunk(open, batchSize) {
				s.longest = max(s.longest, s.farthest(batch))
			}
			return
		}
		checkpoint = len(open)
	}
}

// pick takes the router that may be most remote, to raise the best path, or most central, to lower the bounds.
func (s *diameterSearch) pick(open []int32, remote bool) int32 {
	best := open[0]
	for _, router := range open {
		gain := s.lower[best] - s.lower[router]
		if remote {
			gain = s.upper[router] - s.upper[best]
		}
		if gain > 0 || gain == 0 && len(s.adjacency.Edges(router)) > len(s.adjacency.Edges(best)) {
			best = router
		}
	}
	return best
}

func (s *diameterSearch) tighten(open []int32, source int32) []int32 {
	order := s.visit(source)
	eccentricity := s.hops[order[len(order)-1]]
	s.longest = max(s.longest, eccentricity)
	return slices.DeleteFunc(open, func(router int32) bool {
		hops := s.hops[router]
		s.lower[router] = max(s.lower[router], hops, eccentricity-hops)
		s.upper[router] = min(s.upper[router], eccentricity+hops)
		return s.upper[router] <= s.longest
	})
}

const batchSize = 64

// farthest is the greatest eccentricity among up to 64 routers, all searched from at once.
func (s *diameterSearch) farthest(sources []int32) int32 {
	if s.seen == nil {
		s.seen, s.frontier, s.next = make([]uint64, len(s.hops)), make([]uint64, len(s.hops)), make([]uint64, len(s.hops))
	}
	for _, router := range s.order {
		s.seen[router] = 0
	}
	for bit, source := range sources {
		s.seen[source], s.frontier[source] = 1<<bit, 1<<bit
	}
	active, reached := slices.Clone(sources), []int32(nil)
	levels := int32(-1)
	for ; len(active) > 0; levels++ {
		for _, from := range active {
			for _, edge := range s.adjacency.Edges(from) {
				if fresh := s.frontier[from] &^ s.seen[edge.To]; fresh != 0 {
					if s.next[edge.To] == 0 {
						reached = append(reached, edge.To)
					}
					s.next[edge.To] |= fresh
					s.seen[edge.To] |= fresh
				}
			}
			s.frontier[from] = 0
		}
		s.frontier, s.next = s.next, s.frontier
		active, reached = reached, active[:0]
	}
	return levels
}
