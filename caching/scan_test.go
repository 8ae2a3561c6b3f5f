package caching

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestScanFindsTheFirstMatchWithAndWithoutAssembly(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for length := range 140 {
		fingerprints := make([]uint16, length, length+scanWidth)
		for i := range fingerprints {
			fingerprints[i] = uint16(random.IntN(60)) * 0x101
		}
		for wanted := uint16(0x101); wanted < 61*0x101; wanted += 0x101 {
			if want := slices.Index(fingerprints, wanted); scan(fingerprints, wanted) != want || scanPlainly(fingerprints, wanted) != want {
				t.Fatalf("%x is at %d of %x", wanted, want, fingerprints)
			}
		}
	}
}

// The sizes lie on both sides of where a store changes its tables, and the names share fingerprints.
func TestStoreAgreesWithAListOfNames(t *testing.T) {
	var twins []Name
	for name := Name(1); len(twins) < 20; name++ {
		if fingerprint(name) == fingerprint(1) {
			twins = append(twins, name)
		}
	}
	for seed, capacity := range []int{1, 16, 39, 110, 111, 112, 128, 129, 300} {
		random, store := rand.New(rand.NewPCG(uint64(seed), 1)), NewStore(capacity, new(lru))
		var recent []Name
		sizes := map[Name]uint32{}
		for step := range 6000 {
			name, size := Name(random.IntN(3*capacity)), uint32(7)
			if step%5 == 0 {
				name = twins[random.IntN(len(twins))]
			} else if step > 3000 {
				name, size = name|Name(random.IntN(2))<<40, random.Uint32N(3)
			}
			at := slices.Index(recent, name)
			slot, gotSize, hit := store.Lookup(name)
			if hit != (at >= 0) || hit && gotSize != sizes[name] {
				t.Fatalf("capacity %d, step %d: hit is %v with size %d", capacity, step, hit, gotSize)
			}
			if hit {
				recent = slices.Delete(recent, at, at+1)
			} else if sizes[name] = size; store.Insert(name, size).Evicted {
				recent = recent[1:]
			}
			if recent = append(recent, name); hit && step%7 == 0 {
				store.Remove(slot)
				recent = recent[:len(recent)-1]
			}
		}
		if got := slices.Sorted(store.Names()); !slices.Equal(got, slices.Sorted(slices.Values(recent))) || store.Len() != len(recent) {
			t.Errorf("capacity %d: the store holds %v, want %v", capacity, got, recent)
		}
	}
}
