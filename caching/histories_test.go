package caching

import (
	"math/rand/v2"
	"testing"
)

func TestHistoriesSurviveTheMoveToTheDensePart(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var h histories
	want := map[Name]uint32{}
	for range 50_000 {
		name := ContentName(Prefix(1+random.IntN(5)/3), random.Uint64N(1<<random.IntN(30)))
		history := h.of(name)
		if history.count != want[name] {
			t.Fatalf("%x was seen %d times, not %d", name, want[name], history.count)
		}
		history.count++
		want[name]++
	}
	if len(h.dense) < 1000 || len(h.dense) > densePerName*len(want) || h.names != uint64(len(want)) {
		t.Errorf("%d dense places for %d names, counted as %d", len(h.dense), len(want), h.names)
	}
}
