package plan

import (
	"slices"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/workload"
)

// RealPrefix stands in results for the names of real applications. No scenario can have it, since it lacks a slash.
const RealPrefix = "(real)"

// Served is the plan of a run that real applications attach to.
type Served struct {
	*Plan
	// Real is the number of RealPrefix.
	Real     caching.Prefix
	Gateways []Gateway
	// Counted is the scenario with a group of clients for each gateway, as the results have them.
	Counted *scenario.Scenario

	wiring    *wiring
	catalogue map[string]*catalogue // by prefix
	routing   realRouting
}

// Gateway joins one face to its router. It is a client and a producer, each with an access link of its own, so that
// two applications at one face reach each other through the router.
type Gateway struct {
	Router             int32 // index into the graph's routers
	Consumer, Producer int32 // entities
	face               forwarding.Face
}

// CompileServed is Compile for a served scenario, with a gateway at each of some routers.
func CompileServed(s *scenario.Scenario, inputs Inputs, routers []string) (*Served, error) {
	p, open, err := compile(s, inputs)
	if err != nil {
		return nil, err
	}
	// Real Interests can stray even where synthetic ones have no routes.
	if err := p.checkCircles(); err != nil {
		return nil, err
	}
	if err := open.layOutBefore(forwarding.Never); err != nil {
		return nil, err
	}
	served := &Served{Plan: p, wiring: open.wiring, Counted: new(*s)}
	served.Real, _ = p.Prefixes.Find(RealPrefix)
	served.learnRouting()
	served.listCatalogues()
	for _, name := range routers {
		router := slices.Index(served.routerNames(), name)
		if router < 0 {
			return nil, badinput.At("--face", 0, scenario.NameRemedy(name, slices.Values(served.routerNames())), "the topology has no router %q", name)
		}
		served.addGateway(int32(router))
	}
	edges := slices.Concat(p.Network.Clients...)
	for _, g := range served.Gateways {
		edges = append(edges, g.Router)
	}
	p.setLevels(edges)
	// Ceilings would need a count for every name ever asked for.
	p.Metrics.Groups, p.Metrics.CeilingNames = len(served.Counted.Clients), 0
	p.Rules.MostHops += 2
	return served, nil
}

func (s *Served) routerNames() (names []string) {
	for _, router := range s.Network.Graph.Routers {
		names = append(names, router.Name)
	}
	return names
}

func (s *Served) addGateway(router int32) {
	w, group := s.wiring, len(s.Counted.Clients)
	spec := scenario.Client{Name: s.Counted.FreeGroupName("real-" + s.Network.Graph.Routers[router].Name), Prefix: RealPrefix}
	s.Counted.Clients = append(slices.Clip(s.Counted.Clients), spec)
	s.Clients = append(s.Clients, Client{Spec: &spec, Group: group, Router: router, Prefix: s.Real})
	s.Producers = append(s.Producers, Producer{Spec: &scenario.Producer{Prefix: RealPrefix}, Router: router})
	g := Gateway{Router: router, Consumer: w.addEntity(ClientKind, int32(len(s.Clients)-1)), Producer: w.addEntity(ProducerKind, int32(len(s.Producers)-1))}
	w.attach(g.Consumer, w.router(router))
	g.face = w.attach(g.Producer, w.router(router))
	s.Gateways = append(s.Gateways, g)
}

// listCatalogues also gives sizes to the contents that no synthetic client asks for, and slots to stores of bytes.
func (s *Served) listCatalogues() {
	s.catalogue = map[string]*catalogue{}
	for prefix := range caching.Prefix(s.Prefixes.Len()) {
		text := s.Prefixes.Text(prefix)
		if prefix == s.Real {
			continue
		}
		producer := s.Scenario.ProducerFor(text)
		c := &catalogue{prefix: prefix, producer: producer}
		if s.catalogue[text] = c; producer.Files != nil {
			c.files = workload.NewFiles(producer.Files, s.Scenario.Seed, producer.Prefix)
		}
		if s.sizes.byPrefix[prefix] == nil {
			law := producer.Payload
			if law.Name == scenario.FromTrace {
				law = scenario.FixedPayload(scenario.UsualPayload)
			}
			s.sizes.byPrefix[prefix] = new(workload.NewSizes(law, uint32(s.Scenario.LargestPayload(producer)), nil).Seeded(s.Scenario.Seed, text))
		}
	}
	const smallRealPayload = 64
	s.sizes.smallest, s.sizes.mostContents = min(s.sizes.smallest, smallRealPayload), scenario.MaxCapacityPackets
	if s.sizes.mean == 0 {
		s.sizes.mean = float64(scenario.UsualPayload)
	}
}
