package partition

import (
	"math"
	"testing"
)

func TestDescendFollowsRosenbrocksValleyToItsEnd(t *testing.T) {
	valley := func(p point) float64 { return math.Pow(1-p.x, 2) + 100*math.Pow(p.y-p.x*p.x, 2) }
	if end := descend(valley, point{-1.2, 1}, 0.02); math.Hypot(end.x-1, end.y-1) > 1e-6 {
		t.Errorf("it ends at %v, want {1 1}", end)
	}
}
