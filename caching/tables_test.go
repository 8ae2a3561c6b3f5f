package caching

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestMetacacheClimbsWhetherScannedOrIndexed(t *testing.T) {
	for _, size := range []int{1, 17, mostNamesScanned, 3 * mostNamesScanned} {
		random, m := rand.New(rand.NewPCG(1, 2)), newMetacache(size, 0.6)
		var ranking []Name
		for range 20 * size {
			name := ContentName(0, random.Uint64N(uint64(3*size)))
			at := slices.Index(ranking, name)
			if at < 0 {
				at = min(len(ranking), size-1)
				ranking = append(ranking[:at], name)
			} else if at > 0 {
				ranking[at-1], ranking[at] = name, ranking[at-1]
				at--
			}
			want := int(math.Round(fullPopularity / math.Pow(float64(at+1), 0.6)))
			if got := m.request(name); got != want || m.popularity(name) != want {
				t.Fatalf("size %d: position %d has popularity %d, then %d, want %d", size, at, got, m.popularity(name), want)
			}
		}
	}
}

func TestHeapKeepsAgesWhenBirthsRunOut(t *testing.T) {
	h := newSlotHeap(10)
	h.newest = math.MaxUint32 - 5
	for slot := range Slot(10) {
		h.pushNewest(slot, float64(slot%2))
	}
	for _, want := range []Slot{0, 2, 4, 6, 8, 1, 3, 5, 7, 9} {
		if h.least.slot != want {
			t.Fatalf("the least is slot %d, want %d", h.least.slot, want)
		}
		h.remove(want)
	}
}

func TestSlotSetGrowsPastItsOwnBits(t *testing.T) {
	random, want := rand.New(rand.NewPCG(1, 2)), map[Slot]bool{}
	var s slotSet
	for range 5000 {
		slot := Slot(random.IntN(400))
		if s.has(slot) != want[slot] {
			t.Fatalf("slot %d: has is %v", slot, s.has(slot))
		}
		if want[slot] = random.IntN(2) == 0; want[slot] {
			s.add(slot)
		} else {
			s.remove(slot)
		}
	}
}
