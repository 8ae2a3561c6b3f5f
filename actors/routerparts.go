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
	hosting   *hosting     // nil unless some policy of the run has UsesHost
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
	if design == nil && events == nil && !p.HasFiles && p.Classes == nil && !p.CountsBytes(index) && p.NoticeDelay == 0 && !p.Hosted() && !p.HasUserStrategies() {
		if f := r.shard.follower; f != nil {
			return &f.bare
		}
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
	parts.servePolicies(r)
	if design != nil {
		parts.memory = newMemoryDelay(r, design, &parts.detail)
	}
	return parts
}

// hasOwnParts is false for a router whose parts are only there to follow names, which must change none of its results.
func (r *router) hasOwnParts() bool {
	return r.parts != nil && (r.shard.follower == nil || r.parts != &r.shard.follower.bare)
}

// servePolicies adds the parts that only some policies and strategies need.
func (p *routerParts) servePolicies(r *router) {
	planned := r.shard.run.plan
	if (planned.HasUserStrategies() || planned.Scenario.Steppable) && !planned.Scenario.Served {
		p.observers = append(p.observers, faceChecker{r})
	}
	if planned.Hosted() {
		p.hosting = newHosting(r)
		p.observers = append(p.observers, p.hosting)
	}
}

func (r *router) forwardWithParts(m *engine.Message) {
	s := r.shard
	if s.follower.follows(m.Packet.Name) {
		s.follower.enters(r, m)
	}
	switch {
	case r.parts.timeline.loses(m):
	case r.parts.hosting != nil:
		r.parts.hosting.forward(m)
	default:
		if s.real == nil || !s.real.receiveAt(r, m) {
			r.tables.Receive(s.Now, m.Face, &m.Packet, &s.effects)
		}
		r.passOn(m)
	}
}

// passOn is what follows the pipeline in a router that has parts.
func (r *router) passOn(m *engine.Message) {
	s := r.shard
	if s.recorder.Routed(s.Now, &r.counts, r.level, &m.Packet, &s.effects); !m.Packet.Measured {
		r.tally().unmeasured.Count(&s.effects)
	}
	if s.follower != nil {
		s.follower.routed(r, &m.Packet, &s.effects)
	}
	if s.countPITs(); !r.parts.routed(m, &s.effects) {
		r.emit(m, &s.effects)
	}
	if !r.timerSet {
		r.watchPIT()
	}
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
