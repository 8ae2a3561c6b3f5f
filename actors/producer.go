package actors

import (
	"github.com/asynkron/protoactor-go/actor"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/engine"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// producer answers every Interest at once, but for those that it is meant to ignore.
type producer struct {
	entity
	fixedPayload uint32
	sizesVary    bool
	freshness    forwarding.Freshness
	timeline     *timeline
}

func (p *producer) Receive(context actor.Context) {
	switch m := context.Message().(type) {
	case *engine.Message:
		if m.Kind == engine.Timeout {
			// It answers by the face that it was asked by, so a move changes only which link is up.
			p.timeline.advance(func(plan.Change) {})
		} else if !p.timeline.loses(m) {
			p.answer(m)
		}
	case *actor.Started:
		spec := p.shard.run.plan.Producers[p.planned().Index].Spec
		p.fixedPayload, p.sizesVary, p.freshness = uint32(spec.Payload.Size), spec.Payload.Varies(), p.shard.run.plan.Freshness(spec)
		p.openPorts(nil)
		p.timeline = newTimeline(&p.entity)
	}
}

func (p *producer) answer(m *engine.Message) {
	if p.shard.follower.follows(m.Packet.Name) {
		p.shard.follower.answers(p, m)
	}
	if p.shard.recorder.Produced(&m.Packet); m.Packet.Unanswered {
		return
	}
	if traffic := p.shard.real; traffic != nil && traffic.answerAt(p, m) {
		return
	}
	m.Packet.Answer(p.number(), p.dataSize(m.Packet.Name), false)
	m.Packet.Freshness = p.freshness
	p.sendOrMark(m.Face, m)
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
