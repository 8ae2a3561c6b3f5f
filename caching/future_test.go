package caching_test

import (
	"slices"
	"testing"
	"time"

	"github.com/ndnemu/ndnemu/caching"
)

type settableClock struct {
	facts
	now time.Duration
}

func (c *settableClock) Now() time.Duration { return c.now }

func TestBeladyKeepsItsPlaceThroughLostAndRepeatedRequests(t *testing.T) {
	planned := []caching.Name{1, 2, 1, 3, 2, 3, 1}
	type arrival struct {
		at   time.Duration
		name caching.Name
	}
	for what, c := range map[string]struct {
		arrivals []arrival
		want     []uint64
	}{
		"the third is lost":     {[]arrival{{0, 1}, {1, 2}, {3, 3}}, []uint64{2, 3}},
		"the second is doubled": {[]arrival{{0, 1}, {1, 2}, {1, 2}, {2, 1}, {3, 3}}, []uint64{2, 3}},
	} {
		for _, due := range [][]time.Duration{nil, {0, 1, 2, 3, 4, 5, 6}} {
			clock, router := new(settableClock), newRouter(0, 2, &facts{})
			router.State, router.Future = clock, caching.NewFuture(planned, due)
			store := newStore(t, "belady", router)
			for _, request := range c.arrivals {
				clock.now = request.at
				store.Lookup(request.name)
				store.Insert(request.name, 1)
			}
			if got := held(&store); !slices.Equal(got, c.want) {
				t.Errorf("%s, with the times %v: the store holds %v, want %v", what, due, got, c.want)
			}
		}
	}
}
