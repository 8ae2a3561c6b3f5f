package caching_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/ndnemu/ndnemu/caching"
)

// model is an eviction written the slow and obvious way. order runs from the top to the next victim.
type model struct {
	capacity  int
	order     []uint64
	protected []uint64
	counts    map[uint64]int
	since     map[uint64]int
	clock     int
}

type rules struct {
	lookup func(m *model, content uint64, hit bool)
	insert func(m *model, content uint64)
}

func without(list []uint64, content uint64) []uint64 {
	return slices.DeleteFunc(list, func(other uint64) bool { return other == content })
}

func toTop(m *model, content uint64, hit bool) {
	if hit {
		m.order = slices.Insert(without(m.order, content), 0, content)
	}
}

func enterAt(percent int) func(*model, uint64) {
	return func(m *model, content uint64) {
		m.order = m.order[:min(len(m.order), m.capacity-1)]
		m.order = slices.Insert(m.order, min(percent*(len(m.order)+1)/100, len(m.order)), content)
	}
}

func (m *model) count(content uint64) {
	if m.clock++; m.counts[content] == 0 {
		m.since[content] = m.clock
	}
	m.counts[content]++
}

func (m *model) addAndDropLeast(content uint64) {
	m.count(content)
	m.order = append(m.order, content)
	slices.SortFunc(m.order, func(a, b uint64) int { return (m.counts[b]-m.counts[a])<<20 + m.since[b] - m.since[a] })
	m.order = m.order[:min(len(m.order), m.capacity)]
}

var models = map[string]rules{
	"lru":                        {toTop, enterAt(0)},
	"fifo":                       {func(*model, uint64, bool) {}, enterAt(0)},
	"midpoint-lru":               {toTop, enterAt(90)},
	"midpoint-lru position=0":    {toTop, enterAt(0)},
	"midpoint-lru position=0.35": {toTop, enterAt(35)},
	"midpoint-lru position=1":    {toTop, enterAt(100)},
	"mru": {toTop, func(m *model, content uint64) {
		if len(m.order) == m.capacity {
			m.order = m.order[1:]
		}
		toTop(m, content, true)
	}},
	"climb": {func(m *model, content uint64, _ bool) {
		if at := slices.Index(m.order, content); at > 0 {
			m.order[at-1], m.order[at] = content, m.order[at-1]
		}
	}, enterAt(100)},
	"lfu": {func(m *model, content uint64, hit bool) {
		if hit {
			m.count(content)
		}
	}, func(m *model, content uint64) {
		delete(m.counts, content)
		m.addAndDropLeast(content)
	}},
	"perfect-lfu": {func(m *model, content uint64, _ bool) { m.count(content) }, (*model).addAndDropLeast},
	"slru": {func(m *model, content uint64, hit bool) {
		if !hit {
			return
		}
		m.order, m.protected = without(m.order, content), slices.Insert(without(m.protected, content), 0, content)
		if last := len(m.protected) - 1; last == m.capacity-max(1, m.capacity/2) {
			m.order, m.protected = slices.Insert(m.order, 0, m.protected[last]), m.protected[:last]
		}
	}, func(m *model, content uint64) {
		if len(m.order) >= max(1, m.capacity/2) {
			m.order = m.order[:len(m.order)-1]
		}
		m.order = slices.Insert(m.order, 0, content)
	}},
}

func TestEvictionsMatchNaiveModels(t *testing.T) {
	for spelling, rule := range models {
		t.Run(spelling, func(outer *testing.T) {
			rapid.Check(outer, func(t *rapid.T) {
				capacity := rapid.IntRange(1, 24).Draw(t, "capacity")
				store := caching.NewStore(capacity, build(outer, caching.FindEviction, spelling, newRouter(0, capacity, &facts{})))
				m := &model{capacity: capacity, counts: map[uint64]int{}, since: map[uint64]int{}}
				for range 300 {
					content := rapid.Uint64Range(1, uint64(3*capacity)).Draw(t, "content")
					name := caching.ContentName(0, content)
					slot, _, hit := store.Lookup(name)
					rule.lookup(m, content, hit)
					switch unusual := rapid.IntRange(0, 9).Draw(t, "unusual") == 5; {
					case hit && unusual:
						store.Remove(slot)
						m.order, m.protected = without(m.order, content), without(m.protected, content)
					case !hit && !unusual:
						store.Insert(name, 1)
						rule.insert(m, content)
					}
					if got, want := held(&store), slices.Sorted(slices.Values(slices.Concat(m.order, m.protected))); !slices.Equal(got, want) {
						t.Fatalf("after %d the store holds %v, the model %v", content, got, want)
					}
				}
			})
		})
	}
}

func TestRandomEvictsUniformly(t *testing.T) {
	const capacity, trials = 5, 20_000
	store := caching.NewStore(capacity, build(t, caching.FindEviction, "random", newRouter(0, capacity, &facts{})))
	var byAge []caching.Name
	victims := make([]float64, capacity)
	for content := range uint64(capacity + trials) {
		name := caching.ContentName(0, content+1)
		if done := store.Insert(name, 1); done.Evicted {
			age := slices.Index(byAge, done.Victim)
			victims[age] += 1.0 / trials
			byAge = slices.Delete(byAge, age, age+1)
		}
		byAge = append(byAge, name)
	}
	expectShares(t, victims, 0.2, 0.2, 0.2, 0.2, 0.2)
}

func TestSLRUHalvesAPartition(t *testing.T) {
	eviction := build(t, caching.FindEviction, "slru", newRouter(0, 100, &facts{}))
	for slot := range caching.Slot(4) {
		eviction.Inserted(slot, caching.Name(slot))
		eviction.Hit(slot)
	}
	// Slots 0 and 1 fall back to probation, so a scan replaces those two in turn.
	for _, want := range []caching.Slot{0, 1, 0, 1} {
		victim := eviction.Admit(9, true)
		if victim != want {
			t.Fatalf("victim %d, want %d", victim, want)
		}
		eviction.Removed(victim)
		eviction.Inserted(victim, 9)
	}
}

func TestPerfectLFUForgetsPrivateNames(t *testing.T) {
	p := newPath(t, "lce", "perfect-lfu", 2)
	p.request(1)
	p.request(1)
	serial := uint64(0)
	allocations := testing.AllocsPerRun(1, func() {
		for range 10_000 {
			serial++
			p.fetch(caching.PrivateName(0, serial))
		}
	})
	if allocations > 0 || p.copies(1) != "#" {
		t.Errorf("private names caused %v allocations, and left %q of a content that was hit", allocations, p.copies(1))
	}
}
