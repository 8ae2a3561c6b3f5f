package topologies

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/graph/network"
	"gonum.org/v1/gonum/graph/simple"
)

// scatteredGraph is sparse enough to have trees, rings and several components.
func scatteredGraph(random *rand.Rand, routers int) *Graph {
	g, joined := numbered("test", routers, 0), map[[2]int]bool{}
	for range random.IntN(3 * routers) {
		a, b := random.IntN(routers), random.IntN(routers)
		if ends := [2]int{min(a, b), max(a, b)}; a != b && !joined[ends] {
			joined[ends] = true
			g.Links = append(g.Links, NewLink(a, b))
		}
	}
	return g
}

func diameterByAllSearches(g *Graph) int {
	adjacency, longest := g.Adjacency(), int32(0)
	for router := range g.Routers {
		longest = max(longest, slices.Max(adjacency.Hops(int32(router))))
	}
	return int(longest)
}

// asIfRead forgets what the generator knew.
func asIfRead(g *Graph, err error) *Graph {
	return &Graph{Routers: generated(g, err).Routers, Links: g.Links}
}

func TestDiameterAndComponentsMatchPlainSearches(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	graphs := []*Graph{{}, asIfRead(Torus(15, 20)), asIfRead(Ring(301)), asIfRead(BarabasiAlbert(1500, 4, 1))}
	for range 200 {
		graphs = append(graphs, scatteredGraph(random, 1+random.IntN(250)))
	}
	for i, g := range graphs {
		if got, want := g.Diameter(), diameterByAllSearches(g); got != want {
			t.Fatalf("graph %d: diameter %d, want %d", i, got, want)
		}
		adjacency := g.Adjacency()
		label, sizes := adjacency.Components()
		for component, size := range sizes {
			for router, hops := range adjacency.Hops(int32(slices.Index(label, int32(component)))) {
				if hops >= 0 {
					size--
				}
				if (hops >= 0) != (label[router] == int32(component)) {
					t.Fatalf("graph %d: router %d is in the wrong component", i, router)
				}
			}
			if size != 0 {
				t.Fatalf("graph %d: component %d has the wrong size", i, component)
			}
		}
	}
}

func TestBetweennessMatchesGonum(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for trial := range 200 {
		g := scatteredGraph(random, 1+random.IntN(30))
		whole, attached := simple.NewUndirectedGraph(), make([]int32, len(g.Routers))
		for router := range g.Routers {
			whole.AddNode(simple.Node(router))
		}
		for _, link := range g.Links {
			whole.SetEdge(simple.Edge{F: simple.Node(link.A), T: simple.Node(link.B)})
		}
		for leaf := range random.IntN(20) {
			router := random.IntN(len(g.Routers))
			attached[router]++
			whole.SetEdge(simple.Edge{F: simple.Node(router), T: simple.Node(1000 + leaf)})
		}
		want := network.Betweenness(whole) // over ordered pairs
		for router, got := range g.Adjacency().Betweenness(attached) {
			if math.Abs(got-want[int64(router)]/2) > 1e-9 {
				t.Fatalf("trial %d, router %d: got %v, want %v", trial, router, got, want[int64(router)]/2)
			}
		}
	}
}

func TestBetweennessTiesAreExact(t *testing.T) {
	const side = 24
	score := generated(Grid(side, side)).Adjacency().Betweenness(nil)
	for i, got := range score {
		if row, col := i/side, i%side; got != score[col*side+row] || got != score[row*side+side-1-col] {
			t.Fatalf("router %d differs from its mirror images", i)
		}
	}
}

// A chain of 1100 diamonds has 2^1100 shortest paths from end to end.
func TestBetweennessSurvivesMorePathsThanAFloatHolds(t *testing.T) {
	const diamonds = 1100
	g := numbered("test", 3*diamonds+1, 0)
	for at := 0; at < 3*diamonds; at += 3 {
		g.Links = append(g.Links, NewLink(at, at+1), NewLink(at, at+2), NewLink(at+1, at+3), NewLink(at+2, at+3))
	}
	const half = 3 * diamonds / 2
	if got, want := g.Adjacency().Betweenness(nil)[half], float64(half*half+1); !(math.Abs(got-want) < 1e-3) {
		t.Errorf("the middle router has %v, want %v", got, want)
	}
}

func BenchmarkDiameter(b *testing.B) {
	for name, g := range map[string]*Graph{
		"grid 1000x1000": asIfRead(Grid(1000, 1000)), "ring 1000000": asIfRead(Ring(1_000_000)),
		"torus 100x100": asIfRead(Torus(100, 100)), "scale-free 100000": asIfRead(BarabasiAlbert(100_000, 2, 1)),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				g.Diameter()
			}
		})
	}
}

func BenchmarkBetweenness(b *testing.B) {
	adjacency := generated(Grid(100, 100)).Adjacency()
	for b.Loop() {
		adjacency.Betweenness(nil)
	}
}
