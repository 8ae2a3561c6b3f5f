package topologies

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"unsafe"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/base/portable"
	"github.com/ndnemu/ndnemu/internal/base/ram"
)

// Grid joins each router to its neighbours in a row and in a column. Routers are numbered row by row.
func Grid(rows, cols int) (*Graph, error) { return lattice("grid", rows, cols, false) }

// Torus is a Grid whose rows and columns wrap round.
func Torus(rows, cols int) (*Graph, error) { return lattice("torus", rows, cols, true) }

// Line is a chain of n routers.
func Line(n int) (*Graph, error) {
	if err := atLeastOne(n, "line", "routers"); err != nil {
		return nil, err
	}
	return lattice("line", 1, n, false)
}

// Ring is a Line whose ends are joined.
func Ring(n int) (*Graph, error) {
	if err := atLeastOne(n, "ring", "routers"); err != nil {
		return nil, err
	}
	g, err := lattice("ring", 1, n, true)
	if err != nil {
		return nil, err
	}
	for i := range g.Routers {
		g.Routers[i].X, g.Routers[i].Y = portable.Sincos(2 * math.Pi * float64(i) / float64(n))
	}
	return g, nil
}

func lattice(format string, rows, cols int, wrap bool) (*Graph, error) {
	if err := atLeastOne(min(rows, cols), format, "rows and columns"); err != nil {
		return nil, err
	}
	if rows > MaxRouters/cols {
		return nil, tooLarge(format, MaxRouters, "routers")
	}
	// A side of one or two has no link to gain by wrapping.
	wrapRows, wrapCols := wrap && rows > 2, wrap && cols > 2
	across, down, diameter := cols-1, rows-1, rows+cols-2
	if wrapCols {
		across++
	}
	if wrapRows {
		down++
	}
	if wrap {
		diameter = rows/2 + cols/2
	}
	g := numbered(format, rows*cols, rows*across+cols*down)
	for i := range g.Routers {
		row, col := i/cols, i%cols
		g.Routers[i].place(float64(col), float64(rows-1-row))
		if col < across {
			g.Links = append(g.Links, NewLink(i, row*cols+(col+1)%cols))
		}
		if row < down {
			g.Links = append(g.Links, NewLink(i, (row+1)%rows*cols+col))
		}
	}
	g.recordDiameter(diameter)
	return g, nil
}

// Tree is a full tree with depth levels, numbered breadth first from the root, r0.
func Tree(fanout, depth int) (*Graph, error) {
	if err := atLeastOne(min(fanout, depth), "tree", "fanout and depth"); err != nil {
		return nil, err
	}
	routers := 1
	for level, width := 1, 1; level < depth; level++ {
		if width > (MaxRouters-routers)/fanout {
			return nil, tooLarge("tree", MaxRouters, "routers")
		}
		width *= fanout
		routers += width
	}
	g := numbered("tree", routers, routers-1)
	for level, first, width := 0, 0, 1; level < depth; level, first, width = level+1, first+width, width*fanout {
		for i := range width {
			g.Routers[first+i].place((float64(i)+0.5)/float64(width), float64(depth-1-level)/float64(depth))
		}
	}
	for child := 1; child < routers; child++ {
		g.Links = append(g.Links, NewLink((child-1)/fanout, child))
	}
	g.recordDiameter(min(fanout, 2) * (depth - 1))
	return g, nil
}

// BarabasiAlbert grows a scale-free graph of n routers from a star of m+1: each later router links to
// m earlier ones, chosen in proportion to their degree (Barabási and Albert, Science 286, 1999).
func BarabasiAlbert(n, m int, seed uint64) (*Graph, error) {
	const format = "barabasi-albert"
	if err := atLeastOne(m, format, "links per new router"); err != nil {
		return nil, err
	}
	switch {
	case n <= m:
		return nil, badinput.At("", 0, "ask for more routers than links per new router",
			"a %s graph of %d routers cannot give each new one %d links", format, n, m)
	case n > MaxRouters:
		return nil, tooLarge(format, MaxRouters, "routers")
	case m > maxLinks/(n-m):
		return nil, tooLarge(format, maxLinks, "links")
	}
	g := numbered(format, n, m*(n-m))
	for leaf := 1; leaf <= m; leaf++ {
		g.Links = append(g.Links, NewLink(0, leaf))
	}
	random := rand.New(rand.NewPCG(seed, 0))
	chosenBy := make([]int32, n)
	for router := m + 1; router < n; router++ {
		// A random end of a random link is a router drawn in proportion to its degree.
		earlier := uint64(len(g.Links))
		for added := 0; added < m; {
			end := random.Uint64N(2 * earlier)
			target := g.Links[end/2].A
			if end%2 == 1 {
				target = g.Links[end/2].B
			}
			if chosenBy[target] != int32(router) {
				chosenBy[target] = int32(router)
				g.Links = append(g.Links, NewLink(int(target), router))
				added++
			}
		}
	}
	return g, nil
}

// numbered has routers r0, r1, ... whose names share one allocation, and room for the links.
func numbered(format string, routers, links int) *Graph {
	ram.Expect(routers*int(unsafe.Sizeof(Router{})) + links*int(unsafe.Sizeof(Link{})))
	g := &Graph{Format: format, Routers: make([]Router, routers), Links: make([]Link, 0, links)}
	packed := slices.Grow([]byte(nil), routers*(1+len(strconv.Itoa(routers))))
	for i := range routers {
		packed = strconv.AppendInt(append(packed, 'r'), int64(i), 10)
	}
	names := string(packed)
	for i, length, longerFrom := 0, 2, 10; i < routers; i++ {
		if i == longerFrom {
			length, longerFrom = length+1, longerFrom*10
		}
		g.Routers[i] = Router{Name: names[:length], Capacity: Unset}
		names = names[length:]
	}
	return g
}

func (r *Router) place(x, y float64) { r.X, r.Y, r.Placed = x, y, true }

func atLeastOne(value int, format, what string) error {
	if value >= 1 {
		return nil
	}
	return badinput.At("", 0, "give 1 or more", "a %s cannot have %d for its %s", format, value, what)
}

func tooLarge(format string, limit int, what string) error {
	return badinput.At("", 0, "make it smaller", "this %s has more than the limit of %d %s", format, limit, what)
}
