package topologies

import (
	"math"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

func generated(g *Graph, err error) *Graph {
	if err != nil {
		panic(err)
	}
	return g
}

// spelled writes the links, or the one router of a graph that has none.
func spelled(g *Graph) string {
	var links []string
	for _, link := range g.Links {
		links = append(links, g.Routers[link.A].Name+"~"+g.Routers[link.B].Name)
	}
	if len(g.Routers) == 1 {
		links = append(links, g.Routers[0].Name)
	}
	return strings.Join(links, "; ")
}

// checkSimple fails on a self-loop, a parallel link, or a link with a number of its own.
func checkSimple(t *testing.T, g *Graph) {
	joined := map[[2]int32]bool{}
	for _, link := range g.Links {
		ends := [2]int32{min(link.A, link.B), max(link.A, link.B)}
		if joined[ends] || link.A == link.B || int(ends[1]) >= len(g.Routers) || link != NewLink(int(link.A), int(link.B)) {
			t.Fatalf("unsound link %+v", link)
		}
		joined[ends] = true
	}
}

func TestGeneratorShapes(t *testing.T) {
	for want, g := range map[string]*Graph{
		"r0~r1; r0~r3; r1~r2; r1~r4; r2~r5; r3~r4; r4~r5":               generated(Grid(2, 3)),
		"r0~r1; r0~r3; r1~r2; r1~r4; r2~r0; r2~r5; r3~r4; r4~r5; r5~r3": generated(Torus(2, 3)),
		"r0~r1; r1~r2":        generated(Line(3)),
		"r0~r1; r1~r2; r2~r0": generated(Ring(3)),
		"r0~r1":               generated(Ring(2)),
		"r0":                  generated(Ring(1)),
		"r0~r1; r0~r2; r1~r3; r1~r4; r2~r5; r2~r6": generated(Tree(2, 3)),
	} {
		if got := spelled(g); got != want {
			t.Errorf("%s: got %s, want %s", g.Format, got, want)
		}
	}
	for i, router := range generated(Line(1234)).Routers {
		if router.Name != "r"+strconv.Itoa(i) {
			t.Fatalf("router %d is named %q", i, router.Name)
		}
	}
}

func TestGeneratorsKnowTheirDiameters(t *testing.T) {
	for a := 1; a <= 5; a++ {
		for b := 1; b <= 4; b++ {
			for _, g := range []*Graph{generated(Grid(a, b)), generated(Torus(a, b)), generated(Tree(a, b)), generated(Ring(a * b)), generated(Line(a))} {
				checkSimple(t, g)
				if got, want := g.Diameter(), diameterByAllSearches(g); got != want {
					t.Errorf("%s of %d and %d: got %d, want %d", g.Format, a, b, got, want)
				}
			}
		}
	}
	g := generated(Line(9))
	if g.Links = append(g.Links, NewLink(0, 8)); g.Diameter() != 4 {
		t.Errorf("a line closed into a ring has diameter %d", g.Diameter())
	}
}

func TestGeneratorsRefuseBadSizes(t *testing.T) {
	refusal := func(_ *Graph, err error) error { return err }
	for i, err := range []error{
		refusal(Grid(0, 5)), refusal(Grid(2001, 2000)), refusal(Torus(math.MaxInt, math.MaxInt)), refusal(Line(-1)), refusal(Ring(MaxRouters + 1)),
		refusal(Tree(2, 0)), refusal(Tree(2, 64)), refusal(Tree(math.MaxInt, 3)), refusal(Tree(1, math.MaxInt)),
		refusal(BarabasiAlbert(3, 3, 1)), refusal(BarabasiAlbert(9, 0, 1)), refusal(BarabasiAlbert(math.MaxInt, 2, 1)), refusal(BarabasiAlbert(MaxRouters, 1000, 1)),
	} {
		if !badinput.Is(err) {
			t.Errorf("case %d: got %v", i, err)
		}
	}
}

func TestBarabasiAlbertFollowsItsDegreeLaw(t *testing.T) {
	const n, m = 20_000, 3
	g := generated(BarabasiAlbert(n, m, 1))
	checkSimple(t, g)
	adjacency, share := g.Adjacency(), map[int]float64{}
	for router := range int32(n) {
		share[len(adjacency.Edges(router))] += 1.0 / n
	}
	for k := m; k < m+5; k++ {
		if want := 2.0 * m * (m + 1) / float64(k*(k+1)*(k+2)); math.Abs(share[k]-want) > 0.01 {
			t.Errorf("degree %d has a share of %.3f, want %.3f", k, share[k], want)
		}
	}
	if !reflect.DeepEqual(g, generated(BarabasiAlbert(n, m, 1))) || reflect.DeepEqual(g, generated(BarabasiAlbert(n, m, 2))) {
		t.Error("the graph does not follow from the seed")
	}
}

func TestAbileneMatchesTheTopologyZoo(t *testing.T) {
	zoo, err := ReadFiles(realFile(t, "gml/Abilene.gml"))
	if err != nil {
		t.Fatal(err)
	}
	delays := func(g *Graph) map[[2]string]float64 {
		byEnds := map[[2]string]float64{}
		for _, link := range g.Links {
			a, b := g.Routers[link.A].Name, g.Routers[link.B].Name
			byEnds[[2]string{min(a, b), max(a, b)}] = link.Delay.Seconds()
		}
		return byEnds
	}
	ours := delays(Abilene())
	for ends, want := range delays(zoo) {
		if len(ours) != len(zoo.Links) || math.Abs(ours[ends]-want) > 0.01*want {
			t.Errorf("%v: got %v, want %v", ends, ours[ends], want)
		}
	}
}

func BenchmarkGrid1000(b *testing.B) {
	for b.Loop() {
		generated(Grid(1000, 1000))
	}
}
