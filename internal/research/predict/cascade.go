package predict

import (
	"cmp"
	"math"
	"slices"

	"github.com/ndnemu/ndnemu/internal/model/partition"
)

// cascade is Che's approximation for LRU stores that keep everything.
//
// The misses of one store are no independent requests at the next: it misses a content again only after
// its keeping time. So a miss can hit above only through other streams' requests, or through those of its
// own stream from before that gap. Without this, stores behind others would be overrated many times.
type cascade struct {
	*network
	order    []*stop   // each before its next
	atRouter [][]*stop // in that order
	inputs   [][]*stream
	outputs  []*stream // by stop, as are inputs
}

// stream is the requests on one link, by item.
type stream struct {
	rates []float64
	gaps  []float64 // the least time between two for one content
}

func newStream(items int) *stream { return &stream{make([]float64, items), make([]float64, items)} }

func newCascade(n *network) *cascade {
	c := &cascade{network: n, order: slices.Clone(n.stops), atRouter: make([][]*stop, len(n.routers)), inputs: make([][]*stream, len(n.stops))}
	slices.SortStableFunc(c.order, func(a, b *stop) int { return cmp.Compare(b.distance, a.distance) })
	for _, at := range c.order {
		c.atRouter[at.router] = append(c.atRouter[at.router], at)
	}
	for _, at := range n.stops {
		if c.outputs = append(c.outputs, newStream(len(at.items))); at.next != nil {
			c.inputs[at.next.index] = append(c.inputs[at.next.index], c.outputs[at.index])
		}
	}
	for _, f := range n.flows {
		clients := newStream(len(f.chances))
		for i, chance := range f.chances {
			clients.rates[i] = f.rate * chance
		}
		c.inputs[f.first.index] = append(c.inputs[f.first.index], clients)
	}
	return c
}

type store struct {
	layout partition.Layout
	times  []float64 // the keeping time of each area
}

// solve repeats its pass until nothing changes, since prefixes that flow in opposite directions each
// depend on the room that the others take.
func (c *cascade) solve(v variant) (s solution) {
	const mostPasses, precision = 100, 1e-9
	stores := make([]store, len(c.routers))
	for router := range stores {
		layout := c.layout(router, v)
		stores[router] = store{layout, make([]float64, len(layout.Capacities()))}
	}
	for range mostPasses {
		before := s.other.hops + s.reserved.hops
		s = c.newSolution(func(*item) float64 { return 1 })
		for _, at := range c.order {
			if stops := c.atRouter[at.router]; at == stops[len(stops)-1] {
				c.findTimes(&s, &stores[at.router], stops, v)
			}
			c.serve(&s, at, &stores[at.router])
		}
		if math.Abs(s.other.hops+s.reserved.hops-before) <= precision*before {
			break
		}
	}
	return s
}

func (c *cascade) arriving(at *stop, item int) (rate float64) {
	for _, input := range c.inputs[at.index] {
		rate += input.rates[item]
	}
	return rate
}

// findTimes solves a store once the rates of all its stops are known.
func (c *cascade) findTimes(s *solution, own *store, stops []*stop, v variant) {
	demands := make([][]demand, len(own.times))
	for _, at := range stops {
		for i := range at.items {
			it := &at.items[i]
			area := own.layout.Area(it.name)
			demands[area] = append(demands[area], demand{it.count * float64(it.chunks), c.arriving(at, i), float64(it.chunks), at.trip.seconds})
		}
	}
	for area, capacity := range own.layout.Capacities() {
		own.times[area] = v.keepingTime(capacity, demands[area])
		s.areas = append(s.areas, newAreaLoad(stops[0].router, capacity, own.times[area], demands[area]))
	}
}

func (c *cascade) serve(s *solution, at *stop, own *store) {
	output, counts := c.outputs[at.index], &s.routers[at.router]
	for i := range at.items {
		it := &at.items[i]
		rate, time := c.arriving(at, i), own.times[own.layout.Area(it.name)]
		output.rates[i], output.gaps[i] = 0, 0
		if rate > 0 && !math.IsInf(time, 1) {
			for _, input := range c.inputs[at.index] {
				output.rates[i] += input.rates[i] * math.Exp(input.rates[i]*min(input.gaps[i], time)-rate*time)
				s.marginalHits += it.count * float64(it.chunks) * marginalHits(input.rates[i], input.gaps[i], rate, time)
				// Merged streams keep their gaps only for the pairs of requests that come from the same one.
				share := input.rates[i] / rate
				output.gaps[i] += share * share * input.gaps[i]
			}
			output.gaps[i] = max(output.gaps[i], time)
		}
		chunks := it.count * float64(it.chunks)
		hits := (rate - output.rates[i]) * chunks
		counts.lookups, counts.hits = counts.lookups+rate*chunks, counts.hits+hits
		s.hit(it, hits, at)
	}
}

// marginalHits are those that a stream of misses owes to its own earlier requests, in a store that keeps
// Data little longer than the store before. They hang on a small difference of two approximate times.
func marginalHits(own, gap, all, time float64) float64 {
	const littleLonger = 3
	if time <= gap || time > littleLonger*gap {
		return 0
	}
	return own * math.Exp((own-all)*time) * -math.Expm1(own*(gap-time))
}
