package stress

import "math"

const (
	leastLoad = 1.0 / 64
	// precision is the ratio between a load that holds and one that does not at which the search ends.
	precision = 1.2
)

// climb doubles the load from 1 until it no longer holds, or halves it until it does, and then narrows
// the gap. A load gets a second try, since one stall of a shared machine says nothing about its limit.
func climb(maxLoad float64, holds func(load float64) (bool, error)) error {
	held, broke := 0.0, math.Inf(1)
	for load := min(1, maxLoad); held < maxLoad && load >= leastLoad && broke > held*precision; {
		ok, err := holds(load)
		if err == nil && !ok {
			ok, err = holds(load)
		}
		if err != nil {
			return err
		}
		if ok {
			held = load
		} else {
			broke = load
		}
		load = min((held+broke)/2, 2*load, maxLoad)
	}
	return nil
}
