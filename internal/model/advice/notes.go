// Package advice tells users, before a run, which of their settings do nothing and which will mislead them.
package advice

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/topologies"
)

// Notes says which of the scenario's settings have no effect in this run, or another than users expect.
func Notes(p *plan.Plan) []string {
	n := &notes{Plan: p}
	for _, entity := range p.InUse() {
		if entity.Kind == plan.RouterKind {
			n.routers = append(n.routers, entity.Index)
		}
	}
	n.maskedSettings()
	n.budget()
	n.idlePolicies()
	n.idleEndpoints()
	n.holdings()
	n.forwarder()
	n.freshness()
	n.events()
	n.idleLinkSettings()
	n.sizes()
	n.traceCoverage()
	n.timing()
	n.unboundedWindows()
	return n.texts
}

type notes struct {
	*plan.Plan
	routers []int32 // of the graph, that routes use
	texts   []string
}

func (n *notes) add(key, format string, args ...any) {
	if text := key + ": " + fmt.Sprintf(format, args...); !slices.Contains(n.texts, text) {
		n.texts = append(n.texts, text)
	}
}

func (n *notes) onEveryRouter(holds func(router int32) bool) bool {
	return !slices.ContainsFunc(n.routers, func(router int32) bool { return !holds(router) })
}

// overridable are the keys under routers that an override can set too.
var overridable = []struct {
	key      string
	ofCaches bool // it means nothing to a router without one
	setBy    func(*scenario.Override) bool
}{
	{"capacity", false, func(o *scenario.Override) bool { return o.Capacity != nil }},
	{"placement", true, func(o *scenario.Override) bool { return o.Placement != nil }},
	{"eviction", true, func(o *scenario.Override) bool { return o.Eviction != nil }},
	{"partition", true, func(o *scenario.Override) bool { return o.Partition != nil }},
	{"memory", false, func(o *scenario.Override) bool { return o.Memory != nil }},
	{"strategy", false, func(o *scenario.Override) bool { return o.Strategy != nil }},
}

// maskedSettings finds the settings that no router on a route ends up with.
func (n *notes) maskedSettings() {
	overrides := n.Scenario.Routers.Overrides
	for _, setting := range overridable {
		winner := map[int32]int{} // by router: the last override to set the key, plus one
		for i := range overrides {
			for _, router := range n.Network.Overrides[i] {
				if setting.setBy(&overrides[i]) {
					winner[router] = i + 1
				}
			}
		}
		wins, byTopology := make([]int, len(overrides)+1), 0
		routers := n.routers
		if setting.ofCaches {
			routers = slices.DeleteFunc(slices.Clone(routers), func(router int32) bool { return !n.HasCache(router) })
		}
		for _, router := range routers {
			if setting.key == "capacity" && winner[router] == 0 && n.Network.Graph.Routers[router].Capacity != topologies.Unset {
				byTopology++
			} else {
				wins[winner[router]]++
			}
		}
		if key := "routers." + setting.key; wins[0] == 0 && len(routers) > 0 && n.Scenario.Chosen(key) {
			masker := "routers.overrides"
			if byTopology == len(n.routers) {
				masker = "the topology"
			} else if byTopology > 0 {
				masker += " or the topology"
			}
			n.add(key, "it has no effect, as %s sets the %s of every router that could use it", masker, setting.key)
		}
		for i := range overrides {
			if setting.setBy(&overrides[i]) && wins[i+1] == 0 {
				n.add(fmt.Sprintf("routers.overrides.%d.%s", i, setting.key), "it has no effect, as each router that it selects is on no route, has no cache or has a later override")
			}
		}
	}
}

