package caching_test

import (
	"testing"

	"github.com/ndnemu/ndnemu/caching"
)

func TestMAPCThreshold(t *testing.T) {
	for _, c := range []struct {
		placement   string
		faces, hops int
		keep        bool
	}{
		// On the paper's grid, 1 - (P/(900+P) + h/(h+30)) is:
		{"mapc constant=30", 1, 29, false},   // 0.50736
		{"mapc constant=30", 1, 30, true},    // 0.49889
		{"mapc constant=30", 7, 29, false},   // 0.50076
		{"mapc constant=30", 8, 29, true},    // 0.49966
		{"mapc constant=30", 99, 20, false},  // 0.50090
		{"mapc constant=30", 100, 20, false}, // 0.5 exactly
		{"mapc constant=30", 101, 20, true},  // 0.49910
		{"mapc constant=30", 300, 10, false}, // 0.5 exactly
		{"mapc constant=30", 2000, 60, true}, // below 0
		// A diameter of 57 makes the constant 29.
		{"mapc", 1, 28, false},                              // 0.50766
		{"mapc", 1, 29, true},                               // 0.49889
		{"mapc node_count=9 constant=4 q=0.7", 1, 1, false}, // 0.7 exactly
		{"mapc node_count=9 constant=4 q=0.71", 1, 1, true},
	} {
		router := newRouter(0, 10, &facts{routers: 900, diameter: 57, faces: c.faces})
		data := caching.Packet{Name: caching.ContentName(0, 1), Hops: int32(c.hops)}
		if got := build(t, caching.FindPlacement, c.placement, router).Keep(&data); got != c.keep {
			t.Errorf("%s with P=%d and h=%d: keep is %v, want %v", c.placement, c.faces, c.hops, got, c.keep)
		}
	}
}

func TestMAPCNeverKeepsPrivateData(t *testing.T) {
	for _, placement := range []string{"mapc q=1", "mapc mode=random node_count=1 constant=1"} {
		p := newPath(t, placement, "lru", 5)
		p.fetch(caching.PrivateName(0, 1))
		p.request(2)
		if got := held(&p.caches[0].store); len(got) != 1 || got[0] != 2 {
			t.Errorf("%s holds %v, want only the shareable 2", placement, got)
		}
	}
}

func TestMAPCHopCount(t *testing.T) {
	// With these values, a router keeps from h = 3 on.
	const mapc = "mapc node_count=1000 constant=3"
	for placement, want := range map[string]string{mapc: "###_.", mapc + " hop_count=since_hit": "..#_."} {
		p := newPath(t, placement, "lru", 5, 5, 5, 0, 5)
		if p.request(1); p.copies(1) != "###_." {
			t.Fatalf("%s: the producer's Data leaves %s", placement, p.copies(1))
		}
		p.caches[0].store.Remove(0)
		p.caches[1].store.Remove(0)
		if p.request(1); p.copies(1) != want {
			t.Errorf("%s: a hit at router 2 leaves %s, want %s", placement, p.copies(1), want)
		}
	}
}
