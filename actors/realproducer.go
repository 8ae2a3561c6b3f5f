package actors

import (
	"maps"
	"time"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/engine"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/real/names"
	"github.com/ndnemu/ndnemu/internal/real/ndn"
)

// producerGateway is the producer that stands for all applications at one face.
type producerGateway struct {
	gateway
	// handed are the Interests that applications have yet to answer. Data goes on with what policies wrote in them.
	handed map[handedKey]handedInterest
}

type handedKey struct {
	name        caching.Name
	mustBeFresh bool
}

type handedInterest struct {
	packet  forwarding.Packet
	expires time.Duration
}

func (p *producerGateway) Receive(context actor.Context) {
	switch m := context.Message().(type) {
	case *engine.Message:
		if !p.shard.run.schedule.Stopped {
			p.ask(m)
		}
	case *actor.Started:
		p.openPorts(nil)
	}
}

// ask hands an Interest to an application, as the routers on its way have left it.
func (p *producerGateway) ask(m *engine.Message) {
	packet, entry := &m.Packet, p.real.names.Find(m.Packet.Name)
	app := p.answerer(entry, packet)
	if app == nil {
		p.sendNack(m, forwarding.NackNoRoute)
		return
	}
	interest := ndn.Interest{Name: entry.Name(), HasNonce: true}
	if entry.Interest != nil {
		interest = *entry.Interest
	}
	// The last hop was the access link, at whose end is no router.
	interest.HopLimit -= uint8(packet.Hops - 1)
	interest.Nonce, interest.Lifetime, interest.MustBeFresh = packet.Nonce, packet.Lifetime, packet.MustBeFresh
	p.shard.recorder.Produced(packet)
	app.Ask(ndn.Header{Marked: packet.Marked}, interest.Encode())
	p.handed[handedKey{packet.Name, packet.MustBeFresh}] = handedInterest{*packet, p.shard.Now + packet.Lifetime}
}

// answerer is the application here that first registered the longest prefix, and that did not send the Interest.
func (p *producerGateway) answerer(entry *names.Entry, interest *forwarding.Packet) *application {
	route := entry.Route()
	for i := 0; route != nil && i < len(route.Owners); i++ {
		app := p.real.apps[route.Owners[i].Connection]
		if app.Face == p.face && !app.Closed() && !p.real.consumers[p.face].sent(app, interest) {
			return app
		}
	}
	return nil
}

// publish sends an application's Data to the router, if it answers an Interest that came here.
func (p *producerGateway) publish(packet *ndn.Packet) {
	t, m, wanted := p.real, &p.shard.outgoing, false
	if !t.names.MayBeWanted(packet.Data.Name) {
		return
	}
	entry := t.names.AddData(packet.Data)
	t.satisfied = t.names.AppendSatisfied(t.satisfied[:0], entry.Number)
	for _, name := range t.satisfied {
		for _, key := range [...]handedKey{{name, false}, {name, true}} {
			if interest, waits := p.handed[key]; waits && (!wanted || !m.Packet.Measured) {
				m.Packet, wanted = interest.packet, true
			}
			delete(p.handed, key)
		}
	}
	if wanted {
		answerWith(&m.Packet, p.number(), entry)
		p.sendOrMark(0, m)
	}
}

// answerWith turns an Interest into real Data.
func answerWith(packet *forwarding.Packet, server int32, data *names.Entry) {
	packet.Answer(server, uint32(len(data.Data.Wire)), false)
	packet.Name, packet.Freshness = data.Number, forwarding.OwnFreshness
}

// refuse passes an application's Nack on, if it is for the latest Interest of its kind that came here.
func (p *producerGateway) refuse(nack *ndn.Packet) {
	for name := range p.real.names.InterestsFor(nack.Interest.Name) {
		key := handedKey{name, nack.Interest.MustBeFresh}
		if interest, waits := p.handed[key]; waits && interest.packet.Nonce == nack.Interest.Nonce {
			delete(p.handed, key)
			p.shard.outgoing.Packet = interest.packet
			p.sendNack(&p.shard.outgoing, forwarding.NackReason(nack.Nack))
		}
	}
}

func (p *producerGateway) sendNack(m *engine.Message, reason forwarding.NackReason) {
	packet := &m.Packet
	packet.Nack, packet.Size, packet.Marked, packet.Hops = reason, packet.UnmarkedSize()+plan.NackHeader, false, 0
	p.send(0, m)
}

func (p *producerGateway) expire() {
	maps.DeleteFunc(p.handed, func(_ handedKey, interest handedInterest) bool { return interest.expires <= p.shard.Now })
}
