package caching

func init() {
	RegisterEviction(Info{
		Name:    "gdsf",
		Summary: "evict the Data with the fewest requests for its size, counted on top of a floor that rises with each eviction",
		Source:  "Cherkasova, Improving WWW Proxies Performance with Greedy-Dual-Size-Frequency Caching Policy, 1998",
	}, func(router *Router, _ Args) Eviction {
		return &gdsf{weights: newWeights(router), priorities: newTournament(router.Capacity)}
	})
}

type gdsf struct {
	weights
	priorities tournament
	requests   []float64 // by slot, since it was stored
	floor      float64   // the priority of the last victim
}

// gdsfScale changes only how priorities round. It is libCacheSim's, so that ties fall the same way.
const gdsfScale = 1e6

func (g *gdsf) Admit(_ Name, full bool) Slot {
	if !full {
		return Vacant
	}
	g.floor = g.priorities.least.worth
	return g.priorities.least.slot
}

func (g *gdsf) Inserted(slot Slot, _ Name) {
	g.weighIn(slot)
	g.requests = reach(g.requests, slot)
	g.requests[slot] = 0
	g.Hit(slot)
}

func (g *gdsf) Hit(slot Slot) {
	g.requests[slot]++
	g.priorities.putNewest(slot, g.floor+g.requests[slot]*gdsfScale/float64(g.of(slot)))
}

func (g *gdsf) Removed(slot Slot) { g.priorities.remove(slot) }
