package network

import (
	"slices"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/topologies"
)

const keepLargest = "topology.component: " + scenario.LargestComponent

// findComponents also cuts the graph down to the largest, if the scenario asks for that. Of two
// of the same size, the one with the earlier router is the largest.
func (n *Network) findComponents() {
	var sizes []int
	n.component, sizes = n.Adjacency.Components()
	n.largest = int32(slices.Index(sizes, slices.Max(sizes)))
	switch cut := n.scenario.Topology.Component == scenario.LargestComponent; {
	case len(sizes) > 1 && cut:
		routers, links := len(n.Graph.Routers), len(n.Graph.Links)
		n.dropSmallComponents()
		n.notef("%s keeps %d of %d routers and %d of %d links, out of %d components",
			keepLargest, len(n.Graph.Routers), routers, len(n.Graph.Links), links, len(sizes))
	case len(sizes) > 1:
		n.notef("the graph has %d components; the largest has %d of %d routers, and `%s` would keep only those",
			len(sizes), sizes[n.largest], len(n.component), keepLargest)
	case cut:
		n.notef("the graph is connected, so %s has no effect", keepLargest)
	}
}

// dropSmallComponents keeps the order of what remains, by which ties between routes are broken.
func (n *Network) dropSmallComponents() {
	graph, moved := n.Graph, make([]int32, len(n.component))
	kept := graph.Routers[:0]
	for i, router := range graph.Routers {
		if n.component[i] == n.largest {
			moved[i], kept = int32(len(kept)), append(kept, router)
		} else {
			n.dropped = append(n.dropped, router.Name)
		}
	}
	graph.Routers = kept
	graph.Links = slices.DeleteFunc(graph.Links, func(link topologies.Link) bool { return n.component[link.A] != n.largest })
	for i := range graph.Links {
		link := &graph.Links[i]
		link.A, link.B = moved[link.A], moved[link.B]
	}
	n.Adjacency, n.component, n.largest = graph.Adjacency(), make([]int32, len(kept)), 0
}
