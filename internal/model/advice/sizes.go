package advice

import (
	"fmt"
	"slices"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/input/units"
)

// sizes says where contents of different sizes, and stores of bytes, do not do what users expect.
func (n *notes) sizes() {
	var smallestStore int
	for _, router := range n.routers {
		if n.Capacity(router) == 0 {
			continue
		}
		n.evictionAndUnit(router)
		if n.CountsBytes(router) && (smallestStore == 0 || n.Capacity(router) < smallestStore) {
			smallestStore = n.Capacity(router)
		}
	}
	for i := range n.Scenario.Producers {
		if law := n.Scenario.Producers[i].Payload; law.Name == scenario.Pareto && law.Shape <= 1 && law.Max == 0 {
			n.add(fmt.Sprintf("producers.%d.payload", i), "with a shape of at most 1 the law has no mean, so a few contents hold nearly all bytes; max cuts it off")
		}
	}
	for group := 0; group < len(n.Scenario.Clients) && smallestStore > 0; group++ {
		client := &n.Scenario.Clients[group]
		prefix, _ := n.Prefixes.Find(client.Prefix)
		if n.Budget == nil && n.Sizes(prefix).Mean > float64(smallestStore) {
			n.add("routers.capacity", "a store of %s is smaller than the mean content under %q, and keeps none that is larger than itself; a bare number counts packets", units.Size(smallestStore), client.Prefix)
		}
		if payload := n.Scenario.ProducerFor(client.Prefix).Payload; client.Trace != nil && payload == scenario.FixedPayload(scenario.UsualPayload) {
			n.add(fmt.Sprintf("clients.%d.trace", group), "stores count bytes, but every content has the default of %s; `payload: trace` at the producer takes the sizes from the trace", payload.Size)
		}
	}
}

func (n *notes) evictionAndUnit(router int32) {
	const key = "routers.eviction"
	name, _, _ := n.Policies(router)
	if placement, _ := caching.FindPlacement(name); placement.Evicts {
		return
	}
	switch _, eviction := n.KnownPolicies(router); {
	case eviction == "belady" && n.CountsBytes(router):
		n.add(key, "belady ignores sizes, so in a store counted in bytes it is no bound, and another eviction can beat it; it is optimal only with a capacity in packets")
	case eviction == "gdsf" && !n.CountsBytes(router) && n.SizesVary():
		n.add(key, "gdsf ignores sizes in a store counted in packets, where each takes one slot; give the capacity in bytes, such as 16MiB")
	case n.CountsBytes(router) && n.HasUserPolicies() && !slices.ContainsFunc(caching.Evictions(), func(info caching.Info) bool { return info.Name == eviction }):
		n.add(key, "in a store counted in bytes, %s is asked for victims until a newcomer fits; if it divides the store, it must go by Router.Bytes and not by Router.Capacity", eviction)
	}
}
