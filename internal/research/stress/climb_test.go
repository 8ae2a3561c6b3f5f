package stress

import "testing"

func TestClimbFindsTheLimit(t *testing.T) {
	for _, c := range []struct{ limit, low, high float64 }{{0.001, 0, 0}, {0.3, 0.25, 0.3}, {1, 1, 1}, {13, 11, 13}, {5000, 100, 100}} {
		best, tries := 0.0, 0
		err := climb(100, func(load float64) (bool, error) {
			// Every third try meets a stall.
			tries++
			ok := load <= c.limit && tries%3 != 0
			if ok {
				best = load
			}
			return ok, nil
		})
		if err != nil || best < c.low || best > c.high || tries > 20 {
			t.Errorf("limit %v: found %v in %d tries, %v", c.limit, best, tries, err)
		}
	}
}
