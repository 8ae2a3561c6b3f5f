package caching_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ndnemu/ndnemu/caching"
)

// facts stands in for the topology and the PIT.
type facts struct {
	routers, diameter, faces int
	betweenness              []float64
}

func (f *facts) Routers() int       { return f.routers }
func (f *facts) Diameter() int      { return f.diameter }
func (f *facts) Now() time.Duration { return 0 }
func (f *facts) PendingFaces() int  { return f.faces }

func (f *facts) Betweenness(router int) float64 {
	if f.betweenness == nil {
		return 0
	}
	return f.betweenness[router]
}

func newRouter(index, capacity int, f *facts) *caching.Router {
	return &caching.Router{Index: index, Capacity: capacity, Rand: rand.New(rand.NewPCG(1, uint64(index))), Network: f, State: f}
}

// build makes a policy from a spelling such as "prob p=0.2".
func build[P any](t testing.TB, find func(string) (caching.Policy[P], bool), spelling string, router *caching.Router) P {
	t.Helper()
	words := strings.Fields(spelling)
	policy, found := find(words[0])
	if !found {
		t.Fatalf("no policy %q", words[0])
	}
	values := map[string]string{}
	for _, word := range words[1:] {
		key, value, _ := strings.Cut(word, "=")
		values[key] = value
	}
	args, err := policy.Bind(values, 0)
	if err != nil {
		t.Fatal(err)
	}
	return policy.New(router, args)
}

type cache struct {
	store      caching.Store
	placement  caching.Placement
	onInterest caching.InterestWatcher
	searcher   caching.Searcher
	onHit      caching.HitWatcher
	onStore    caching.StoreWatcher
}

// path is a line of routers with no PIT and no time: a client, router 0, router 1, ..., a producer.
type path struct {
	caches   []*cache // nil for a router without one
	interest caching.Packet
	saved    []caching.Packet
}

func newPath(t testing.TB, placement, eviction string, capacities ...int) *path {
	t.Helper()
	return newPathWith(t, &facts{routers: len(capacities), diameter: len(capacities) - 1, faces: 1}, placement, eviction, capacities...)
}

func newPathWith(t testing.TB, f *facts, placement, eviction string, capacities ...int) *path {
	t.Helper()
	p := &path{caches: make([]*cache, len(capacities)), saved: make([]caching.Packet, len(capacities))}
	for i, capacity := range capacities {
		if capacity == 0 {
			continue
		}
		router := newRouter(i, capacity, f)
		c := &cache{placement: build(t, caching.FindPlacement, placement, router)}
		order, own := c.placement.(caching.Eviction)
		if !own {
			order = build(t, caching.FindEviction, eviction, router)
		}
		c.store = caching.NewStore(capacity, order)
		c.onInterest, _ = c.placement.(caching.InterestWatcher)
		c.searcher, _ = c.placement.(caching.Searcher)
		c.onHit, _ = c.placement.(caching.HitWatcher)
		c.onStore, _ = c.placement.(caching.StoreWatcher)
		p.caches[i] = c
	}
	return p
}

// request fetches a content, and gives the router that served it, or len(p.caches) for the producer.
func (p *path) request(content uint64) int { return p.fetch(caching.ContentName(0, content)) }

func (p *path) fetch(name caching.Name) int {
	p.interest = caching.Packet{Name: name}
	return p.forward(&p.interest, 0, 0)
}

// forward takes an Interest up from router `from`, and its Data back down to router `to`.
func (p *path) forward(packet *caching.Packet, from, to int) int {
	for at := from; at < len(p.caches); at++ {
		packet.Hops++
		packet.Depth = packet.Hops
		c := p.caches[at]
		if c == nil {
			continue
		}
		if c.onInterest != nil {
			c.onInterest.OnInterest(packet)
		}
		if c.searcher == nil || c.searcher.Search(packet) {
			if slot, _, hit := c.store.Lookup(packet.Name); hit {
				p.serve(packet, slot, at, to)
				return at
			}
		}
		packet.Below++
	}
	packet.Hops = 0
	p.deliver(packet, len(p.caches), to)
	return len(p.caches)
}

func (p *path) serve(packet *caching.Packet, slot caching.Slot, at, to int) {
	c, action := p.caches[at], caching.Serve
	p.saved[at] = *packet
	packet.Hops, packet.FromCache = 0, true
	if c.onHit != nil {
		action = c.onHit.OnHit(slot, packet)
	}
	if action == caching.ServeAndDrop {
		c.store.Remove(slot)
	}
	p.deliver(packet, at, to)
	if action == caching.ServeAndRefresh {
		p.saved[at].Below++
		p.forward(&p.saved[at], at+1, at)
	}
}

func (p *path) deliver(data *caching.Packet, server, to int) {
	for at := server - 1; at >= to; at-- {
		data.Hops++
		c := p.caches[at]
		if c == nil {
			continue
		}
		data.Rank++
		data.Depth = int32(at + 1)
		if !c.placement.Keep(data) {
			continue
		}
		if done := c.store.Insert(data.Name, 1); done.Stored && c.onStore != nil {
			c.onStore.OnStore(done.Slot, data)
		}
	}
}

// copies draws where a content is held, from the client's side: "#" a copy, "." none, "_" no cache.
func (p *path) copies(content uint64) string {
	var picture strings.Builder
	for _, c := range p.caches {
		switch {
		case c == nil:
			picture.WriteByte('_')
		case c.store.Contains(caching.ContentName(0, content)):
			picture.WriteByte('#')
		default:
			picture.WriteByte('.')
		}
	}
	return picture.String()
}

func held(store *caching.Store) []uint64 {
	var contents []uint64
	for name := range store.Names() {
		contents = append(contents, name.Content())
	}
	slices.Sort(contents)
	return contents
}

func repeat(capacity, routers int) []int { return slices.Repeat([]int{capacity}, routers) }

// skewed draws requests with a heavy head and a long tail.
func skewed(n int, contents uint64) []uint64 {
	zipf := rand.NewZipf(rand.New(rand.NewPCG(7, 7)), 1.001, 5, contents-1)
	requests := make([]uint64, n)
	for i := range requests {
		requests[i] = 1 + zipf.Uint64()
	}
	return requests
}
