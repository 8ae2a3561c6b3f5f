package advice

import (
	"fmt"

	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
)

func (n *notes) forwarder() {
	names, keys := n.SpreadingStrategies()
	for i := 0; i < len(names) && !n.Strays && n.Scenario.Events == nil; i++ {
		if n.Rules.NFD && names[i] != "multipath" {
			n.add(keys[i], "%s has nothing to choose from, as no router has two next hops", names[i])
		} else {
			n.add(keys[i], "%s has no effect, as no router has two shortest next hops", names[i])
		}
	}
	if n.Scenario.Packets.NackSize != nil && !n.Rules.NFD && !n.Scenario.Swept("routers.forwarder") {
		n.add("packets.nack_size", "it has no effect, as only `forwarder: nfd` sends Nacks")
	}
}

// freshness takes two: a producer's period, and a client that cares.
func (n *notes) freshness() {
	s, minded := n.Scenario, map[*scenario.Producer]bool{}
	for i := range s.Clients {
		client, key := &s.Clients[i], fmt.Sprintf("clients.%d.must_be_fresh", i)
		if !client.MustBeFresh {
			continue
		}
		prefix, _ := n.Prefixes.Find(client.Prefix)
		for _, group := range n.ProducersOf(prefix) {
			minded[group] = true
		}
		switch n.ShortestFreshness(client) {
		case forwarding.Never:
			n.add(key, "no Data is ever stale, as its producers have no freshness")
		case 0:
			n.add(key, "its requests fail, as Data with a freshness of 0 is stale even straight from the producer")
		}
	}
	for i := range s.Producers {
		if group := &s.Producers[i]; group.Freshness != nil && !minded[group] {
			n.add(fmt.Sprintf("producers.%d.freshness", i), "it has no effect, as stale Data is served to all clients without must_be_fresh")
		}
	}
}
