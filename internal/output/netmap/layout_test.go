package netmap

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/ndnemu/ndnemu/internal/base/lattice"
)

func grid(side int) *Graph {
	g := &Graph{Routers: make([]Router, side*side), Unplaced: side * side, Frame: lattice.Empty}
	for i := range int32(side * side) {
		if int(i)%side > 0 {
			g.Edges = append(g.Edges, Edge{A: i - 1, B: i})
		}
		if int(i) >= side {
			g.Edges = append(g.Edges, Edge{A: i - int32(side), B: i})
		}
	}
	return g
}

func TestLayoutUnfoldsALattice(t *testing.T) {
	for _, side := range []int{5, 40} {
		g := grid(side)
		places := layOut(g.neighbours())
		if !slices.Equal(places, layOut(g.neighbours())) {
			t.Error("two layouts differ")
		}
		distance := func(a, b int) float64 { return r2.Norm(r2.Sub(places[a], places[b])) }
		if shape := distance(0, side*side-1) / distance(0, side-1); math.Abs(shape-math.Sqrt2) > 0.1 {
			t.Errorf("side %d: the diagonal is %.2f sides long", side, shape)
		}
		for _, e := range g.Edges {
			if length := distance(int(e.A), int(e.B)); !(length > 0.3 && length < 2.5) {
				t.Fatalf("side %d: a link is %.2f long", side, length)
			}
		}
	}
}

func TestEveryRouterGetsAPlaceOfItsOwn(t *testing.T) {
	star := []Edge{{A: 0, B: 1}, {A: 0, B: 2}, {A: 0, B: 3}, {A: 0, B: 4}, {A: 0, B: 5}}
	for name, c := range map[string]struct {
		routers, placed int
		edges           []Edge
	}{"one": {1, 0, nil}, "no links": {5, 0, nil}, "star and island": {8, 0, star}, "few placed": {6, 1, star}, "mostly placed": {8, 4, star}} {
		g := &Graph{Routers: make([]Router, c.routers), Edges: c.edges, Unplaced: c.routers - c.placed, Frame: lattice.Empty}
		for i := range int32(c.placed) {
			g.put(i, float64(i), float64(i%2))
		}
		g.Place()
		for i, a := range g.Routers {
			if name == "mostly placed" && i < c.placed && (a.X != float64(i) || a.Y != float64(i%2)) {
				t.Errorf("%s: router %d was moved", name, i)
			}
			near := func(b Router) bool { return !(math.Hypot(a.X-b.X, a.Y-b.Y) > 0.05) }
			if !a.Placed || math.IsNaN(a.X+a.Y) || slices.ContainsFunc(g.Routers[:i], near) {
				t.Errorf("%s: router %d is at %v, %v", name, i, a.X, a.Y)
			}
		}
	}
}

func TestBinsKeepTotalsAndRoles(t *testing.T) {
	g := grid(100)
	for i := range g.Routers {
		g.Routers[i] = Router{Hits: 1, Interests: float32(i), Producer: i == 77}
		g.put(int32(i), float64(i%100), float64(i/100))
	}
	g, _ = g.Bin()
	var hits, busiest float32
	producers := 0
	for _, r := range g.Routers {
		if hits, busiest = hits+r.Hits, max(busiest, r.Interests); r.Producer {
			producers++
		}
	}
	if len(g.Routers) != lattice.Cells || hits != 10000 || busiest != 9999 || producers != 1 {
		t.Errorf("%d bins have %v hits, a busiest of %v and %d producers", len(g.Routers), hits, busiest, producers)
	}
}

func BenchmarkLayout100k(b *testing.B) {
	neighbours := grid(316).neighbours()
	for b.Loop() {
		layOut(neighbours)
	}
}
