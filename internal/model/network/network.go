// Package network turns a scenario into the concrete network: the graph with every link setting
// filled in, and the routers that each selector picks.
package network

import (
	"fmt"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/base/ram"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/topologies"
)

// Network is the layout of one run.
type Network struct {
	// Graph has every link number filled in. A router's Capacity is as its source has it, often Unset.
	Graph     *topologies.Graph
	Adjacency *topologies.Adjacency
	// Producers, Clients, Overrides and Reservations hold the routers of each group, in scenario order
	// and ascending within a group.
	Producers, Clients, Overrides, Reservations [][]int32
	// Events are in order of time; those of one time are in the order of the scenario.
	Events []Event
	// Notes say what was assumed, merged or ignored, by the topology reader too.
	Notes []string

	scenario  *scenario.Scenario
	component []int32 // of each router
	largest   int32
	dropped   []string         // the routers that topology.component left out
	indices   map[string]int32 // of the names looked up so far; absent for a name that no router has

	items, subjects int               // of the events
	slowest         []topologies.Link // nil unless events set something of a link
	drawnUntil      time.Duration     // as in a Draft
}

// Build lays out a scenario. fromFile is what ReadGraph gave, and is not changed. Build touches no
// file, and gives the same network on every machine.
func Build(s *scenario.Scenario, fromFile *topologies.Graph) (*Network, error) {
	graph, err := newGraph(s, fromFile)
	if err != nil {
		return nil, err
	}
	// Planning makes several tables by router and by link.
	const perRouter, perLink = 48, 24
	ram.Expect(perRouter*len(graph.Routers) + perLink*len(graph.Links))
	n := &Network{Graph: graph, Adjacency: graph.Adjacency(), scenario: s, indices: map[string]int32{}}
	n.noteSource()
	n.findComponents()
	n.fillLinks()
	n.noteCapacities()
	n.lookUp(namesIn(s))
	for _, step := range []func() error{n.checkPolicies, n.placeProducers, n.placeClients, n.placeOverrides, n.placeReservations, n.checkReach, n.placeEvents, n.checkTravelTime} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return n, nil
}

func (n *Network) notef(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(n.Notes, note) {
		n.Notes = append(n.Notes, note)
	}
}

func (n *Network) noteCapacities() {
	own := 0
	for i := range n.Graph.Routers {
		if n.Graph.Routers[i].Capacity != topologies.Unset {
			own++
		}
	}
	if own > 0 && n.scenario.Routers.Budget != nil {
		n.notef("the topology gives the cache size of %d of %d routers; those sizes are not used, as routers.budget sets them all", own, len(n.Graph.Routers))
	} else if own > 0 {
		n.notef("the topology gives the cache size of %d of %d routers; routers.capacity does not change those, but routers.overrides does",
			own, len(n.Graph.Routers))
	}
}

// checkPolicies refuses a graph that is too large for a policy.
func (n *Network) checkPolicies() error {
	routers := &n.scenario.Routers
	if err := n.checkPolicyPair("routers", &routers.Placement, &routers.Eviction); err != nil {
		return err
	}
	for i, override := range routers.Overrides {
		if err := n.checkPolicyPair(fmt.Sprint("routers.overrides.", i), override.Placement, override.Eviction); err != nil {
			return err
		}
	}
	return nil
}

func (n *Network) checkPolicyPair(key string, placement, eviction *scenario.Policy) error {
	if placement != nil {
		policy, _ := caching.FindPlacement(placement.Name)
		if err := n.checkPolicySize(key+".placement", policy.Info); err != nil {
			return err
		}
	}
	if eviction == nil {
		return nil
	}
	policy, _ := caching.FindEviction(eviction.Name)
	return n.checkPolicySize(key+".eviction", policy.Info)
}

func (n *Network) checkPolicySize(key string, policy caching.Info) error {
	if policy.MaxRouters == 0 || len(n.Graph.Routers) <= policy.MaxRouters {
		return nil
	}
	return n.scenario.Errorf(key, "use a smaller topology or another policy",
		"%s has a limit of %d routers, and the topology has %d", policy.Name, policy.MaxRouters, len(n.Graph.Routers))
}
