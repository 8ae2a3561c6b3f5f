package tabulate

import (
	"cmp"
	"fmt"
	"maps"
	"math/bits"
	"slices"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

// ceilings is nil where they are turned off, or nothing was measured.
func (m Measurement) ceilings() *results.Ceilings {
	demand, requests, limit := &m.Totals.Demand, m.Totals.Requests, m.Plan.Metrics.CeilingNames
	switch {
	case limit == 0 || requests == 0:
		return nil
	case demand.TooMany:
		return &results.Ceilings{LeftOut: fmt.Sprintf("more than %d different names were asked for; raise metrics.ceiling_names to count them all", limit)}
	case requests > metrics.MostAsked:
		return &results.Ceilings{LeftOut: fmt.Sprintf("more than %d requests were measured", metrics.MostAsked)}
	}
	share := func(hits int64) *float64 {
		value := ratio(hits, requests)
		return &value
	}
	var repeats int64
	for _, asked := range demand.All() {
		if repeats += asked.Measured(); !asked.InWarmup() {
			repeats--
		}
	}
	ceilings := &results.Ceilings{Endless: share(repeats)}
	switch packets, bytes := m.room(); {
	case packets.total > 0 && bytes.total > 0:
		ceilings.LeftOut = "some stores count packets and others bytes, so their capacities have no sum"
	case bytes.total > 0:
		ceilings.Static = share(staticHits(demand, bytes, func(name caching.Name) uint64 { return uint64(m.Plan.Payload(name)) }))
	default:
		ceilings.Static = share(staticHits(demand, packets, func(caching.Name) uint64 { return 1 }))
	}
	return ceilings
}

// room is the capacity of some stores, in one unit.
type room struct{ total, largest uint64 }

// room covers all routers, on routes or not, so that it is the same under every strategy.
func (m Measurement) room() (packets, bytes room) {
	const endless = 1 << 62
	for router := range int32(len(m.Plan.Network.Graph.Routers)) {
		sum, capacity := &packets, uint64(m.Plan.Capacity(router))
		if m.Plan.CountsBytes(router) {
			sum = &bytes
		}
		sum.total, sum.largest = min(sum.total+capacity, endless), max(sum.largest, capacity)
	}
	return packets, bytes
}

// staticHits fills the room with the contents that have the most requests for their size. Of the first that
// does not fit it takes a part, so that no choice of whole contents can do better.
func staticHits(demand *metrics.Demand, room room, sizeOf func(caching.Name) uint64) (hits int64) {
	type kind struct{ requests, size uint64 }
	contents := map[kind]uint64{}
	for name, asked := range demand.All() {
		if size := max(1, sizeOf(name)); size <= room.largest {
			contents[kind{uint64(asked.Measured()), size}]++
		}
	}
	left := room.total
	for _, k := range slices.SortedFunc(maps.Keys(contents), func(a, b kind) int { return cmp.Compare(b.requests*a.size, a.requests*b.size) }) {
		taken := min(left, contents[k]*k.size)
		high, low := bits.Mul64(taken, k.requests)
		served, _ := bits.Div64(high, low, k.size)
		hits, left = hits+int64(served), left-taken
	}
	return hits
}
