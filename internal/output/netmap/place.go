package netmap

import (
	"math"

	"github.com/ndnemu/ndnemu/internal/base/lattice"
)

// goldenAngle spreads any number of successive directions evenly.
const goldenAngle = 2.399963229728653

func (g *Graph) neighbours() [][]int32 {
	neighbours := make([][]int32, len(g.Routers))
	for _, e := range g.Edges {
		if e.A != e.B {
			neighbours[e.A], neighbours[e.B] = append(neighbours[e.A], e.B), append(neighbours[e.B], e.A)
		}
	}
	return neighbours
}

// Place finds coordinates for the routers that have none. If most have none, or all have the same, the
// few say too little, and the whole graph is laid out.
func (g *Graph) Place() {
	switch {
	case len(g.Routers) == 0:
	case 2*g.Unplaced > len(g.Routers) || g.Frame.Size() <= 0:
		g.Unplaced, g.OwnLayout, g.Frame = len(g.Routers), true, lattice.Empty
		for i, at := range layOut(g.neighbours()) {
			g.put(int32(i), at.X, at.Y)
		}
	case g.Unplaced > 0:
		g.placeBesideNeighbours()
	}
}

func (g *Graph) put(index int32, x, y float64) {
	r := &g.Routers[index]
	r.X, r.Y, r.Placed = x, y, true
	g.Frame.Cover(x, y)
}

// placeBesideNeighbours works outwards from the placed routers. Those cut off from them go in a row below.
func (g *Graph) placeBesideNeighbours() {
	neighbours, known := g.neighbours(), g.Frame
	step := 0.4 * known.Size() / math.Sqrt(float64(len(g.Routers)))
	var queue []int32
	for i := range g.Routers {
		if g.Routers[i].Placed {
			queue = append(queue, int32(i))
		}
	}
	for next := 0; next < len(queue); next++ {
		for _, i := range neighbours[queue[next]] {
			if g.Routers[i].Placed {
				continue
			}
			var x, y, placed float64
			for _, j := range neighbours[i] {
				if g.Routers[j].Placed {
					x, y, placed = x+g.Routers[j].X, y+g.Routers[j].Y, placed+1
				}
			}
			sin, cos := math.Sincos(goldenAngle * float64(len(queue)))
			g.put(i, x/placed+step*cos, y/placed+step*sin)
			queue = append(queue, i)
		}
	}
	left, cutOff := known.Left, float64(len(g.Routers)-len(queue))
	for i := range g.Routers {
		if !g.Routers[i].Placed {
			g.put(int32(i), left, known.Bottom-2*step)
			left += known.Size() / cutOff
		}
	}
}
