package network

import (
	"fmt"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
)

// Limits on what the selectors of a scenario pick in all.
const (
	MaxClients    = 1_000_000
	MaxProducers  = 1_000_000
	maxOverridden = 10_000_000
)

func (n *Network) placeProducers() error {
	total := 0
	for i, group := range n.scenario.Producers {
		key := fmt.Sprintf("producers.%d.at", i)
		routers, err := n.Select(key, group.At)
		if err != nil {
			return err
		}
		if total += len(routers); total > MaxProducers {
			return n.scenario.Errorf(key, "pick fewer routers", "the scenario passes the limit of %d producers", MaxProducers)
		}
		n.Producers = append(n.Producers, routers)
	}
	return nil
}

func (n *Network) placeClients() error {
	hasProducer := make([]bool, len(n.Graph.Routers))
	for _, routers := range n.Producers {
		for _, router := range routers {
			hasProducer[router] = true
		}
	}
	total := int64(0)
	for i, group := range n.scenario.Clients {
		key := fmt.Sprintf("clients.%d.at", i)
		routers, err := n.selectAvoiding(key, group.At, hasProducer)
		if err != nil {
			return err
		}
		if total += int64(len(routers)) * int64(group.PerRouter); total > MaxClients {
			return n.scenario.Errorf(key, "pick fewer routers or lower per_router", "%d clients pass the limit of %d", total, MaxClients)
		}
		n.Clients = append(n.Clients, routers)
	}
	return nil
}

func (n *Network) placeOverrides() error {
	total := 0
	for i, override := range n.scenario.Routers.Overrides {
		key := fmt.Sprintf("routers.overrides.%d.at", i)
		routers, err := n.Select(key, override.At)
		if err != nil {
			return err
		}
		if total += len(routers); total > maxOverridden {
			return n.scenario.Errorf(key, "merge overrides of the same routers", "the overrides together pass the limit of %d routers", maxOverridden)
		}
		n.Overrides = append(n.Overrides, routers)
	}
	return nil
}

func (n *Network) placeReservations() error {
	for i, reservation := range n.scenario.Routers.Reservations {
		routers, err := n.Select(fmt.Sprintf("routers.reservations.%d.at", i), reservation.At)
		if err != nil {
			return err
		}
		n.Reservations = append(n.Reservations, routers)
	}
	return nil
}

// offer is a prefix that some producer serves in a component.
type offer struct {
	prefix    string
	component int32
}

func (n *Network) checkReach() error {
	offers := map[offer]bool{}
	for i, routers := range n.Producers {
		for _, router := range routers {
			offers[offer{n.scenario.Producers[i].Prefix, n.component[router]}] = true
		}
	}
	for i, routers := range n.Clients {
		prefix := n.scenario.Clients[i].Prefix
		for _, router := range routers {
			if !reaches(offers, prefix, n.component[router]) {
				return n.scenario.Errorf(fmt.Sprintf("clients.%d.at", i),
					"put the client and a producer in the same component of the graph, or set `"+keepLargest+"`; {random: N} stays in the largest",
					"the client at %q has no path to a producer of %q", n.Graph.Routers[router].Name, prefix)
			}
		}
	}
	return nil
}

func reaches(offers map[offer]bool, prefix string, component int32) bool {
	for ancestor := range scenario.Ancestors(prefix) {
		if offers[offer{ancestor, component}] {
			return true
		}
	}
	return false
}
