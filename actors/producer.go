package actors

import (
	"github.com/asynkron/protoactor-go/actor"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/engine"
)

// producer answers every Interest at once.
type producer struct {
	entity
	fixedPayload uint32
	sizesVary    bool
}

func (p *producer) Receive(context actor.Context) {
	switch m := context.Message().(type) {
	case *engine.Message:
		p.shard.recorder.Produced(&m.Packet)
		m.Packet.Answer(p.number(), p.dataSize(m.Packet.Name), false)
		p.send(m.Face, m)
	case *actor.Started:
		payload := p.shard.run.plan.Producers[p.planned().Index].Spec.Payload
		p.fixedPayload, p.sizesVary = uint32(payload.Size), payload.Varies()
		p.openPorts(nil)
	}
}

func (p *producer) dataSize(name caching.Name) uint32 {
	plan, payload := p.shard.run.plan, p.fixedPayload
	if p.sizesVary {
		payload = plan.Payload(name)
	}
	return payload + uint32(plan.Scenario.Packets.DataOverhead)
}
