package report

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/ndnemu/ndnemu/internal/output/figure"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

func TestSeedsArePooledByRequests(t *testing.T) {
	f, p := &folder{Stored: &results.Stored{Dir: t.TempDir()}}, new(point)
	for id, rows := range map[string]string{"a": "1,10,5,5,0,2,4\n2,0,0,0,0,,6\n", "b": "1,30,5,15,10,8,10\n2,0,0,0,0,,10\n"} {
		path := f.RunFile(id, "timeseries.csv")
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte("time_s,requests,from_cache,from_producer,failed,mean_delay_ms,cached_items\n"+rows), 0o666); err != nil {
			t.Fatal(err)
		}
		p.runs = append(p.runs, run{&results.Run{ID: id, MeasuredSeconds: 2}, f, t.Context()})
	}
	sums, err := p.periods()
	if err != nil || len(sums.inOrder()) != 2 {
		t.Fatal(sums, err)
	}
	periods := sums.inOrder()
	if got := periods[0]; got.hits.value() != 25 || got.failed.value() != 25 || got.delay.value() != 6 || got.cached.value() != 7 {
		t.Errorf("the first second is %+v, want 10 hits and 10 failures of 40, a delay of 180/30 and 7 items", got)
	}
	if got := periods[1]; !math.IsNaN(got.delay.value()) || got.cached.value() != 8 {
		t.Errorf("the idle second is %+v, want no delay and 8 items", got)
	}
}

func TestDistributionsOfAHistogram(t *testing.T) {
	h := histogram{map[float64]float64{1: 2, 2: 1, 4: 1}, 4}
	below, above := h.cumulative()
	for name, pair := range map[string][2][]figure.Point{
		"below":  {below, {{X: 1}, {X: 1, Y: 50}, {X: 2, Y: 75}, {X: 4, Y: 100}}},
		"above":  {above, {{X: 1, Y: 100}, {X: 1, Y: 50}, {X: 2, Y: 25}, {X: 4, Y: 25}}},
		"shares": {h.shares().curve(100, 60), {{X: 1, Y: 50}, {X: 2, Y: 25}, {X: 3}, {X: 4, Y: 25}}},
	} {
		if !slices.Equal(pair[0], pair[1]) {
			t.Errorf("%s is %v, want %v", name, pair[0], pair[1])
		}
	}
}

func TestSweptAxes(t *testing.T) {
	for _, c := range []struct {
		key, label string
		values     []string
		log, named bool
		last       float64
	}{
		{"routers.capacity", "Cache capacity (packets)", []string{"10", "100", "1000"}, true, false, 1000},
		{"routers.capacity", "Cache capacity (packets)", []string{"0", "100", "1000"}, false, false, 1000},
		{"clients.0.rate", "Requests of a client (per s)", []string{"50/s", "20/s"}, false, false, 20},
		{"topology.links.delay", "topology.links.delay", []string{"500us", "1ms"}, false, true, 1},
		{folderKey, folderKey, []string{"5", "7"}, false, true, 1},
	} {
		axis, places := sweptAxis(c.key, c.values)
		if axis.Label != c.label || axis.Log != c.log || (axis.Names != nil) != c.named || places[c.values[len(c.values)-1]] != c.last {
			t.Errorf("%s over %v gives %+v and %v", c.key, c.values, axis, places)
		}
	}
}
