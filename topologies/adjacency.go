package topologies

// Adjacency lists the links at each router, in two flat slices.
type Adjacency struct {
	starts []int32
	edges  []Edge
}

// Edge is a link as seen from one of its ends.
type Edge struct {
	To   int32 // the router at the other end
	Link int32 // index into Graph.Links
}

// Adjacency indexes the graph as it is now.
func (g *Graph) Adjacency() *Adjacency {
	a := &Adjacency{starts: make([]int32, len(g.Routers)+1), edges: make([]Edge, 2*len(g.Links))}
	for i := range g.Links {
		a.starts[g.Links[i].A+1]++
		a.starts[g.Links[i].B+1]++
	}
	for router := range g.Routers {
		a.starts[router+1] += a.starts[router]
	}
	filled := make([]int32, len(g.Routers))
	add := func(from, to int32, link int) {
		a.edges[a.starts[from]+filled[from]] = Edge{To: to, Link: int32(link)}
		filled[from]++
	}
	for i := range g.Links {
		add(g.Links[i].A, g.Links[i].B, i)
		add(g.Links[i].B, g.Links[i].A, i)
	}
	return a
}

// Routers is the number of routers.
func (a *Adjacency) Routers() int { return len(a.starts) - 1 }

// Edges are the links at a router, in the order of Graph.Links.
func (a *Adjacency) Edges(router int32) []Edge { return a.edges[a.starts[router]:a.starts[router+1]] }

// Hops gives each router's distance in links from the nearest source, or -1 where there is no path.
func (a *Adjacency) Hops(sources ...int32) []int32 {
	hops := make([]int32, a.Routers())
	for router := range hops {
		hops[router] = -1
	}
	queue := make([]int32, 0, len(hops))
	for _, source := range sources {
		if hops[source] < 0 {
			hops[source] = 0
			queue = append(queue, source)
		}
	}
	for next := 0; next < len(queue); next++ {
		for _, edge := range a.Edges(queue[next]) {
			if hops[edge.To] < 0 {
				hops[edge.To] = hops[queue[next]] + 1
				queue = append(queue, edge.To)
			}
		}
	}
	return hops
}
