package actors

import (
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/engine"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// routerParts are what a router has only in runs that ask for it, so that other runs do not pay.
type routerParts struct {
	observers []observer
	memory    *memoryDelay // nil if the router takes no time
	detail    metrics.Detail

	timeline *timeline
	fitting  *plan.Fitting          // nil until an event changes it
	routes   *forwarding.RouteTable // its own copy, once an event has changed the plan's
}

// observer is a part of a router that watches its packets and changes nothing.
type observer interface {
	// routed sees a packet as the pipeline left it.
	routed(packet *forwarding.Packet, effects *forwarding.Effects)
	// noteState is called when the measured period ends.
	noteState()
}

// newRouterParts gives nil for a router that needs none.
func newRouterParts(r *router) *routerParts {
	p, index := r.shard.run.plan, r.planned().Index
	design, events := p.Memory(index), newTimeline(&r.entity)
	if design == nil && events == nil && !p.HasFiles && p.Classes == nil && !p.CountsBytes(index) && p.NoticeDelay == 0 {
		return nil
	}
	parts := &routerParts{detail: metrics.Detail{Entity: r.number()}, timeline: events}
	mayCache := p.HasCache(index) || p.Scenario.Steppable
	if p.HasFiles && mayCache {
		parts.observers = append(parts.observers, &skipCounter{r, &parts.detail})
	}
	if p.Classes != nil && mayCache {
		parts.observers = append(parts.observers, newClassCounter(r, &parts.detail))
	}
	if p.NoticeDelay != 0 {
		parts.observers = append(parts.observers, &announcer{router: r})
	}
	if p.CountsBytes(index) {
		parts.observers = append(parts.observers, &byteCounter{r, &parts.detail})
	}
	if design != nil {
		parts.memory = newMemoryDelay(r, design, &parts.detail)
	}
	return parts
}

// routed reports whether a part has taken the packet over, to send it later.
func (p *routerParts) routed(m *engine.Message, effects *forwarding.Effects) (held bool) {
	for _, o := range p.observers {
		o.routed(&m.Packet, effects)
	}
	if p.memory != nil {
		p.memory.hold(m, effects)
	}
	return p.memory != nil
}

func (p *routerParts) noteState() {
	for _, o := range p.observers {
		o.noteState()
	}
}
