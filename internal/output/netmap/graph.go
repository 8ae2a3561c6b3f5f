// Package netmap is the map of a network that the report and the live page share. It gives routers their places, pools
// those of a large network, and has the script that draws the map at a time.
package netmap

import (
	"math"

	"github.com/ndnemu/ndnemu/internal/base/lattice"
)

// Router is one router, or the sum of those in a bin. Its small numbers keep a huge graph in modest memory.
type Router struct {
	Name                                       string
	X, Y                                       float64
	Interests, Hits, Lookups, Cached, Capacity float32
	Placed, Client, Producer                   bool
}

// Edge is a link, with the bytes of both directions.
type Edge struct {
	A, B  int32
	Bytes float32
}

// Graph is what a map shows.
type Graph struct {
	Routers []Router
	Edges   []Edge
	// Unplaced counts the routers that were given their places here, and OwnLayout says that all were.
	Unplaced  int
	OwnLayout bool
	Binned    bool
	// Frame begins as lattice.Empty, and covers the routers with coordinates, those that are left out included.
	Frame lattice.Box
}

// NeedsEdges reports whether links will be drawn, or are needed to place routers. Bins show none.
func (g *Graph) NeedsEdges() bool {
	return len(g.Routers) <= lattice.Cells || g.Unplaced > 0 || g.Frame.Size() == 0
}

// Bin joins the routers in each cell of the lattice, and gives the bin of each. A bin's load is that of its busiest.
func (g *Graph) Bin() (*Graph, []int32) {
	binned := &Graph{Unplaced: g.Unplaced, OwnLayout: g.OwnLayout, Binned: true, Frame: g.Frame}
	binOf, binOfCell := make([]int32, len(g.Routers)), map[int]int32{}
	for i, r := range g.Routers {
		cell := g.Frame.Cell(r.X, r.Y)
		if _, used := binOfCell[cell]; !used {
			x, y := g.Frame.Middle(cell)
			binOfCell[cell], binned.Routers = int32(len(binned.Routers)), append(binned.Routers, Router{X: x, Y: y})
		}
		binOf[i] = binOfCell[cell]
		b := &binned.Routers[binOf[i]]
		b.Interests, b.Hits, b.Lookups = max(b.Interests, r.Interests), b.Hits+r.Hits, b.Lookups+r.Lookups
		b.Cached, b.Capacity, b.Client, b.Producer = b.Cached+r.Cached, b.Capacity+r.Capacity, b.Client || r.Client, b.Producer || r.Producer
	}
	return binned, binOf
}

// Aspect is the height over the width. It follows the coordinates within limits, so that a wide tree is stretched to be legible.
func (g *Graph) Aspect() float64 {
	aspect := (g.Frame.Top - g.Frame.Bottom) / (g.Frame.Right - g.Frame.Left)
	if math.IsNaN(aspect) || aspect == 0 {
		return 0.2
	}
	if g.geographic() {
		aspect /= math.Cos((g.Frame.Top + g.Frame.Bottom) / 2 * math.Pi / 180)
	}
	return min(max(aspect, 0.5), 1)
}

// geographic guesses whether coordinates are degrees, which routers.csv does not say. Grids have whole ones.
func (g *Graph) geographic() bool {
	f := g.Frame
	return !g.OwnLayout && max(-f.Left, f.Right) <= 180 && max(-f.Bottom, f.Top) < 90 && f.Top != math.Round(f.Top) && f.Bottom != math.Round(f.Bottom)
}
