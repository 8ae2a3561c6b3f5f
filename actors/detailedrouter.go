package actors

import (
	"github.com/asynkron/protoactor-go/actor"

	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/metrics"
	"github.com/ndnemu/ndnemu/internal/partition"
)

// detailedRouter is a router that also counts skips and traffic classes, which other runs need not pay for.
type detailedRouter struct {
	router
	detail  metrics.Detail
	classOf []uint8
}

func (r *detailedRouter) Receive(context actor.Context) {
	if e, isEvent := context.Message().(*event); isEvent {
		r.handle(e)
	} else {
		r.lifecycle(context, r)
	}
}

func (r *detailedRouter) start() {
	r.router.start()
	r.detail.Entity = r.number
	if p := r.shard.engine.plan; r.tables.Store().Capacity() > 0 {
		r.classOf, r.detail.Classes = p.ClassOf, make([]metrics.Class, len(p.Classes))
	}
}

func (r *detailedRouter) handle(e *event) {
	if e.face < 0 {
		r.router.handle(e)
		return
	}
	r.emit(e, r.route(e))
}

// route runs a packet through its pipeline and counts it.
func (r *detailedRouter) route(e *event) *forwarding.Effects {
	s, packet := r.shard, &e.packet
	effects, isInterest, store := &s.effects, !packet.IsData, r.tables.Store()
	r.tables.Receive(s.now, e.face, packet, effects)
	s.recorder.Routed(s.now, &r.counts, r.level, packet, effects)
	if !r.timerSet {
		r.watchPIT()
	}
	switch {
	case !isInterest || !packet.Measured || store.Capacity() == 0:
	case !effects.Searched:
		r.detail.Skips++
		if store.Contains(packet.Name) {
			r.detail.SkipErrors++
		}
	case r.classOf != nil:
		class := &r.detail.Classes[r.classOf[packet.Name.Prefix()]]
		class.Lookups++
		if effects.Outcome == forwarding.Hit {
			class.Hits++
		}
	}
	return effects
}

func (r *detailedRouter) report(totals *metrics.Totals) {
	r.router.report(totals)
	totals.Details = append(totals.Details, r.detail)
}

func (r *detailedRouter) noteState(totals *metrics.Totals) {
	if r.router.noteState(totals); r.classOf == nil {
		return
	}
	p, store, classes := r.shard.engine.plan, r.tables.Store(), r.detail.Classes
	for name := range store.Names() {
		classes[r.classOf[name.Prefix()]].CachedItems++
	}
	for class := range classes {
		classes[class].Size = metrics.Shared
	}
	if divided, is := store.Eviction().(*partition.Store); is && p.Partition(p.Entities[r.number].Index) != nil {
		r.detail.Learnt = divided.History()
		for class := range classes {
			classes[class].Size = int64(divided.Size(class))
		}
	}
}
