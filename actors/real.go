package actors

import (
	"fmt"
	"log/slog"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/engine"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/real/faces"
	"github.com/ndnemu/ndnemu/internal/real/names"
	"github.com/ndnemu/ndnemu/internal/real/ndn"
)

// realTraffic is what the actors of a served run share of real applications. It is the engine's Outside.
type realTraffic struct {
	plan      *plan.Served
	shard     *shard
	hub       *faces.Hub
	names     *names.Table
	consumers []*consumerGateway // by face
	producers []*producerGateway
	apps      map[uint64]*application // by connection

	held      int // the weight of all open requests
	collected time.Duration
	warned    struct{ large, full, late bool }
	satisfied []caching.Name
}

// collectEvery is how often names are freed, and the real requests that have run out are ended.
const collectEvery = 100 * time.Millisecond

func newRealTraffic(p *plan.Served, s *shard) *realTraffic {
	t := &realTraffic{plan: p, shard: s, names: names.NewTable(p.Real), apps: map[uint64]*application{}}
	s.real, s.commons.Real = t, t.names
	return t
}

// newGateway gives nil for an entity that is none. It is called in the order of the entities, and so of the faces.
func (t *realTraffic) newGateway(number int32) (made member) {
	base := gateway{entity: entity{shard: t.shard, sender: engine.NewSender(number)}, real: t}
	for face, g := range t.plan.Gateways {
		switch base.face = face; number {
		case g.Consumer:
			t.consumers = append(t.consumers, &consumerGateway{gateway: base, open: map[caching.Name][]*realRequest{}})
			made = t.consumers[face]
		case g.Producer:
			t.producers = append(t.producers, &producerGateway{base, map[handedKey]handedInterest{}})
			made = t.producers[face]
		}
	}
	if made != nil {
		t.shard.members = append(t.shard.members, made)
	}
	return made
}

// gateway is what the two actors of a face have in common.
type gateway struct {
	entity
	real *realTraffic
	face int
}

// events is nil, since no event can move a face.
func (*gateway) events() *timeline { return nil }

// Exchange takes one batch at a time, so that the engine can first do the work that it brings.
func (t *realTraffic) Exchange() (more bool) {
	t.hub.Flush()
	if t.shard.Now-t.collected >= collectEvery {
		t.collect()
	}
	batch, more := t.hub.Take()
	if !more {
		return false
	}
	app := t.application(batch.From)
	for i := 0; i < len(batch.Packets) && !app.floods; i++ {
		t.takeIn(app, &batch.Packets[i])
	}
	if batch.Closed {
		t.forget(app)
	}
	return true
}

func (t *realTraffic) takeIn(app *application, packet *ndn.Packet) {
	switch {
	case packet.Data != nil:
		t.producers[app.Face].publish(packet)
	case packet.Interest == nil:
	case packet.Nack != 0:
		t.producers[app.Face].refuse(packet)
	default:
		if command, isCommand := ndn.ReadCommand(packet.Interest.Name, app.ID); isCommand {
			t.obey(app, &command)
			app.Answer(ndn.Header{Token: packet.Token}, command.Reply().Wire)
		} else {
			t.consumers[app.Face].express(app, packet)
		}
	}
}

// Awaited reports whether a real request is open.
func (t *realTraffic) Awaited() bool {
	for _, c := range t.consumers {
		if len(c.open) > 0 {
			return true
		}
	}
	return false
}

// stop forgets the real requests that are open. They have neither failed nor been answered, so they are not counted.
func (t *realTraffic) stop() {
	for _, c := range t.consumers {
		c.expire()
		clear(c.open)
	}
}

func warnOnce(warned *bool, format string, args ...any) {
	if !*warned {
		*warned = true
		slog.Warn(fmt.Sprintf(format, args...))
	}
}

func (t *realTraffic) collect() {
	if t.collected = t.shard.Now; t.shard.Late > time.Second {
		warnOnce(&t.warned.late, "the host is over a second behind the clock, so applications see delays that are not the network's; lower the synthetic load")
	}
	for face := range t.consumers {
		t.consumers[face].expire()
		t.producers[face].expire()
	}
	before, _ := t.names.Size()
	t.names.Collect(t.inUse)
	if entries, nodes := t.names.Size(); entries != before {
		slog.Debug(fmt.Sprintf("%d real names are in use, with %d components", entries, nodes))
	}
}

// inUse visits the names that anything but a store holds.
func (t *realTraffic) inUse(visit func(caching.Name)) {
	s := t.shard
	s.InFlight(visit)
	for _, c := range t.consumers {
		for name := range c.open {
			visit(name)
		}
	}
	for _, p := range t.producers {
		for key := range p.handed {
			visit(key.name)
		}
	}
	for i := range s.routers {
		r := &s.routers[i]
		for name := range r.tables.MayBePending(s.Now) {
			visit(name)
		}
		if r.parts.memory != nil {
			r.parts.memory.eachName(visit)
		}
	}
}

func (t *realTraffic) watchStores() {
	for i := range t.shard.routers {
		parts := t.shard.routers[i].parts
		parts.observers = append(parts.observers, copyCounter{t.names})
	}
}

// copyCounter keeps the bytes of real Data alive while a store holds it.
type copyCounter struct{ names *names.Table }

func (c copyCounter) routed(packet *forwarding.Packet, effects *forwarding.Effects) {
	if effects.Stored {
		c.names.Stored(packet.Name, 1)
	}
	for name := range effects.Victims() {
		c.names.Stored(name, -1)
	}
}

func (copyCounter) noteState() {}
