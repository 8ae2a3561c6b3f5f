package actors

import (
	"github.com/asynkron/protoactor-go/actor"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/base/prefetch"
	"github.com/ndnemu/ndnemu/internal/engine"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// router is the actor around a forwarding.Router.
type router struct {
	entity
	level    uint8
	equipped bool // it has its ports, routes and policies; until its first packet it needs none
	timerSet bool
	slot     int32        // of its tally
	parts    *routerParts // nil in most runs
	counts   metrics.Routed
	tables   forwarding.Router
	// Most routers have two ports in use, which are then on the same page as the rest.
	twoPorts [2]port
}

func (r *router) Receive(context actor.Context) {
	switch m := context.Message().(type) {
	case *engine.Message:
		if !r.equipped {
			r.equip()
		}
		// A PIT's timer changes nothing that a frame shows, and can come long after the last packet.
		if s := r.shard; s.Now >= s.nextFrame && (m.Kind != engine.Timeout || m.Timer.Kind != pitTimer) {
			s.takeFrames()
		}
		switch m.Kind {
		case engine.Packet:
			r.forward(m)
		case engine.Timeout:
			r.timeout(m.Timer)
		case engine.Notice:
			if m.Timer.Kind >= bodyNotice {
				r.parts.hosting.hear(m)
			} else {
				r.shard.hear(m)
			}
		}
	case *actor.Started:
		r.parts = newRouterParts(r)
	}
}

func (r *router) equip() {
	p := r.shard.run.plan
	r.equipped, r.level = true, uint8(min(max(p.Levels[r.planned().Index], 1), metrics.Levels)-1)
	r.openPorts(r.twoPorts[:0])
	r.fit(p.Fitting(r.number()))
}

// fit gives the router empty tables, and the routes that it starts the run with.
func (r *router) fit(fitting *plan.Fitting) {
	if r.shard.run.plan.Equip(r.number(), r.hosted(fitting), &r.tables, r.shard.run.schedule.Metrics.End) {
		r.shard.recorder.PlacementEvicts = true
	}
	r.tables.Join(&r.shard.commons)
	r.tables.KnowReplicas(&r.shard.replicas)
}

func (r *router) hosted(fitting *plan.Fitting) *plan.Fitting {
	if r.parts == nil || r.parts.hosting == nil {
		return fitting
	}
	return fitting.HostedBy(r.parts.hosting)
}

// forward runs a packet through its pipeline, counts what happened, and sends what came of it.
func (r *router) forward(m *engine.Message) {
	s := r.shard
	if r.parts != nil {
		r.forwardWithParts(m)
		return
	}
	r.tables.Receive(s.Now, m.Face, &m.Packet, &s.effects)
	if s.recorder.Routed(s.Now, &r.counts, r.level, &m.Packet, &s.effects); !m.Packet.Measured {
		r.tally().unmeasured.Count(&s.effects)
	}
	s.countPITs()
	r.emit(m, &s.effects)
	if !r.timerSet {
		r.watchPIT()
	}
}

func (r *router) emit(m *engine.Message, effects *forwarding.Effects) {
	// The usual case is one packet on one face.
	if len(effects.Faces) == 1 && len(effects.Others) == 0 && !effects.Refreshing && !r.shard.commons.NFD {
		r.send(effects.Faces[0], m)
		return
	}
	if effects.Refreshing {
		r.shard.outgoing.Packet = effects.Refresh
		r.sendOrMark(effects.RefreshFace, &r.shard.outgoing)
	}
	for i := range effects.Others {
		r.shard.outgoing.Packet = effects.Others[i].Packet
		r.sendOrMark(effects.Others[i].Face, &r.shard.outgoing)
	}
	// The first face goes last. That order decides ties between the copies, so results depend on it.
	if len(effects.Faces) > 0 {
		for _, face := range effects.Faces[1:] {
			r.sendOrMark(face, m)
		}
		r.sendOrMark(effects.Faces[0], m)
	}
}

// Prefetch names the memory that a packet which is about to come will touch.
func (r *router) Prefetch(l *prefetch.List, step prefetch.Step, from forwarding.Face, name caching.Name, isData bool) {
	if !r.equipped {
		return
	}
	if s := r.shard; s.Now < s.recorder.Period.Start && step == prefetch.Tables && !isData {
		prefetch.Value(l, r.tally())
	}
	next, ports := r.tables.Prefetch(l, step, name, isData), r.ports
	switch {
	case next >= 0:
		ports = ports[next : next+1]
	case len(ports) == 2:
		ports = ports[1-from:][:1]
	case len(ports) > mostPortsFetched:
		return
	}
	if step == prefetch.Tables {
		prefetch.Items(l, ports)
		return
	}
	for i := range ports {
		ports[i].to.Prefetch(l)
	}
}

// mostPortsFetched bounds guessing at the face that Data will leave by.
const mostPortsFetched = 4

func (r *router) timeout(timer engine.Timer) {
	switch timer.Kind {
	case pitTimer:
		r.timerSet = false
		r.tables.Advance(r.shard.Now)
		r.watchPIT()
	case memoryTimer:
		r.parts.memory.step(timer.Item)
	case eventTimer:
		if r.parts.timeline.advance(r.apply); r.parts.hosting != nil {
			r.parts.hosting.carryOut()
		}
	case policyTimer:
		r.parts.hosting.timeout(timer.Item)
	}
}

// watchPIT sets one slow timer. Passing packets remove the entries that have expired, so the timer is only
// for those that are left after the last packet.
func (r *router) watchPIT() {
	if r.tables.PendingNames() > 0 {
		r.timerSet = true
		r.setTimer(pitTimer, 0, r.shard.Now+r.shard.run.longestLifetime)
	}
}

func (r *router) noteState() {
	// The parts describe even a store that no packet has reached.
	if r.hasOwnParts() {
		if !r.equipped {
			r.equip()
		}
		r.parts.noteState()
	}
	store := r.tables.Store()
	r.tally().cachedItems = int32(store.Len())
	if r.shard.recorder.Holding(store.Names()); r.shard.follower != nil {
		r.shard.follower.noteState(r)
	}
}

func (r *router) report(totals *metrics.Totals) {
	r.entity.report(totals)
	if p := r.shard.run.plan; (p.Spare(r.number()) || p.Hosted()) && r.counts == (metrics.Routed{}) && r.tally().cachedItems == 0 {
		// It does not count among the routers on routes.
		r.parts.timeline.report(totals)
		return
	}
	totals.Routers = append(totals.Routers, metrics.Router{Routed: r.counts, CachedItems: int64(r.tally().cachedItems), Entity: r.number()})
	if r.hasOwnParts() {
		totals.Details = append(totals.Details, r.parts.detail)
		r.parts.timeline.report(totals)
	}
}

// dropTables comes after the last packet. It first checks that they are in order.
func (r *router) dropTables() {
	checks := &r.shard.recorder.Conservation
	checks.PendingNames += int64(r.tables.PendingNames())
	if store := r.tables.Store(); store.Len() > store.Capacity() {
		checks.OverfullStores++
	}
	r.tables = forwarding.Router{}
}
