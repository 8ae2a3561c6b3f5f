package caching_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/caching"
)

// overhead is on every packet of these tests, and must take no room.
const overhead = 50

func newStore(t *testing.T, eviction string, router *caching.Router) caching.Store {
	t.Helper()
	policy := build(t, caching.FindEviction, eviction, router)
	if router.Bytes == 0 {
		return caching.NewStore(router.Capacity, policy)
	}
	return caching.NewByteStore(router.Bytes, overhead, router.Capacity, policy)
}

func byteRouter(bytes int) *caching.Router {
	router := newRouter(0, bytes, &facts{})
	router.Bytes = int64(bytes)
	return router
}

func TestAByteStoreEvictsUntilTheNewcomerFits(t *testing.T) {
	store := newStore(t, "lru", byteRouter(100))
	for content, payload := range []uint32{30, 30, 30, 10} {
		if done := store.Insert(caching.Name(content), payload+overhead); !done.Stored || done.Evicted {
			t.Fatalf("content %d, which fits, gave %+v", content, done)
		}
	}
	if done := store.Insert(7, 101+overhead); done != (caching.Insertion{}) || store.Len() != 4 {
		t.Errorf("a content larger than the store gave %+v, and left %d", done, store.Len())
	}
	done := store.Insert(8, 61+overhead)
	if used, _ := store.Bytes(); !done.Stored || done.Victim != 0 || !slices.Equal(store.MoreVictims(), []caching.Name{1, 2}) || used != 71 {
		t.Errorf("%+v, then the victims %v, with %d bytes in use", done, store.MoreVictims(), used)
	}
}

// Data comes late, out of order or never, and a placement takes some out again.
func TestEveryEvictionKeepsItsAccountsInAnyOrderOfEvents(t *testing.T) {
	for _, eviction := range evictionsAtTheirLimits() {
		for _, router := range []*caching.Router{newRouter(0, 1, &facts{}), newRouter(0, 2, &facts{}), newRouter(0, 7, &facts{}), byteRouter(1), byteRouter(45), byteRouter(200)} {
			store, random := newStore(t, eviction, router), rand.New(rand.NewPCG(1, 2))
			stored, pending := map[caching.Name]int64{}, []caching.Name{}
			for range 1500 {
				name := caching.Name(random.IntN(1 + random.IntN(40)))
				if slot, _, hit := store.Lookup(name); !hit {
					pending = append(pending, name)
				} else if random.IntN(8) == 0 {
					store.Remove(slot)
					delete(stored, name)
				}
				if len(pending) < 4 {
					continue
				}
				at := random.IntN(len(pending))
				if name, pending = pending[at], slices.Delete(pending, at, at+1); random.IntN(5) == 0 {
					continue
				}
				payload := uint32(name * 7 % 50)
				done := store.Insert(name, payload+overhead)
				if done.Evicted {
					for _, victim := range append([]caching.Name{done.Victim}, store.MoreVictims()...) {
						delete(stored, victim)
					}
				}
				if done.Stored {
					stored[name] = max(1, int64(payload))
				}
				var want int64
				for _, bytes := range stored {
					want += bytes
				}
				used, capacity := store.Bytes()
				if !slices.Equal(slices.Sorted(store.Names()), slices.Sorted(maps.Keys(stored))) || capacity > 0 && (used != want || used > capacity) {
					t.Fatalf("%s holds %v in %d of %d bytes, want %v", eviction, held(&store), used, capacity, stored)
				}
			}
		}
	}
}

// evictionsAtTheirLimits spells each eviction with its defaults, and with each number at the ends of its range.
func evictionsAtTheirLimits() (spellings []string) {
	for _, info := range caching.Evictions() {
		spellings = append(spellings, info.Name)
		for _, param := range info.Params {
			if param.Choices == nil {
				spellings = append(spellings, fmt.Sprintf("%s %s=%v", info.Name, param.Name, param.Min), fmt.Sprintf("%s %s=%v", info.Name, param.Name, param.Max))
			}
		}
	}
	return spellings
}

func TestAStoreOfOnePacketKeepsTheLastNewcomer(t *testing.T) {
	for eviction := range strings.FieldsSeq("clock sieve arc 2q s3-fifo lirs w-tinylfu gdsf") {
		store := newStore(t, eviction, newRouter(0, 1, &facts{}))
		for _, content := range skewed(300, 5) {
			name := caching.ContentName(0, content)
			store.Lookup(name)
			if store.Insert(name, 1); !store.Contains(name) {
				t.Fatalf("%s did not keep %d", eviction, content)
			}
		}
	}
}

func TestEqualSizesInBytesMissAsPacketsDo(t *testing.T) {
	const packets, payload = 200, 8 // so that every share is a whole number of packets
	var trace sizedTrace
	for _, content := range skewed(10_000, 2000) {
		trace.names, trace.sizes = append(trace.names, caching.ContentName(0, content)), append(trace.sizes, payload)
	}
	for _, info := range caching.Evictions() {
		want, _ := trace.replay(t, info.Name, packets, 0)
		if got, _ := trace.replay(t, info.Name, 10*packets, packets*payload); got != want {
			t.Errorf("%s misses %d times in bytes, and %d in packets", info.Name, got, want)
		}
	}
}

// Here 1% of the store is less than a packet, and the store is no whole number of packets. The spare bytes
// give the other shares a little more room, so the misses are close and not equal.
func TestASmallStoreOfBytesStillTriesNewcomersOut(t *testing.T) {
	const payload, spare = 1000, 800
	var trace sizedTrace
	for _, content := range skewed(10_000, 2000) {
		trace.names, trace.sizes = append(trace.names, caching.ContentName(0, content)), append(trace.sizes, payload)
	}
	for _, eviction := range []string{"lirs", "w-tinylfu"} {
		for _, packets := range []int{6, 20, 48} {
			want, _ := trace.replay(t, eviction, packets, 0)
			if got, _ := trace.replay(t, eviction, 10*packets, int64(packets*payload+spare)); max(got-want, want-got) > want/200 {
				t.Errorf("with room for %d packets, %s misses %d times in bytes, and %d in packets", packets, eviction, got, want)
			}
		}
	}
}

// roundRobin was written for stores of packets, and so takes every slot of a full store to be in use.
type roundRobin struct{ hand, step, slots caching.Slot }

func (r *roundRobin) Admit(_ caching.Name, full bool) caching.Slot {
	if !full {
		return caching.Vacant
	}
	r.hand = (r.hand + r.step) % r.slots
	return r.hand
}
func (*roundRobin) Inserted(caching.Slot, caching.Name) {}
func (*roundRobin) Hit(caching.Slot)                    {}
func (*roundRobin) Removed(caching.Slot)                {}

func TestAPolicyForPacketsWorksInBytesOrIsToldWhyNot(t *testing.T) {
	store := caching.NewByteStore(100, 0, 100, &roundRobin{step: 1, slots: 100})
	for name := range caching.Name(200) {
		if !store.Insert(name, uint32(1+name*7%60)).Stored {
			t.Fatalf("%d was not stored", name)
		}
	}
	defer func() {
		if reason := fmt.Sprint(recover()); !strings.Contains(reason, "counted in bytes") {
			t.Errorf("a policy that always chooses slot 0 gave %s", reason)
		}
	}()
	store = caching.NewByteStore(100, 0, 100, &roundRobin{slots: 100})
	for name, payload := range []uint32{50, 50, 100} {
		store.Insert(caching.Name(name), payload)
	}
}
