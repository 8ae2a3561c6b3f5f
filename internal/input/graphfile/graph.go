// Package graphfile reads the files in which people keep network topologies. Each format is one file
// here and one row of the table in formats.go. Package topologies is its front door.
package graphfile

import "time"

// Unset marks a number that the file does not give.
const Unset = -1

// Limits on a graph. MaxLinks leaves room for a torus of MaxRouters, twice over.
const (
	MaxRouters = 4_000_000
	MaxLinks   = 16_000_000
)

// Graph is what a file holds: an undirected graph with no self-loops and no parallel links.
type Graph struct {
	Format  string
	Layout  string // which columns were read as what, in a format that has columns
	Routers []Router
	Links   []Link
	Notes   []string // what the reader assumed, merged or ignored
	// Warnings are those of the Notes that doubt the whole reading.
	Warnings []string
}

// Router has the fields of topologies.Router, so that one converts to the other.
type Router struct {
	Name     string
	Capacity int
	X, Y     float64
	Placed   bool
}

func (r *Router) place(x, y float64) { r.X, r.Y, r.Placed = x, y, true }

// Link has the fields of topologies.Link, so that one converts to the other.
type Link struct {
	A, B      int32
	Bandwidth int64
	Delay     time.Duration
	Queue     int
	Loss      float64
	Metric    float64
}

// blankLink has every number Unset.
func blankLink() Link {
	return Link{Bandwidth: Unset, Delay: Unset, Queue: Unset, Loss: Unset, Metric: Unset}
}
