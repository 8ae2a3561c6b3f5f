package flat

import (
	"maps"
	"math/rand/v2"
	"testing"
)

func TestTableBehavesLikeAMap(t *testing.T) {
	for _, keys := range []uint64{3, 40, 2000} {
		random := rand.New(rand.NewPCG(1, keys))
		var table Table[uint64, int]
		want := map[uint64]int{}
		for step := range 20000 {
			key := random.Uint64N(keys)
			_, present := want[key]
			if found := table.Find(key) >= 0; found != present {
				t.Fatalf("step %d: key %d found = %v, want %v", step, key, found, present)
			}
			if random.IntN(2) == 0 {
				table.Delete(key)
				delete(want, key)
				continue
			}
			value, added := table.Put(key)
			if added == present || *value != want[key] {
				t.Fatalf("step %d: Put(%d) = %d, %v", step, key, *value, added)
			}
			*value, want[key] = step, step
		}
		got := map[uint64]int{}
		for key, value := range table.All() {
			got[key] = *value
		}
		if !maps.Equal(got, want) || table.Len() != len(want) {
			t.Errorf("table holds %v, want %v", got, want)
		}
	}
}

func TestKeysThatAllWantOneGroup(t *testing.T) {
	var table Table[uint64, int]
	var keys []uint64
	for key := uint64(0); len(keys) < 400; key++ {
		if group, _ := hash(key, 128); group == 127 {
			keys = append(keys, key)
			*table.Add(key) = len(keys)
		}
	}
	for i, key := range keys {
		if position := table.Find(key); position < 0 || *table.At(position) != i+1 {
			t.Fatalf("key %d of %d is lost", i, len(keys))
		}
		if table.Delete(key); table.Find(key) >= 0 {
			t.Fatalf("key %d outlives its deletion", i)
		}
	}
}
