package topologies

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomGraph(random *rand.Rand) *Graph {
	g, unequal := &Graph{Routers: make([]Router, 2+random.IntN(14))}, random.IntN(2)
	for to := 1; to < len(g.Routers); to++ {
		for _, from := range random.Perm(to)[:min(to, 1+random.IntN(3))] {
			g.Links = append(g.Links, Link{A: int32(from), B: int32(to), Metric: float64(1 + unequal*random.IntN(3))})
		}
	}
	return g
}

// afresh computes routes from nothing, without the links that are cut or that touch one router.
func afresh(g *Graph, origins []bool, without int32) *Routes {
	left := &Graph{Routers: g.Routers, Links: slices.DeleteFunc(slices.Clone(g.Links), func(l Link) bool {
		return math.IsInf(l.Metric, 1) || l.A == without || l.B == without
	})}
	var routers []int32
	for router, is := range origins {
		if is {
			routers = append(routers, int32(router))
		}
	}
	return left.RoutesTo(left.Adjacency(), routers...)
}

func neighbours(edges []Edge) (routers []int32) {
	for _, edge := range edges {
		routers = append(routers, edge.To)
	}
	return routers
}

func TestMendedRoutesAreThoseComputedAfresh(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		g := randomGraph(random)
		adjacency, origins := g.Adjacency(), make([]bool, len(g.Routers))
		origins[0] = true
		routes, before := g.ChangingRoutesTo(adjacency, 5, 0), afresh(g, origins, -1)
		now := &Graph{Routers: g.Routers, Links: slices.Clone(g.Links)}
		for range 10 {
			for range 1 + random.IntN(3) {
				if link, router := random.IntN(len(g.Links)), random.IntN(len(origins)); random.IntN(4) == 0 {
					origins[router] = !origins[router]
					routes.SetOrigin(int32(router), origins[router])
				} else {
					now.Links[link].Metric = []float64{1, 2, 5, math.Inf(1), math.Inf(1)}[random.IntN(5)]
					routes.SetMetric(int32(link), now.Links[link].Metric)
				}
			}
			affected, want := routes.Reroute(), afresh(now, origins, -1)
			for router := range int32(len(origins)) {
				hops := neighbours(want.NextHops(router))
				if routes.Cost(router) != want.Cost(router) || !slices.Equal(neighbours(routes.NextHops(router)), hops) {
					t.Fatalf("seed %d, router %d: cost %d by %v, want %d by %v", seed, router, routes.Cost(router), routes.NextHops(router), want.Cost(router), hops)
				}
				if !slices.Contains(affected, router) && (before.Cost(router) != want.Cost(router) || !slices.Equal(neighbours(before.NextHops(router)), hops)) {
					t.Fatalf("seed %d: router %d changed, but is not among %v", seed, router, affected)
				}
				if got, all := neighbours(routes.AppendAllNextHops(nil, router)), allNextHops(now, origins, router); !slices.Equal(got, all) {
					t.Fatalf("seed %d, router %d: all next hops are %v, want %v", seed, router, got, all)
				}
			}
			before = want
		}
	}
}

func allNextHops(g *Graph, origins []bool, router int32) []int32 {
	around := afresh(g, origins, router)
	cost := func(e Edge) float64 { return 1e6*g.Links[e.Link].Metric + float64(around.Cost(e.To)) }
	edges := slices.DeleteFunc(g.Adjacency().Edges(router), func(e Edge) bool { return origins[router] || !around.Reaches(e.To) || math.IsInf(cost(e), 1) })
	slices.SortFunc(edges, func(a, b Edge) int { return cmp.Or(cmp.Compare(cost(a), cost(b)), cmp.Compare(a.To, b.To)) })
	return neighbours(edges)
}

func TestAFailureCostsInProportionToTheRoutersThatItAffects(t *testing.T) {
	g, err := Grid(100, 100)
	if err != nil {
		t.Fatal(err)
	}
	between := func(a, b int32) int32 {
		return int32(slices.IndexFunc(g.Links, func(l Link) bool { return min(l.A, l.B) == a && max(l.A, l.B) == b }))
	}
	// Inside the grid there is another path as short. On the first row, the nine routers behind the cut have none.
	for link, changes := range map[int32]int{between(5050, 5051): 0, between(90, 91): 2 * 9} {
		routes := g.RoutesTo(g.Adjacency(), 0)
		routes.SetMetric(link, math.Inf(1))
		if affected := routes.Reroute(); routes.Work() != changes || len(affected) > 2+changes {
			t.Errorf("%d changes at %d routers, want %d", routes.Work(), len(affected), changes)
		}
	}
}
