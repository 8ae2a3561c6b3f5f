package caching_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ndnemu/ndnemu/caching"
)

// searches notes the routers at which a Searcher says yes.
type searches struct {
	caching.Searcher
	router int
	log    *[]byte
}

func (s searches) Search(interest *caching.Packet) bool {
	search := s.Searcher.Search(interest)
	if search {
		*s.log = append(*s.log, byte('1'+s.router))
	}
	return search
}

// download fetches file 1 chunk after chunk. It gives the routers, from 1, that searched for each chunk.
func (p *path) download(chunks int) string {
	var log []byte
	for i, c := range p.caches {
		if c == nil {
			continue
		}
		if searcher, skips := c.placement.(caching.Searcher); skips {
			c.searcher = searches{searcher, i, &log}
		}
	}
	guide, download := p.caches[len(p.caches)-1].placement.(caching.Guide), caching.Download{Chunks: chunks}
	for chunk := range chunks {
		packet := caching.Packet{Name: caching.ChunkName(0, 1, chunk)}
		guide.Ask(&download, &packet)
		p.forward(&packet, 0, 0)
		guide.Learn(&download, &packet)
		log = append(log, ' ')
	}
	return strings.TrimSpace(string(log))
}

func (p *path) put(router int, chunks ...int) {
	for _, chunk := range chunks {
		p.caches[router-1].store.Insert(caching.ChunkName(0, 1, chunk), 1)
	}
}

// spans gives the first and last chunk that each router holds, and makes sure of those between.
func (p *path) spans(t *testing.T) string {
	t.Helper()
	var spans []string
	for _, c := range p.caches {
		if c == nil || c.store.Len() == 0 {
			spans = append(spans, "-")
			continue
		}
		names := slices.Sorted(c.store.Names())
		first, last := names[0].Chunk(), names[len(names)-1].Chunk()
		if last-first+1 != len(names) {
			t.Errorf("chunks %d to %d have gaps", first, last)
		}
		spans = append(spans, fmt.Sprintf("%d-%d", first, last))
	}
	return strings.Join(spans, " ")
}

func TestCCndnSpreadsFilesAsTheThesisDoes(t *testing.T) {
	for _, c := range []struct {
		what, params string
		chunks       int
		capacities   []int
		want         string
	}{
		// Segments of 47 chunks, four at each router, and the last two at the sixth.
		{"the example of section 3.1.1", "segments=22 spread=7", 1024, repeat(2000, 6), "0-187 188-375 376-563 564-751 752-939 940-1023"},
		{"H short of the path", "segments=22 spread=7", 1024, repeat(2000, 8), "0-187 188-375 376-563 564-751 752-939 940-1023 - -"},
		{"H capped at the path", "segments=22 spread=7", 1024, repeat(2000, 2), "0-516 517-1023"},
		{"fewer segments than routers", "segments=3", 10, repeat(20, 5), "0-3 4-7 8-9 - -"},
		{"fewer chunks than segments", "segments=5", 2, repeat(20, 5), "0-0 1-1 - - -"},
		{"routers with no cache", "segments=2", 10, []int{0, 20, 0, 20}, "- 0-4 - 5-9"},
	} {
		for _, placement := range []string{"ccndn ", "ccndns "} {
			p := newPath(t, placement+c.params, "lru", c.capacities...)
			// The second download is served by the stores, and must leave no further copies.
			for range 2 {
				if p.download(c.chunks); p.spans(t) != c.want {
					t.Errorf("%s, %s: routers hold %s, want %s", placement, c.what, p.spans(t), c.want)
				}
			}
		}
	}
}

func TestCCndnSFollowsRulesS1ToS4(t *testing.T) {
	for _, c := range []struct {
		rule, params string
		chunks       int
		held         map[int][]int
		want         string
	}{
		{"S1: the first Interest searches every store", "segments=1", 1, nil, "1234"},
		{"S2: a hit aims the next Interests at its router", "segments=1", 3, map[int][]int{3: {0, 1, 2}}, "123 3 3"},
		{"S3: the producer aims them at the segment's home", "segments=3", 9, nil, "1234 1 1 1234 2 2 1234 3 3"},
		{"S3: a miss there goes on to the producer", "segments=1", 4, map[int][]int{2: {0}, 4: {1, 2, 3}}, "12 2 1 1"},
		{"S4: each segment is looked for anew, as it may lie nearer", "segments=2", 6, map[int][]int{3: {0, 1, 2}, 1: {3, 4, 5}}, "123 3 3 1 1 1"},
	} {
		p := newPath(t, "ccndns "+c.params, "lru", repeat(20, 4)...)
		for router, chunks := range c.held {
			p.put(router, chunks...)
		}
		if got := p.download(c.chunks); got != c.want {
			t.Errorf("%s: searched %q, want %q", c.rule, got, c.want)
		}
	}
}

func TestFileEvictionDropsTheTailOfTheLeastRecentFile(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		const capacity = 12
		store := caching.NewStore(capacity, build(t, caching.FindEviction, "file", newRouter(0, capacity, &facts{})))
		var order []caching.Name // files, least recently used first
		tail := func(file caching.Name) (last caching.Name) {
			for name := range store.Names() {
				if name.File() == file {
					last = max(last, name)
				}
			}
			return last
		}
		for range 150 {
			name := caching.ChunkName(0, rapid.Uint64Range(1, 4).Draw(r, "file"), rapid.IntRange(0, 15).Draw(r, "chunk"))
			others := slices.DeleteFunc(slices.Clone(order), func(file caching.Name) bool { return file == name.File() || tail(file) == 0 })
			want := tail(append(others, name.File())[0])
			if _, _, hit := store.Lookup(name); !hit {
				full := store.Len() == capacity
				done := store.Insert(name, 1)
				if refused := full && len(others) == 0 && name > want; done.Stored == refused || full && done.Stored && done.Victim != want {
					r.Fatalf("inserting %x did %+v, want victim %x", name, done, want)
				}
			}
			order = slices.Concat(others, []caching.Name{name.File()})
		}
	})
}

func TestFileEvictionDrawsFilesAndChunksEvenly(t *testing.T) {
	const draws = 6000
	for params, want := range map[string][]float64{
		"victim=random chunk=droptail": {0, 0, 0.5, 0.5},
		"victim=random chunk=random":   {1.0 / 6, 1.0 / 6, 1.0 / 6, 0.5},
		"victim=lru chunk=random":      {1.0 / 3, 1.0 / 3, 1.0 / 3, 0},
	} {
		eviction := build(t, caching.FindEviction, "file "+params, newRouter(0, 5, &facts{}))
		for slot, file := range []uint64{1, 1, 1, 2, 3} {
			eviction.Inserted(caching.Slot(slot), caching.ChunkName(0, file, slot))
		}
		shares := make([]float64, 5)
		for range draws {
			shares[eviction.Admit(caching.ChunkName(0, 3, 9), true)] += 1.0 / draws
		}
		for slot, share := range append(want, 0) {
			if got := shares[slot]; got < 0.85*share || got > 1.15*share {
				t.Errorf("%s: slot %d is the victim %.3f of the time, want %.3f", params, slot, got, share)
			}
		}
	}
}
