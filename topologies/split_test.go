package topologies

import (
	"slices"
	"testing"
	"time"
)

func TestSplitOfALine(t *testing.T) {
	for name, c := range map[string]struct {
		delays []time.Duration
		loads  []float64
		want   []int32
	}{
		"by load, not by count":       {[]time.Duration{1, 1, 1}, []float64{3, 1, 1, 1}, []int32{0, 1, 1, 1}},
		"zero delay stays whole":      {[]time.Duration{0, 0, 1}, []float64{1, 1, 1, 1}, []int32{0, 0, 0, 1}},
		"a long link if nearly even":  {[]time.Duration{1, 1, 9}, []float64{25, 25, 2, 48}, []int32{0, 0, 0, 1}},
		"a short link if far evener":  {[]time.Duration{1, 1, 9}, []float64{25, 25, 40, 10}, []int32{0, 0, 1, 1}},
		"two cuts where one is worse": {[]time.Duration{1, 1}, []float64{1, 2, 1}, []int32{1, 0, 1}},
	} {
		g := &Graph{Routers: make([]Router, len(c.loads))}
		for i, delay := range c.delays {
			g.Links = append(g.Links, Link{A: int32(i), B: int32(i + 1), Delay: delay})
		}
		if got := g.Split(c.loads, 2); !slices.Equal(got, c.want) {
			t.Errorf("%s: parts %v, want %v", name, got, c.want)
		}
	}
}

func TestSplitKeepsPartsInOnePieceForALittleBalance(t *testing.T) {
	// No three stretches of this line are as even as three scattered parts would be.
	line, loads := &Graph{Routers: make([]Router, 30)}, make([]float64, 30)
	for router := range loads {
		if loads[router] = 1; router > 0 {
			line.Links = append(line.Links, Link{A: int32(router - 1), B: int32(router), Delay: time.Millisecond})
		}
	}
	loads[13], loads[14] = 12, 12
	if owners := line.Split(loads, 3); !slices.IsSorted(owners) {
		t.Errorf("the parts are scattered: %v", owners)
	}
}
