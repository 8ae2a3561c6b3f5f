package caching_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// dowdRouter follows the thesis's Algorithms 1 and 2 with lists and no packet tags.
type dowdRouter struct {
	capacity int
	ranking  []uint64
	table    []dowdEntry // oldest first
}

type dowdEntry struct {
	content              uint64
	distance, popularity float64
}

func (e dowdEntry) cost() float64 { return e.distance * e.popularity }

func (r *dowdRouter) rank(content uint64) float64 {
	at := slices.Index(r.ranking, content)
	if at < 0 {
		at = min(len(r.ranking), 3*r.capacity-1)
		r.ranking = append(r.ranking[:at], content)
	} else if at > 0 {
		r.ranking[at-1], r.ranking[at] = content, r.ranking[at-1]
		at--
	}
	return math.Round((1 << 40) / math.Pow(float64(at+1), 0.8))
}

// dowdFetch gives the distance from the router below line[0] to the nearest copy once the Data is back.
func dowdFetch(line []*dowdRouter, content uint64, below float64, refresh bool) float64 {
	if len(line) == 0 {
		return 1
	}
	r := line[0]
	if r.capacity == 0 {
		return 1 + dowdFetch(line[1:], content, below, refresh)
	}
	popularity := below + r.rank(content)
	if at := slices.IndexFunc(r.table, func(e dowdEntry) bool { return e.content == content }); at >= 0 {
		r.table[at].popularity = popularity
		if refresh {
			r.table[at].distance = dowdFetch(line[1:], content, popularity, refresh)
		}
		return 1
	}
	newcomer := dowdEntry{content, dowdFetch(line[1:], content, popularity, refresh), popularity}
	if len(r.table) == r.capacity {
		cheapest := 0
		for i, e := range r.table {
			if e.cost() < r.table[cheapest].cost() {
				cheapest = i
			}
		}
		if newcomer.cost() <= r.table[cheapest].cost() {
			return newcomer.distance + 1
		}
		r.table = slices.Delete(r.table, cheapest, cheapest+1)
	}
	r.table = append(r.table, newcomer)
	return 1
}

func TestCostMatchesTheThesis(outer *testing.T) {
	rapid.Check(outer, func(t *rapid.T) {
		capacities := rapid.SliceOfN(rapid.IntRange(0, 5), 1, 5).Draw(t, "capacities")
		refresh := rapid.IntRange(0, 1).Draw(t, "refresh")
		p := newPath(outer, fmt.Sprint("cost refresh=", refresh), "lru", capacities...)
		var line []*dowdRouter
		for _, capacity := range capacities {
			line = append(line, &dowdRouter{capacity: capacity})
		}
		for range 300 {
			content := rapid.Uint64Range(1, 25).Draw(t, "content")
			p.request(content)
			dowdFetch(line, content, 0, refresh == 1)
			for at, r := range line {
				var want []uint64
				for _, e := range r.table {
					want = append(want, e.content)
				}
				if slices.Sort(want); r.capacity > 0 && !slices.Equal(held(&p.caches[at].store), want) {
					t.Fatalf("router %d holds %v, the model %v", at, held(&p.caches[at].store), want)
				}
			}
		}
	})
}
