package partition

import (
	"cmp"
	"slices"
)

type point struct{ x, y float64 }

// towards is the point that lies a share of the way from p to q.
func (p point) towards(q point, share float64) point {
	return point{p.x + float64(share*(q.x-p.x)), p.y + float64(share*(q.y-p.y))}
}

// descend seeks a minimum of cost by the method of Nelder and Mead (1965): a triangle, at first of a given size,
// tumbles downhill. Gonum has the method too, but its arithmetic differs between processors.
func descend(cost func(point) float64, start point, size float64) point {
	const mostSteps, mostStepsInVain, leastGain = 500, 50, 1e-16
	type corner struct {
		point
		cost float64
	}
	at := func(p point) corner { return corner{p, cost(p)} }
	corners := []corner{at(start), at(point{start.x + size, start.y}), at(point{start.x, start.y + size})}
	record, recordStep := corners[0].cost, 0
	for step := 0; ; step++ {
		slices.SortStableFunc(corners, func(a, b corner) int { return cmp.Compare(a.cost, b.cost) })
		best, second, worst := corners[0], corners[1], corners[2]
		if record-best.cost > leastGain {
			record, recordStep = best.cost, step
		}
		if step == mostSteps || step-recordStep == mostStepsInVain {
			return best.point
		}
		middle := best.towards(second.point, 0.5)
		next := at(middle.towards(worst.point, -1))
		switch {
		case next.cost < best.cost:
			if further := at(middle.towards(worst.point, -2)); further.cost < next.cost {
				next = further
			}
		case next.cost >= second.cost:
			if next.cost >= worst.cost {
				next = worst
			}
			if nearer := at(middle.towards(next.point, 0.5)); nearer.cost < next.cost {
				next = nearer
			} else {
				corners[1], next = at(middle), at(best.towards(worst.point, 0.5))
			}
		}
		corners[2] = next
	}
}
