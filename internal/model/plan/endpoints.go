package plan

import (
	"fmt"

	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/base/ram"
	"github.com/ndnemu/ndnemu/internal/model/workload"
)

func (p *Plan) internPrefixes() {
	var texts []string
	for _, producer := range p.Scenario.Producers {
		texts = append(texts, producer.Prefix)
	}
	for _, client := range p.Scenario.Clients {
		texts = append(texts, client.Prefix)
	}
	if p.Scenario.Served {
		texts = append(texts, RealPrefix)
	}
	p.Prefixes = forwarding.NewPrefixes(texts)
}

func (p *Plan) placeEndpoints() error {
	for group, routers := range p.Network.Producers {
		for _, router := range routers {
			p.Producers = append(p.Producers, Producer{Spec: &p.Scenario.Producers[group], Router: router})
		}
	}
	var edges []int32
	for group, routers := range p.Network.Clients {
		spec := &p.Scenario.Clients[group]
		prefix, _ := p.Prefixes.Find(spec.Prefix)
		members := len(routers) * spec.PerRouter
		if spool := p.Inputs.Traces[group]; spec.Trace != nil && (spool == nil || spool.Clients() != members) {
			return fmt.Errorf("the trace of clients.%d was not prepared for its %d clients", group, members)
		}
		for member := range members {
			p.Clients = ram.Append(p.Clients, Client{Spec: spec, Group: group, Member: member, Router: routers[member/spec.PerRouter], Prefix: prefix})
		}
		p.skewRates(group, p.Clients[len(p.Clients)-members:])
		edges = append(edges, routers...)
	}
	p.setLevels(edges)
	return nil
}

// setLevels takes the routers that clients are at.
func (p *Plan) setLevels(edges []int32) {
	p.Levels = p.Network.Adjacency.Hops(edges...)
	for router := range p.Levels {
		p.Levels[router]++
	}
}

// NewWorkload starts the requests of the client at an index.
func (p *Plan) NewWorkload(index int32) *workload.Source {
	client := &p.Clients[index]
	settings := workload.Client{
		Spec: client.Spec, Name: EndpointName(ClientKind, index), Prefix: client.Prefix, Contents: client.Contents,
		Number: int(index), Clients: len(p.Clients), Seed: p.Scenario.Seed, Files: client.Files != nil,
		RunEnd: p.Scenario.Warmup.Time + p.Scenario.Duration.Time,
	}
	if client.Spec.Trace != nil {
		settings.Trace = p.Inputs.Traces[client.Group].Cursor(client.Member)
	}
	return workload.New(settings)
}
