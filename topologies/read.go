package topologies

import (
	"slices"

	"github.com/ndnemu/ndnemu/internal/input/graphfile"
)

// ReadFiles reads a topology, whose format it detects from the content. It takes one path, or two for
// the latencies and the weights of one Rocketfuel map. Graph.Notes say what it assumed.
func ReadFiles(paths ...string) (*Graph, error) {
	read, err := graphfile.Read(paths...)
	if err != nil {
		return nil, err
	}
	g := &Graph{Format: read.Format, Notes: read.Notes, Routers: make([]Router, len(read.Routers))}
	for i, router := range read.Routers {
		g.Routers[i] = Router(router)
	}
	g.Links = slices.Grow(g.Links, len(read.Links))
	for _, link := range read.Links {
		g.Links = append(g.Links, Link(link))
	}
	return g, nil
}
