package actors

import (
	"github.com/asynkron/protoactor-go/actor"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/engine"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// producer answers every Interest at once.
type producer struct {
	entity
	fixedPayload uint32
	sizesVary    bool
	timeline     *timeline
}

func (p *producer) Receive(context actor.Context) {
	switch m := context.Message().(type) {
	case *engine.Message:
		if m.Kind == engine.Timeout {
			// It answers by the face that it was asked by, so a move changes only which link is up.
			p.timeline.advance(func(plan.Change) {})
		} else if !p.timeline.loses(m.Face, &m.Packet) {
			p.answer(m)
		}
	case *actor.Started:
		payload := p.shard.run.plan.Producers[p.planned().Index].Spec.Payload
		p.fixedPayload, p.sizesVary = uint32(payload.Size), payload.Varies()
		p.openPorts(nil)
		p.timeline = newTimeline(&p.entity)
	}
}

func (p *producer) answer(m *engine.Message) {
	p.shard.recorder.Produced(&m.Packet)
	m.Packet.Answer(p.number(), p.dataSize(m.Packet.Name), false)
	p.send(m.Face, m)
}

func (p *producer) report(totals *metrics.Totals) {
	p.entity.report(totals)
	p.timeline.report(totals)
}

func (p *producer) dataSize(name caching.Name) uint32 {
	planned, payload := p.shard.run.plan, p.fixedPayload
	if p.sizesVary {
		payload = planned.Payload(name)
	}
	return payload + uint32(planned.Scenario.Packets.DataOverhead)
}