func (n *notes) idlePolicies() {
	s := n.Scenario
	if n.onEveryRouter(func(router int32) bool { return !n.HasCache(router) }) {
		for _, key := range []string{"routers.placement", "routers.eviction", "routers.partition"} {
			if s.Chosen(key) && !s.Swept("routers.capacity") && !s.Swept("routers.budget") {
				n.add(key, "it has no effect, as no router that routes use has a cache")
			}
		}
		return
	}
	seen := map[[2]string]bool{}
	for _, router := range n.routers {
		placement, _, eviction := n.Policies(router)
		if pair := [2]string{placement, eviction}; !seen[pair] && n.Capacity(router) > 0 {
			seen[pair] = true
			n.idlePair(placement, eviction)
		}
	}
	n.idleStrategy()
	if len(n.Classes) == 1 && s.Chosen("routers.partition") {
		n.add("routers.partition", "it has no effect, as all traffic is of one class")
	}
}

func (n *notes) idlePair(placementName, evictionName string) {
	placement, _ := caching.FindPlacement(placementName)
	eviction, _ := caching.FindEviction(evictionName)
	chosen := evictionName != n.Scenario.Routers.Eviction.Name || n.Scenario.Chosen("routers.eviction")
	switch {
	case placement.Evicts && chosen:
		n.add("routers.eviction", "it has no effect where the placement is %s, which does its own evicting", placement.Name)
	case eviction.WithoutFiles != "" && !n.HasFiles:
		n.add("routers.eviction", "%s is meant for files, and no producer has any; with its defaults it is then the same as %s", eviction.Name, eviction.WithoutFiles)
	}
	if placement.WithoutFiles != "" && !n.HasFiles {
		n.add("routers.placement", "%s keeps Data as %s does here, and its parameters have no effect, as no producer has files", placement.Name, placement.WithoutFiles)
	}
}

func (n *notes) idleEndpoints() {
	s := n.Scenario
	reached, drawnFrom := map[*scenario.Producer]bool{}, map[string]bool{}
	for _, entity := range n.InUse() {
		if entity.Kind == plan.ProducerKind {
			reached[n.Producers[entity.Index].Spec] = true
		}
	}
	for i, client := range s.Clients {
		if client.Trace == nil {
			for prefix := range scenario.Ancestors(client.Prefix) {
				drawnFrom[prefix] = true
			}
		}
		if client.Trace == nil && client.PrivateShare == 1 && (client.Popularity.Name == scenario.Zipf && client.Popularity.Alpha != scenario.UsualAlpha || s.Swept(fmt.Sprintf("clients.%d.popularity", i))) {
			n.add(fmt.Sprintf("clients.%d.popularity", i), "it has no effect, as private_share is 1")
		}
	}
	for i := range s.Producers {
		switch producer := &s.Producers[i]; {
		case !reached[producer]:
			n.add(fmt.Sprintf("producers.%d", i), "it has no effect, as no client's route ends there")
		case producer.Contents != 0 && !drawnFrom[producer.Prefix]:
			n.add(fmt.Sprintf("producers.%d.contents", i), "it has no effect, as the names come from traces")
		}
	}
}

func (n *notes) idleLinkSettings() {
	s := n.Scenario
	var network, access bool // some link of the kind has a limited bandwidth
	for _, entity := range n.InUse() {
		for _, port := range entity.Ports {
			limited := n.LinkSettings(port.Link).Bandwidth != 0
			network, access = network || limited && port.Link != plan.AccessLink, access || limited && port.Link == plan.AccessLink
		}
	}
	for i, key := range []string{"topology.links.queue", "topology.access_links.queue"} {
		if limited := []bool{network, access}[i]; !limited && s.Chosen(key) {
			n.add(key, "it has no effect, as nothing waits on links of unlimited bandwidth")
		}
	}
	sizes := []string{"packets.interest_size", "packets.data_overhead"}
	for i := range s.Producers {
		sizes = append(sizes, fmt.Sprintf("producers.%d.payload", i))
	}
	for _, key := range sizes {
		if !network && !access && s.Swept(key) && (!strings.HasSuffix(key, "payload") || !n.SizesVary() && !slices.ContainsFunc(n.routers, n.CountsBytes)) {
			n.add(key, "it changes only the counts of bytes, as all links have unlimited bandwidth and it takes no room in stores")
		}
	}
}
