package caching_test

import (
	"fmt"
	"runtime"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/ndnemu/ndnemu/caching"
)

type pair struct{ placement, eviction string }

// placements leaves out those with UsesHost, which need a network and are tested in one.
func placements() []caching.Info {
	return slices.DeleteFunc(caching.Placements(), func(info caching.Info) bool { return info.UsesHost })
}

// eachPolicy is every placement over LRU, and every eviction under LCE.
func eachPolicy() []pair {
	var pairs []pair
	for _, info := range placements() {
		pairs = append(pairs, pair{info.Name, "lru"})
	}
	for _, info := range caching.Evictions() {
		if info.Name != "lru" {
			pairs = append(pairs, pair{"lce", info.Name})
		}
	}
	return pairs
}

func (p pair) String() string { return p.placement + "+" + p.eviction }

func TestEveryPairServesFromTheFirstCopyAndRepeatsItself(t *testing.T) {
	requests := skewed(1500, 60)
	for _, placement := range placements() {
		for _, eviction := range caching.Evictions() {
			t.Run(pair{placement.Name, eviction.Name}.String(), func(t *testing.T) {
				capacities := []int{3, 0, 1, 8, 2}
				first, second := newPath(t, placement.Name, eviction.Name, capacities...), newPath(t, placement.Name, eviction.Name, capacities...)
				for i, content := range requests {
					before := first.copies(content) + "#"
					server := first.request(content)
					if again := second.request(content); again != server {
						t.Fatalf("request %d was served by %d, and by %d with the same seed", i, server, again)
					}
					if before[server] != '#' {
						t.Fatalf("request %d was served by %d with copies at %s", i, server, before)
					}
					for at, c := range first.caches {
						if c != nil && c.store.Len() > capacities[at] {
							t.Fatalf("router %d holds %d of %d", at, c.store.Len(), capacities[at])
						}
					}
				}
			})
		}
	}
}

func TestNoPolicyAllocatesInSteadyState(t *testing.T) {
	requests := skewed(5000, 100)
	for _, policies := range eachPolicy() {
		p := newPath(t, policies.placement, policies.eviction, 0, 10, 10, 10)
		replay := func() {
			for _, content := range requests {
				p.request(content)
			}
		}
		replay()
		if allocations := testing.AllocsPerRun(5, replay); allocations > 0 {
			t.Errorf("%v allocates %v times in %d requests", policies, allocations, len(requests))
		}
	}
}

func TestMemoryFollowsUseNotCapacity(t *testing.T) {
	for _, policies := range eachPolicy() {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		p := newPath(t, policies.placement, policies.eviction, 1<<30, 1<<30)
		for content := range uint64(200) {
			p.request(1 + content%50)
		}
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; used > 1<<20 {
			t.Errorf("%v took %d bytes for 50 names", policies, used)
		}
	}
}

// An eviction may be one of several in a store: it then sees scattered slots, and is full at any size.
func TestEveryEvictionManagesAnySubsetOfSlots(t *testing.T) {
	const capacity = 16
	for _, info := range caching.Evictions() {
		t.Run(info.Name, func(outer *testing.T) {
			rapid.Check(outer, func(t *rapid.T) {
				eviction := build(outer, caching.FindEviction, info.Name, newRouter(0, capacity, &facts{}))
				var used []caching.Slot
				remove := func(slot caching.Slot) {
					at := slices.Index(used, slot)
					if at < 0 {
						t.Fatalf("victim %d is not among %v", slot, used)
					}
					used = slices.Delete(used, at, at+1)
					eviction.Removed(slot)
				}
				for step := range uint64(200) {
					slot := caching.Slot(rapid.IntRange(0, capacity-1).Draw(t, "slot"))
					flag := rapid.Bool().Draw(t, "flag")
					name := caching.ContentName(0, step+1)
					switch mine := slices.Contains(used, slot); {
					case mine && flag:
						remove(slot)
					case mine:
						eviction.Hit(slot)
					default:
						full := flag && len(used) > 0
						victim := eviction.Admit(name, full)
						if victim == caching.Refuse {
							continue
						}
						if victim != caching.Vacant || full {
							remove(victim)
						}
						eviction.Inserted(slot, name)
						used = append(used, slot)
					}
				}
			})
		})
	}
}

func TestEveryPolicyDescribesItself(t *testing.T) {
	for _, info := range slices.Concat(caching.Placements(), caching.Evictions()) {
		if info.Summary == "" {
			t.Errorf("%s has no summary", info.Name)
		}
		for _, param := range info.Params {
			if param.Doc == "" {
				t.Errorf("%s does not explain %s", info.Name, param.Name)
			}
		}
	}
}

func TestEveryPlacementRunsAtTheEndsOfItsRanges(t *testing.T) {
	for _, info := range placements() {
		for _, param := range info.Params {
			for _, value := range append([]string{fmt.Sprint(param.Min), fmt.Sprint(param.Max), "2147483647", "1e300"}, param.Choices...) {
				if _, err := param.Check(value); err != nil {
					continue
				}
				p := newPath(t, fmt.Sprintf("%s %s=%s", info.Name, param.Name, value), "lru", 1, 2)
				for _, content := range skewed(200, 10) {
					if before := p.copies(content) + "#"; before[p.request(content)] != '#' {
						t.Fatalf("%s with %s=%s served what it did not hold", info.Name, param.Name, value)
					}
				}
			}
		}
	}
}

// BenchmarkPolicies gives the cost of a look-up and a decision at one router.
func BenchmarkPolicies(b *testing.B) {
	requests := skewed(1<<16, 10_000)
	for _, policies := range eachPolicy() {
		b.Run(policies.String(), func(b *testing.B) {
			p := newPath(b, policies.placement, policies.eviction, repeat(100, 10)...)
			visits := 0
			for i := 0; b.Loop(); i++ {
				visits += min(p.request(requests[i%len(requests)])+1, len(p.caches))
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(visits), "ns/router")
		})
	}
}
