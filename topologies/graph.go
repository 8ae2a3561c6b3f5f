// Package topologies builds and reads router graphs, routes over them, and cuts them into parts.
package topologies

import (
	"time"

	"github.com/ndnemu/ndnemu/internal/input/graphfile"
)

// Unset marks a number that the topology leaves to the scenario.
const Unset = graphfile.Unset

// MaxRouters is the most routers that a generator builds or a file may hold.
const MaxRouters = graphfile.MaxRouters

const maxLinks = graphfile.MaxLinks

// Graph is an undirected graph of routers, with no self-loops and no parallel links.
type Graph struct {
	Format  string // the file format or the generator that it came from
	Layout  string // which columns of a file were read as what, in words; empty for a format with none
	Routers []Router
	Links   []Link
	Notes   []string // what a reader assumed, merged or ignored
	// Warnings are those of the Notes that doubt the whole reading.
	Warnings []string

	known knownDiameter
}

// Router is a vertex. Its name is unique in the graph.
type Router struct {
	Name     string
	Capacity int     // cache size in Data packets, or Unset
	X, Y     float64 // for drawing, Y upwards; longitude and latitude where the file gives those
	Placed   bool    // whether X and Y are known
}

// Link joins the routers at two indices, alike in both directions. Any of its numbers may be Unset.
type Link struct {
	A, B      int32
	Bandwidth int64 // bits per second; 0 is unlimited
	Delay     time.Duration
	Queue     int     // packets that may wait
	Loss      float64 // probability per packet
	Metric    float64 // routing cost; Unset counts as 1
}

// NewLink is a link with every number Unset.
func NewLink(a, b int) Link {
	return Link{A: int32(a), B: int32(b), Bandwidth: Unset, Delay: Unset, Queue: Unset, Loss: Unset, Metric: Unset}
}
