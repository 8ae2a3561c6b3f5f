package plan

import (
	"math"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/base/registry"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
)

// NackHeader is the bytes that NDN's link protocol puts around an Interest to make it a Nack.
const NackHeader = 9

// setRules needs the routes.
func (p *Plan) setRules() error {
	s := p.Scenario
	p.Rules = forwarding.Rules{NFD: s.Routers.Forwarder == scenario.NFD, NackSize: uint32(s.Packets.InterestSize + NackHeader), PITSize: s.Routers.PITSize}
	p.Rules.FirstHopOnly = s.Routing.NextHops != scenario.AllNextHops
	if s.Packets.NackSize != nil {
		p.Rules.NackSize = uint32(*s.Packets.NackSize)
	}
	if p.Strays || s.Events != nil || p.others.all != nil || !registry.BuiltIn(p.strategy.New) {
		// No path without a loop is half as long.
		p.Rules.MostHops = int32(2*len(p.Entities) - 1)
	}
	if s.Steppable {
		// Spare entities raise the limit only where a path without a loop could pass it.
		p.Rules.MostHops = max(2*p.firstSpare-1, int32(len(p.Entities)))
	}
	if s.Served || slices.ContainsFunc(s.Clients, func(c scenario.Client) bool { return c.MustBeFresh }) {
		periods := []time.Duration{}
		for _, producer := range s.Producers {
			if producer.Freshness != nil {
				periods = append(periods, *producer.Freshness)
			}
		}
		slices.Sort(periods)
		if p.Rules.Periods = slices.Compact(periods); len(p.Rules.Periods) > math.MaxUint16 {
			return s.Errorf("producers", "use fewer", "they have more than %d different freshness periods", math.MaxUint16)
		}
	}
	return p.checkCircles()
}

// Freshness is that of a producer's Data. It has none if no client cares.
func (p *Plan) Freshness(producer *scenario.Producer) forwarding.Freshness {
	if producer.Freshness == nil || p.Rules.Periods == nil {
		return 0
	}
	position, _ := slices.BinarySearch(p.Rules.Periods, *producer.Freshness)
	return forwarding.Freshness(position + 1)
}

// ProducersOf gives the groups of the longest prefix that covers one and has any.
func (p *Plan) ProducersOf(prefix caching.Prefix) (groups []*scenario.Producer) {
	for more := true; more && groups == nil; prefix, more = p.Prefixes.Parent(prefix) {
		for i := range p.Scenario.Producers {
			if group := &p.Scenario.Producers[i]; group.Prefix == p.Prefixes.Text(prefix) {
				groups = append(groups, group)
			}
		}
	}
	return groups
}

// ShortestFreshness is that of the Data which a group of clients can refuse for being stale, or forwarding.Never.
func (p *Plan) ShortestFreshness(client *scenario.Client) time.Duration {
	shortest := forwarding.Never
	if prefix, _ := p.Prefixes.Find(client.Prefix); client.MustBeFresh {
		for _, group := range p.ProducersOf(prefix) {
			if group.Freshness != nil {
				shortest = min(shortest, *group.Freshness)
			}
		}
	}
	return shortest
}
