package topologies

import (
	"slices"
	"testing"
)

func graphWithMetrics(routers int, links ...[3]float64) *Graph {
	g := &Graph{Routers: make([]Router, routers)}
	for _, numbers := range links {
		link := NewLink(int(numbers[0]), int(numbers[1]))
		link.Metric = numbers[2]
		g.Links = append(g.Links, link)
	}
	return g
}

func TestNextHops(t *testing.T) {
	for name, c := range map[string]struct {
		graph   *Graph
		origins []int32
		want    []int32
	}{
		"ties go by index":       {graphWithMetrics(4, [3]float64{0, 2, 1}, [3]float64{0, 1, 1}, [3]float64{1, 3, 1}, [3]float64{2, 3, 1}), []int32{3}, []int32{1, 2}},
		"metric beats hops":      {graphWithMetrics(3, [3]float64{0, 2, 5}, [3]float64{0, 1, 2}, [3]float64{1, 2, 2}), []int32{2}, []int32{1}},
		"huge metrics still do":  {graphWithMetrics(3, [3]float64{0, 2, 5e9}, [3]float64{0, 1, 2e9}, [3]float64{1, 2, 2e9}), []int32{2}, []int32{1}},
		"fractions tie exactly":  {graphWithMetrics(3, [3]float64{0, 2, 0.3}, [3]float64{0, 1, 0.1}, [3]float64{1, 2, 0.2}), []int32{2}, []int32{1, 2}},
		"zero metric is no loop": {graphWithMetrics(3, [3]float64{0, 1, 0}, [3]float64{0, 2, 1}, [3]float64{1, 2, 1}), []int32{2}, []int32{2}},
		"nearest origin":         {graphWithMetrics(4, [3]float64{0, 1, 1}, [3]float64{1, 2, 1}, [3]float64{0, 3, 1}), []int32{2, 3}, []int32{3}},
		"no path":                {graphWithMetrics(3, [3]float64{0, 1, 1}), []int32{2}, nil},
	} {
		var got []int32
		for _, edge := range c.graph.RoutesTo(c.graph.Adjacency(), c.origins...).NextHops(0) {
			got = append(got, edge.To)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: next hops %v, want %v", name, got, c.want)
		}
	}
}
