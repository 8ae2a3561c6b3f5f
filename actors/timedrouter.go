package actors

import (
	"github.com/asynkron/protoactor-go/actor"

	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/memory"
	"github.com/ndnemu/ndnemu/internal/metrics"
)

// timedRouter is a router whose memories take time. The pipeline runs when a packet comes, and what it
// sends is held back until the packet has been through the memories.
type timedRouter struct {
	detailedRouter
	memories *memory.Model
	held     numbered[heldPacket]
}

type heldPacket struct {
	event   *event
	visit   memory.Visit
	effects forwarding.Effects
}

func (r *timedRouter) Receive(context actor.Context) {
	if e, isEvent := context.Message().(*event); isEvent {
		r.handle(e)
	} else {
		r.lifecycle(context, r)
	}
}

func (r *timedRouter) start() {
	r.detailedRouter.start()
	p := r.shard.engine.plan
	r.memories = memory.New(*p.Memory(p.Entities[r.number].Index), &r.shard.recorder.Period)
}

func (r *timedRouter) handle(e *event) {
	switch face := e.face; {
	case face >= 0:
		r.step(r.hold(e, r.route(e)))
	case face <= firstNumberedTimer:
		r.release(e)
		r.step(int32(firstNumberedTimer - face))
	default:
		r.router.handle(e)
	}
}

func (r *timedRouter) hold(e *event, effects *forwarding.Effects) int32 {
	position := r.held.add()
	held := &r.held.items[position]
	faces := held.effects.Faces[:0]
	faces = append(faces, effects.Faces...)
	held.event, held.visit, held.effects = e, memory.NewVisit(r.shard.now, &e.packet, effects), *effects
	held.effects.Faces = faces
	return position
}

func (r *timedRouter) step(position int32) {
	held := &r.held.items[position]
	if next, leaves := r.memories.Step(r.shard.now, &held.visit); !leaves {
		r.setTimer(numberedTimer(position), next)
		return
	}
	r.emit(held.event, &held.effects)
	r.held.remove(position)
}

func (r *timedRouter) report(totals *metrics.Totals) {
	r.detail.Memory = &r.memories.Counts
	r.detailedRouter.report(totals)
}
