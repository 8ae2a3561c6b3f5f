package partition

import (
	"math"
	"testing"
)

func TestDescendFollowsRosenbrocksValleyToItsEnd(t *testing.T) {
	valley := func(p point) float64 {
		along, across := 1-p.x, p.y-p.x*p.x
		return along*along + 100*across*across
	}
	if end := descend(valley, point{-1.2, 1}, 0.02); math.Hypot(end.x-1, end.y-1) > 1e-6 {
		t.Errorf("it ends at %v, want {1 1}", end)
	}
}
