package advice

import (
	"fmt"
	"math"

	"github.com/ndnemu/ndnemu/internal/model/plan"
)

// About how many bytes each thing takes, with the room that its table has to grow into.
const (
	BytesPerActor   = 1500
	BytesPerStored  = 48 // in a store with a hash table, under LRU
	BytesPerPending = 48
	BytesPerRequest = 110 // that is open at its client
	BytesPerPacket  = 72  // on a link or in its queue
)

// Cost is a rough forecast of what a run takes. docs/memory.md says how rough.
type Cost struct {
	// Memory is in bytes, on one node, and without the program's own. It includes Planning.
	Memory int64
	// Planning is the part that a controller holds too: the plan, and the counts that come back.
	Planning int64
	// Seconds are on one core.
	Seconds float64
}

// ProgramBytes is about what the program takes before its first run, and for a report.
const ProgramBytes = 40 << 20

// Estimate works out a run's cost from its plan.
func Estimate(p *plan.Plan) Cost {
	const perRouter, perLink, perEntity, perClient, counts = 130, 70, 500, 1000, 4 << 20
	graph, entities, clients := p.Network.Graph, float64(len(p.Entities)), float64(len(p.Clients))
	planning := counts + perRouter*float64(len(graph.Routers)) + perLink*float64(len(graph.Links)) + perEntity*entities
	load := loadOf(p)
	tables, hops := load.onRouters()
	// A backlog is one array, of which there are two copies while it grows.
	worst := load.worstLink()
	memory := planning + BytesPerActor*entities + perClient*clients + tables + load.inFlight() + 2*BytesPerPacket*worst.backlog
	if worst.times > 0 {
		const retransmissions = 3
		hops *= retransmissions
	}
	// A hop takes longer as the tables outgrow the processor's caches.
	const fastest, slowest, cached, perByte = 180e-9, 500e-9, 16 << 20, 10e-9
	hop := min(slowest, fastest*math.Sqrt(max(1, memory/cached)))
	const most = 1 << 60
	return Cost{Memory: int64(min(memory, most)), Planning: int64(planning), Seconds: hops*hop + planning*perByte}
}

// onRouters gives the bytes of all stores and PITs, and the packet-hops of the run.
func (l load) onRouters() (bytes, hops float64) {
	const mostScanned, perScanned = 128, 8 // a small store has no hash table
	var capacities, caches float64
	for _, entity := range l.InUse() {
		if hops += entity.Load * l.seconds; entity.Kind != plan.RouterKind {
			continue
		}
		rate, capacity := entity.Load/2, float64(l.UsualPackets(entity.Index))
		if !l.HasCache(entity.Index) {
			capacity = 0
		}
		stored, each := min(capacity, rate*l.seconds, l.names), float64(BytesPerStored)
		if stored <= mostScanned {
			each = perScanned
		}
		// The mean router is halfway to the producer.
		bytes += stored*each + BytesPerPending*min(rate*l.wait/2, l.names)
		capacities, caches = capacities+capacity, caches+1
	}
	// The first cache or two answer most of what any will, and the rest goes all the way.
	var misses float64
	for i := range l.Clients {
		share, _ := l.missedAtBest(&l.Clients[i], capacities/max(1, caches))
		misses += share * l.rateOf(&l.Clients[i])
	}
	misses = max(misses, min(l.rate, l.names/max(l.seconds, 1e-9))) // each name is missed once
	firstHops := 2 * l.rate * l.seconds
	return bytes, firstHops + max(0, hops*l.active-firstHops)*misses/max(l.rate, math.SmallestNonzeroFloat64)
}

// inFlight is the bytes of the requests that are open at one time, and of their packets.
func (l load) inFlight() float64 { return l.rate * l.wait * (BytesPerRequest + BytesPerPacket) }

const minute, hour, day, year = 60, 3600, 86400, 365 * 86400

// FormatSeconds rounds a rough time for people.
func FormatSeconds(seconds float64) string {
	switch {
	case seconds >= 2*year:
		return fmt.Sprintf("%.0f years", seconds/year)
	case seconds >= 2*day:
		return fmt.Sprintf("%.0f days", seconds/day)
	case seconds >= 2*hour:
		return fmt.Sprintf("%.0f hours", seconds/hour)
	case seconds >= 2*minute:
		return fmt.Sprintf("%.0f minutes", seconds/minute)
	}
	return fmt.Sprintf("%.0f s", math.Ceil(seconds))
}

// Warnings says what is likely to make the run's figures mislead, or to keep it from ending.
func Warnings(p *plan.Plan, cost Cost) []string {
	load := loadOf(p)
	warnings := append(burstWarnings(p), load.overloadWarnings()...)
	if cost.Seconds > day && !p.Scenario.Served {
		warnings = append(warnings, fmt.Sprintf("duration: the clients make about %.2g requests in %s of emulated time, which takes one core roughly %s; "+
			"check the clients' rate, or shorten the run", load.rate*load.seconds, FormatSeconds(load.seconds), FormatSeconds(cost.Seconds)))
	}
	return warnings
}
