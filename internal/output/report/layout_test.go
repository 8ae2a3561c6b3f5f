package report

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
)

func lattice(side int) *graph {
	g := &graph{routers: make([]router, side*side), unplaced: side * side, frame: emptyBox}
	for i := range int32(side * side) {
		if int(i)%side > 0 {
			g.edges = append(g.edges, edge{a: i - 1, b: i})
		}
		if int(i) >= side {
			g.edges = append(g.edges, edge{a: i - int32(side), b: i})
		}
	}
	return g
}

func TestLayoutUnfoldsALattice(t *testing.T) {
	for _, side := range []int{5, 40} {
		g := lattice(side)
		places := layOut(g.neighbours())
		if !slices.Equal(places, layOut(g.neighbours())) {
			t.Error("two layouts differ")
		}
		distance := func(a, b int) float64 { return r2.Norm(r2.Sub(places[a], places[b])) }
		if shape := distance(0, side*side-1) / distance(0, side-1); math.Abs(shape-math.Sqrt2) > 0.1 {
			t.Errorf("side %d: the diagonal is %.2f sides long", side, shape)
		}
		for _, e := range g.edges {
			if length := distance(int(e.a), int(e.b)); !(length > 0.3 && length < 2.5) {
				t.Fatalf("side %d: a link is %.2f long", side, length)
			}
		}
	}
}

func TestEveryRouterGetsAPlaceOfItsOwn(t *testing.T) {
	star := []edge{{a: 0, b: 1}, {a: 0, b: 2}, {a: 0, b: 3}, {a: 0, b: 4}, {a: 0, b: 5}}
	for name, c := range map[string]struct {
		routers, placed int
		edges           []edge
	}{"one": {1, 0, nil}, "no links": {5, 0, nil}, "star and island": {8, 0, star}, "few placed": {6, 1, star}, "mostly placed": {8, 4, star}} {
		g := &graph{routers: make([]router, c.routers), edges: c.edges, unplaced: c.routers - c.placed, frame: emptyBox}
		for i := range int32(c.placed) {
			g.put(i, float64(i), float64(i%2))
		}
		g.place()
		for i, a := range g.routers {
			if name == "mostly placed" && i < c.placed && (a.x != float64(i) || a.y != float64(i%2)) {
				t.Errorf("%s: router %d was moved", name, i)
			}
			near := func(b router) bool { return !(math.Hypot(a.x-b.x, a.y-b.y) > 0.05) }
			if !a.placed || math.IsNaN(a.x+a.y) || slices.ContainsFunc(g.routers[:i], near) {
				t.Errorf("%s: router %d is at %v, %v", name, i, a.x, a.y)
			}
		}
	}
}

func TestBinsKeepTotalsAndRoles(t *testing.T) {
	g := lattice(100)
	for i := range g.routers {
		g.routers[i] = router{hits: 1, interests: float32(i), producer: i == 77}
		g.put(int32(i), float64(i%100), float64(i/100))
	}
	g.bin()
	var hits, busiest float32
	producers := 0
	for _, r := range g.routers {
		if hits, busiest = hits+r.hits, max(busiest, r.interests); r.producer {
			producers++
		}
	}
	if len(g.routers) != mostSites || hits != 10000 || busiest != 9999 || producers != 1 {
		t.Errorf("%d bins have %v hits, a busiest of %v and %d producers", len(g.routers), hits, busiest, producers)
	}
}

func BenchmarkLayout100k(b *testing.B) {
	neighbours := lattice(316).neighbours()
	for b.Loop() {
		layOut(neighbours)
	}
}
