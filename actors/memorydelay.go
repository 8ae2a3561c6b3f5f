package actors

import (
	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/engine"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/memory"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// memoryDelay makes a router's memories take time. The pipeline runs when a packet comes, and what it
// sends is held back until the packet has been through the memories.
type memoryDelay struct {
	router  *router
	model   *memory.Model
	held    slab[heldPacket]
	leaving engine.Message
}

type heldPacket struct {
	packet  forwarding.Packet
	effects forwarding.Effects
	visit   memory.Visit
	cause   uint64 // the follower's, if there is one
}

func newMemoryDelay(r *router, design *scenario.Memory, detail *metrics.Detail) *memoryDelay {
	model := memory.New(*design, &r.shard.recorder.Period)
	detail.Memory = &model.Counts
	return &memoryDelay{router: r, model: model}
}

func (d *memoryDelay) hold(m *engine.Message, effects *forwarding.Effects) {
	position := d.held.add()
	held := &d.held.items[position]
	faces, others := held.effects.Faces[:0], held.effects.Others[:0]
	held.packet, held.effects, held.visit = m.Packet, *effects, memory.NewVisit(d.router.shard.Now, &m.Packet, effects)
	faces, others = append(faces, effects.Faces...), append(others, effects.Others...)
	held.effects.Faces, held.effects.Others = faces, others
	if f := d.router.shard.follower; f != nil {
		held.cause = f.cause
	}
	d.step(position)
}

// step takes a held packet to its next memory, or sends it.
func (d *memoryDelay) step(position int32) {
	r, held := d.router, &d.held.items[position]
	if next, leaves := d.model.Step(r.shard.Now, &held.visit); !leaves {
		r.setTimer(memoryTimer, position, next)
		return
	}
	if d.leaving.Packet = held.packet; r.shard.follower != nil {
		r.shard.follower.cause = held.cause
	}
	r.emit(&d.leaving, &held.effects)
	d.held.remove(position)
}

// eachName visits the names of the packets that are held, and of some that were.
func (d *memoryDelay) eachName(visit func(caching.Name)) {
	for i := range d.held.items {
		visit(d.held.items[i].packet.Name)
	}
}
