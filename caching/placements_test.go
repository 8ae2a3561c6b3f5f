package caching_test

import (
	"math"
	"testing"

	"github.com/ndnemu/ndnemu/caching"
)

func expectShares(t *testing.T, got []float64, want ...float64) {
	t.Helper()
	for i := range want {
		if math.Abs(got[i]-want[i]) > 0.015 {
			t.Fatalf("shares are %.3f, want %.3f", got, want)
		}
	}
}

func TestWhereCopiesStandAfterEachRequest(t *testing.T) {
	for _, c := range []struct {
		placement   string
		betweenness []float64
		want        []string // for content 7
	}{
		{"none", nil, []string{"...", "..."}},
		{"lce", nil, []string{"#_#"}},
		{"lcd", nil, []string{"._.#_", "._##_", "#_##_"}},
		{"mcd", nil, []string{"_._.#", "_._#.", "_#_..", "_#_.."}},
		{"edge", nil, []string{"#..", "#.."}},
		{"edge", nil, []string{"__#.", "__#."}},
		{"cl4m", []float64{1, 5, 9, 5, 2}, []string{".#_..", "##_.."}},
		{"cl4m", []float64{3, 1, 4, 4, 9}, []string{"....#", "..#.#", "#.#.#"}},
		{"cl4m", []float64{0, 0}, []string{"#."}},
		{"label", nil, []string{"..#..", "..#.."}},
		{"label labels=2", nil, []string{".#_#."}},
		{"label labels=4 label=3", nil, []string{"##"}},
		{"prob p=0", nil, []string{".."}},
		{"prob p=1", nil, []string{"##"}},
	} {
		capacities := repeat(5, len(c.want[0]))
		for i, mark := range c.want[0] {
			if mark == '_' {
				capacities[i] = 0
			}
		}
		p := newPathWith(t, &facts{diameter: len(capacities) - 1, betweenness: c.betweenness}, c.placement, "lru", capacities...)
		for i, want := range c.want {
			if p.request(7); p.copies(7) != want {
				t.Errorf("%s: request %d leaves %s, want %s", c.placement, i+1, p.copies(7), want)
			}
		}
	}
}

func TestHowOftenEachRouterKeeps(t *testing.T) {
	const producer = -1
	for _, c := range []struct {
		name, placement string
		capacities      []int
		server          int
		want            []float64 // from the client's side
	}{
		{"prob", "prob p=0.2", []int{9, 9}, producer, []float64{0.2, 0.2}},
		{"choice", "random-choice", []int{9, 0, 9, 9, 9}, producer, []float64{0.25, 0, 0.25, 0.25, 0.25}},
		{"choice below a cache", "random-choice", []int{9, 9, 9, 9}, 2, []float64{0.5, 0.5, 1, 0}},
		{"weight", "probcache-weight", []int{9, 9, 0, 9, 9}, producer, []float64{1, 0.75, 0, 0.5, 0.25}},
		{"inverse", "probcache-inv", []int{9, 9, 0, 9, 9}, producer, []float64{0.25, 0.5, 0, 0.75, 1}},
		{"probcache", "probcache target_window=2", []int{10, 20, 0, 30}, producer,
			[]float64{10. / 20 * 3 / 3, 30. / 40 * 2 / 3, 0, 60. / 60 * 1 / 3}},
		{"probcache below a cache", "probcache target_window=2", []int{10, 20, 30}, 2,
			[]float64{10. / 20 * 2 / 2, 30. / 40 * 1 / 2}},
		{"plus", "probcache-plus target_window=4", []int{10, 20, 0, 30}, producer,
			[]float64{30. / 40, 30. / 80 * 8 / 27, 0, 60. / 120 / 27}},
		{"plus below a cache", "probcache-plus target_window=1", []int{10, 20, 30}, 2,
			[]float64{30. / 10 * 8 / 27, 60. / 20 / 27}},
		{"plus further below a cache", "probcache-plus target_window=1", []int{10, 0, 30}, 2, []float64{10. / 10 / 4}},
		// Degree is 1/5; Distance is 3/9, 2/8 and 1/7.
		{"mapc", "mapc mode=random node_count=4 constant=6", []int{9, 9, 9}, producer, []float64{0.2 + 3./9, 0.2 + 2./8, 0.2 + 1./7}},
	} {
		t.Run(c.name, func(t *testing.T) {
			const trials = 20_000
			p := newPath(t, c.placement, "lru", c.capacities...)
			shares := make([]float64, len(c.capacities))
			for content := uint64(1); content <= trials; content++ {
				if c.server != producer {
					p.caches[c.server].store.Insert(caching.ContentName(0, content), 1)
				}
				p.request(content)
				for at, mark := range p.copies(content) {
					if mark == '#' {
						shares[at] += 1.0 / trials
					}
				}
			}
			expectShares(t, shares, c.want...)
		})
	}
}

func TestEdgeSearchesNowhereElse(t *testing.T) {
	p := newPath(t, "edge", "lru", 5, 5)
	p.caches[1].store.Insert(caching.ContentName(0, 1), 1)
	if server := p.request(1); server != 2 {
		t.Errorf("served by router %d, want the producer", server)
	}
}

func TestEdgeKeepsOnAMergedBranch(t *testing.T) {
	edge := newPath(t, "edge", "lru", 0, 5).caches[1]
	edge.searcher.Search(&caching.Packet{Name: 1, Hops: 2, Depth: 2})
	if !edge.placement.Keep(&caching.Packet{Name: 1, Depth: 2, Rank: 2, Below: 5}) {
		t.Error("did not keep the Data of its own miss")
	}
	if edge.placement.Keep(&caching.Packet{Name: 1, Depth: 2, Rank: 1, Below: 1}) {
		t.Error("kept Data that it had not searched for")
	}
}

func TestProbCacheTreatsARouterPastThePathAsItsLast(t *testing.T) {
	for _, placement := range []string{"probcache target_window=1", "probcache-plus target_window=1", "probcache-weight"} {
		for _, below := range []int32{0, 2} {
			if !newPath(t, placement, "lru", 5).caches[0].placement.Keep(&caching.Packet{Hops: 3, Rank: 3, Below: below}) {
				t.Errorf("%s did not keep at rank 3 of %d", placement, below)
			}
		}
	}
}
