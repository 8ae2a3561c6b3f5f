package actors

import (
	"github.com/asynkron/protoactor-go/actor"

	"github.com/ndnemu/ndnemu/internal/engine"
)

// producer answers every Interest at once.
type producer struct {
	entity
	dataSize uint32
}

func (p *producer) Receive(context actor.Context) {
	switch m := context.Message().(type) {
	case *engine.Message:
		p.shard.recorder.Produced(&m.Packet)
		m.Packet.Answer(p.number(), p.dataSize, false)
		p.send(m.Face, m)
	case *actor.Started:
		plan := p.shard.run.plan
		p.dataSize = uint32(plan.Scenario.Packets.DataOverhead + plan.Producers[p.planned().Index].Spec.Payload)
		p.openPorts(nil)
	}
}
