package predict

import (
	"cmp"
	"math"
	"slices"

	"github.com/ndnemu/ndnemu/internal/partition"
)

// cascade is Che's approximation for LRU stores that keep everything. It takes the misses of one store
// as independent requests at the next, which they are not: it overrates stores behind others.
type cascade struct {
	*network
	order    []*stop   // each before its next
	atRouter [][]*stop // in that order
	rates    [][]float64
}

func newCascade(n *network) *cascade {
	c := &cascade{network: n, order: slices.Clone(n.stops), atRouter: make([][]*stop, len(n.routers))}
	slices.SortStableFunc(c.order, func(a, b *stop) int { return cmp.Compare(b.distance, a.distance) })
	for _, s := range c.order {
		c.atRouter[s.router] = append(c.atRouter[s.router], s)
	}
	for _, s := range n.stops {
		c.rates = append(c.rates, make([]float64, len(s.items)))
	}
	return c
}

// store is the hit ratios of one router, by area.
type store struct {
	layout partition.Layout
	hits   []func(rate float64) float64
}

// solve repeats its pass until nothing changes, since prefixes that flow in opposite directions each
// depend on the room that the others take.
func (c *cascade) solve(v variant) (s solution) {
	const mostPasses, precision = 200, 1e-10
	stores := make([]store, len(c.routers))
	for router := range stores {
		layout := c.layout(router, v)
		stores[router] = store{layout, slices.Repeat([]func(float64) float64{never}, len(layout.Capacities()))}
	}
	for range mostPasses {
		before := s.other.hops + s.reserved.hops
		if s = c.pass(stores); math.Abs(s.other.hops+s.reserved.hops-before) <= precision*before {
			break
		}
	}
	return s
}

func (c *cascade) pass(stores []store) solution {
	s := solution{routers: make([]routerTally, len(c.routers))}
	for _, rates := range c.rates {
		clear(rates)
	}
	for _, f := range c.flows {
		for i, chance := range f.chances {
			it := &f.first.items[i]
			c.rates[f.first.index][i] += f.rate * chance
			s.of(it).requests += f.rate * chance * it.count * float64(it.chunks)
		}
	}
	for _, at := range c.order {
		own, counts := &stores[at.router], &s.routers[at.router]
		if stops := c.atRouter[at.router]; at == stops[len(stops)-1] {
			c.size(own, stops)
		}
		for i, rate := range c.rates[at.index] {
			it := &at.items[i]
			hit, requests, total := own.hits[own.layout.Area(it.name)](rate), rate*it.count*float64(it.chunks), s.of(it)
			counts.lookups, counts.hits = counts.lookups+requests, counts.hits+hit*requests
			total.hops, total.hits = total.hops+requests, total.hits+hit*requests
			if at.next == nil {
				total.hops += (1 - hit) * requests
			} else {
				c.rates[at.next.index][i] += (1 - hit) * rate
			}
		}
	}
	return s
}

// size solves a store once the rates of all its stops are known.
func (c *cascade) size(own *store, stops []*stop) {
	demands := make([][]demand, len(own.hits))
	for _, at := range stops {
		for i, rate := range c.rates[at.index] {
			it := &at.items[i]
			area := own.layout.Area(it.name)
			demands[area] = append(demands[area], demand{it.count * float64(it.chunks), rate})
		}
	}
	for area, capacity := range own.layout.Capacities() {
		own.hits[area] = chesLaw(capacity, demands[area])
	}
}
