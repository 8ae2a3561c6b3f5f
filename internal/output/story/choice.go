package story

import (
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/output/steps"
)

// Choice narrows a story.
type Choice struct {
	From, To time.Duration // both included
	// These are nil for all, and otherwise have the chosen entities.
	clients, routers map[int32]bool
}

// Choose takes the names of clients or of their groups, and of routers. With none of a kind, it chooses all.
func Choose(p *plan.Plan, from, to time.Duration, clients, routers []string) (Choice, error) {
	var knownClients, knownRouters []string
	for index, client := range p.Clients {
		if client.Member == 0 && client.Spec.Name != "" {
			knownClients = append(knownClients, client.Spec.Name)
		}
		knownClients = append(knownClients, plan.EndpointName(plan.ClientKind, int32(index)))
	}
	for _, router := range p.Network.Graph.Routers {
		knownRouters = append(knownRouters, router.Name)
	}
	c := Choice{From: from, To: to}
	var err error
	if c.clients, err = entitiesNamed(p, plan.ClientKind, clients, knownClients); err == nil {
		c.routers, err = entitiesNamed(p, plan.RouterKind, routers, knownRouters)
	}
	return c, err
}

func entitiesNamed(p *plan.Plan, kind plan.Kind, names, known []string) (map[int32]bool, error) {
	for _, name := range names {
		if !slices.Contains(known, name) {
			return nil, badinput.At("--"+kind.String(), 0, scenario.NameRemedy(name, slices.Values(known)), "the run has no %s %.200q", kind, name)
		}
	}
	if len(names) == 0 {
		return nil, nil
	}
	chosen := map[int32]bool{}
	for number, e := range p.Entities {
		if e.Kind == kind && (slices.Contains(names, p.Name(int32(number))) || kind == plan.ClientKind && slices.Contains(names, p.Clients[e.Index].Spec.Name)) {
			chosen[int32(number)] = true
		}
	}
	return chosen, nil
}

// Takes reports whether a step belongs to what was chosen.
func (c Choice) Takes(s *steps.Linked) bool {
	return c.takesWhole(s) && (c.routers == nil || c.routers[s.Entity])
}

// takesWhole judges a step by its request, or itself if it has none. A change to a store is no client's, so beside a
// choice of clients it is taken only at chosen routers.
func (c Choice) takesWhole(s *steps.Linked) bool {
	if r := s.Request; r != nil {
		return c.From <= r.Start && r.Start <= c.To && (c.clients == nil || c.clients[r.Entity])
	}
	return c.From <= s.At && s.At <= c.To && (c.routers[s.Entity] || c.clients == nil && c.routers == nil)
}
