package actors

import (
	"github.com/asynkron/protoactor-go/actor"

	"github.com/ndnemu/ndnemu/internal/metrics"
)

// producer answers every Interest at once.
type producer struct {
	entity
	dataSize uint32
}

func (p *producer) Receive(context actor.Context) {
	if e, isEvent := context.Message().(*event); isEvent {
		p.handle(e)
	} else {
		p.lifecycle(context, p)
	}
}

func (p *producer) start() {
	run := p.shard.engine.plan
	p.dataSize = uint32(run.Scenario.Packets.DataOverhead + run.Producers[run.Entities[p.number].Index].Spec.Payload)
}

func (p *producer) handle(e *event) {
	p.shard.recorder.Produced(&e.packet)
	e.packet.Answer(p.number, p.dataSize, false)
	p.send(e.face, e)
}

func (p *producer) report(*metrics.Totals) {}
