// Package lattice divides a map into cells, in which the routers of a large network are pooled.
package lattice

import "math"

const (
	// Side is the number of cells along each edge.
	Side = 50
	// Cells is their number in all, and so the most routers that are shown one by one.
	Cells = Side * Side
)

// Box is the extent of some points.
type Box struct{ Left, Right, Bottom, Top float64 }

// Empty covers no point.
var Empty = Box{math.Inf(1), math.Inf(-1), math.Inf(1), math.Inf(-1)}

// Usable reports whether coordinates are small enough to calculate with.
func Usable(x, y float64) bool { return max(math.Abs(x), math.Abs(y)) < 1e100 }

// Cover widens the box to a point.
func (b *Box) Cover(x, y float64) {
	*b = Box{min(b.Left, x), max(b.Right, x), min(b.Bottom, y), max(b.Top, y)}
}

// Size is the length of the longer edge.
func (b Box) Size() float64 { return max(b.Right-b.Left, b.Top-b.Bottom) }

// Cell numbers the cell of a point, from 0 and below Cells.
func (b Box) Cell(x, y float64) int {
	along := func(value, low, high float64) int {
		if high <= low {
			return 0
		}
		return min(max(int((value-low)/(high-low)*Side), 0), Side-1)
	}
	return along(x, b.Left, b.Right) + Side*along(y, b.Bottom, b.Top)
}

// Middle is the centre of a cell.
func (b Box) Middle(cell int) (x, y float64) {
	return b.Left + (float64(cell%Side)+0.5)*(b.Right-b.Left)/Side, b.Bottom + (float64(cell/Side)+0.5)*(b.Top-b.Bottom)/Side
}
