package caching

import (
	"cmp"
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

func TestTournamentKeepsAgesWhenBirthsRunOut(t *testing.T) {
	h := newTournament(10)
	h.newest = math.MaxUint32 - 5
	for slot := range Slot(10) {
		h.putNewest(slot, float64(slot%2))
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

func TestTournamentFindsTheLeastAsItGrows(t *testing.T) {
	for _, capacity := range []int{1, 2, 4, 5, 8, 100, 700} {
		random, tree := rand.New(rand.NewPCG(1, 2)), newTournament(capacity)
		held := slices.Repeat([]contender{absent}, capacity)
		for step := range uint32(3000) {
			slot, worth := Slot(random.IntN(min(capacity, int(step)+1))), float64(random.IntN(50))
			switch {
			case held[slot] == absent:
				held[slot] = contender{worth, step, slot}
				tree.put(held[slot])
			case step%2 == 0:
				held[slot].worth = worth
				tree.setWorth(slot, worth)
			default:
				held[slot] = absent
				tree.remove(slot)
			}
			want := slices.MinFunc(held, func(a, b contender) int { return cmp.Or(cmp.Compare(a.worth, b.worth), cmp.Compare(a.born, b.born)) })
			if tree.least != want {
				t.Fatalf("capacity %d: the least is %v, want %v", capacity, tree.least, want)
			}
		}
	}
}
