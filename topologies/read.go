package topologies

import (
	"slices"

	"github.com/ndnemu/ndnemu/internal/input/graphfile"
)

// ReadFiles reads a topology, whose format it detects from the content. It takes one path, or two for
// the latencies and the weights of one Rocketfuel map. Graph.Notes say what it assumed.
func ReadFiles(paths ...string) (*Graph, error) { return ReadFilesAs(graphfile.Auto, paths...) }

// Formats gives the names of the file formats that can be read.
func Formats() []string { return graphfile.Formats() }

// ReadFilesAs is ReadFiles for one of the Formats. With "auto" or "", it detects which.
func ReadFilesAs(format string, paths ...string) (*Graph, error) {
	read, err := graphfile.Read(format, paths...)
	if err != nil {
		return nil, err
	}
	g := &Graph{Format: read.Format, Layout: read.Layout, Notes: read.Notes, Warnings: read.Warnings, Routers: make([]Router, len(read.Routers))}
	for i, router := range read.Routers {
		g.Routers[i] = Router(router)
	}
	g.Links = slices.Grow(g.Links, len(read.Links))
	for _, link := range read.Links {
		g.Links = append(g.Links, Link(link))
	}
	return g, nil
}
