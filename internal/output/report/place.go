package report

import "math"

// goldenAngle spreads any number of successive directions evenly.
const goldenAngle = 2.399963229728653

func (g *graph) neighbours() [][]int32 {
	neighbours := make([][]int32, len(g.routers))
	for _, e := range g.edges {
		if e.a != e.b {
			neighbours[e.a], neighbours[e.b] = append(neighbours[e.a], e.b), append(neighbours[e.b], e.a)
		}
	}
	return neighbours
}

// place finds coordinates for the routers that have none. If most have none, or all have the same, the
// few say too little, and the whole graph is laid out.
func (g *graph) place() {
	switch {
	case len(g.routers) == 0:
	case 2*g.unplaced > len(g.routers) || g.frame.size() <= 0:
		g.unplaced, g.frame = len(g.routers), emptyBox
		for i, at := range layOut(g.neighbours()) {
			g.put(int32(i), at.X, at.Y)
		}
	case g.unplaced > 0:
		g.placeBesideNeighbours()
	}
}

func (g *graph) put(index int32, x, y float64) {
	r := &g.routers[index]
	r.x, r.y, r.placed = x, y, true
	g.frame.cover(x, y)
}

// placeBesideNeighbours works outwards from the placed routers. Those cut off from them go in a row below.
func (g *graph) placeBesideNeighbours() {
	neighbours, known := g.neighbours(), g.frame
	step := 0.4 * known.size() / math.Sqrt(float64(len(g.routers)))
	var queue []int32
	for i := range g.routers {
		if g.routers[i].placed {
			queue = append(queue, int32(i))
		}
	}
	for next := 0; next < len(queue); next++ {
		for _, i := range neighbours[queue[next]] {
			if g.routers[i].placed {
				continue
			}
			var x, y fraction
			for _, j := range neighbours[i] {
				if g.routers[j].placed {
					x.add(g.routers[j].x, 1)
					y.add(g.routers[j].y, 1)
				}
			}
			sin, cos := math.Sincos(goldenAngle * float64(len(queue)))
			g.put(i, x.value()+step*cos, y.value()+step*sin)
			queue = append(queue, i)
		}
	}
	left, cutOff := known.left, float64(len(g.routers)-len(queue))
	for i := range g.routers {
		if !g.routers[i].placed {
			g.put(int32(i), left, known.bottom-2*step)
			left += known.size() / cutOff
		}
	}
}
