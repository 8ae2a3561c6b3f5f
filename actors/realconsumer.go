package actors

import (
	"slices"
	"time"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/base/seeded"
	"github.com/ndnemu/ndnemu/internal/engine"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/real/ndn"
)

// consumerGateway is the client that stands for all applications at one face.
type consumerGateway struct {
	gateway
	open   map[caching.Name][]*realRequest
	serial uint64
	counts metrics.Client
	group  *metrics.Group
}

// realRequest is an application's Interest and its retransmissions.
type realRequest struct {
	app            *application
	packet         ndn.Packet // the latest
	start, expires time.Duration
	serial         uint64
	weight         int
	stage          metrics.Stage
	retransmitted  bool
}

// longestRealLifetime bounds how long the Interests of an application that has gone can take memory.
const longestRealLifetime = time.Hour

func (c *consumerGateway) Receive(context actor.Context) {
	switch m := context.Message().(type) {
	case *engine.Message:
		if m.Packet.IsData {
			c.satisfy(&m.Packet)
		} else {
			c.nacked(&m.Packet)
		}
	case *actor.Started:
		c.openPorts(nil)
		c.counts.Entity, c.group = c.number(), c.shard.recorder.Group(c.real.plan.Clients[c.planned().Index].Group)
	}
}

// express puts an application's Interest on the access link.
func (c *consumerGateway) express(app *application, packet *ndn.Packet) {
	interest := packet.Interest
	if interest.HasHopLimit && interest.HopLimit == 0 {
		return
	}
	if !interest.HasNonce {
		interest.HasNonce, interest.Nonce = true, uint32(seeded.Mix(c.sender.NextID()))
	}
	if c.real.held > mostHeldByAll {
		warnOnce(&c.real.warned.full, "Interests get a Nack for congestion while the unanswered ones of all applications take over %d MiB", mostHeldByAll>>20)
		app.Answer(ndn.Header{Token: packet.Token, Nack: ndn.Congestion}, packet.Wire)
		return
	}
	entry := c.real.entryOf(interest)
	if entry == nil {
		app.Answer(ndn.Header{Token: packet.Token, Nack: ndn.NoRoute}, packet.Wire)
		return
	}
	r := c.requestFor(app, entry.Number, packet)
	if r == nil {
		return
	}
	entry.Asker = app.ID
	lifetime := min(max(1, interest.Lifetime), longestRealLifetime)
	r.packet, r.expires = *packet, max(r.expires, c.shard.Now+lifetime)
	m := &c.shard.outgoing
	m.Packet = forwarding.Packet{
		Nonce: interest.Nonce, Lifetime: lifetime, Size: uint32(len(packet.Wire)),
		Retransmitted: r.retransmitted, Measured: r.stage == metrics.Measured, MustBeFresh: interest.MustBeFresh,
	}
	m.Packet.Name = entry.Number
	c.send(0, m)
}

// requestFor gives the open request that an Interest repeats, or a new one, or nil if the application has too many.
func (c *consumerGateway) requestFor(app *application, name caching.Name, packet *ndn.Packet) *realRequest {
	now := c.shard.Now
	c.failExpired(name)
	for _, r := range c.open[name] {
		if r.app == app && r.packet.Interest.MustBeFresh == packet.Interest.MustBeFresh {
			if r.retransmitted = true; r.stage == metrics.Measured {
				c.counts.Retransmissions++
			}
			return r
		}
	}
	c.serial++
	r := &realRequest{app: app, start: now, serial: c.serial, weight: weight(packet.Interest.Name, len(packet.Wire)), stage: metrics.Warmup}
	if !app.hold(r.weight) {
		return nil
	}
	if c.shard.recorder.Period.Contains(now) {
		r.stage = metrics.Measured
	}
	c.open[name], c.real.held = append(c.open[name], r), c.real.held+r.weight
	return r
}

// settle takes out those of a name's requests that ends reports as ended.
func (c *consumerGateway) settle(name caching.Name, ends func(*realRequest) bool) {
	open := c.open[name]
	if left := slices.DeleteFunc(open, ends); len(left) == 0 {
		delete(c.open, name)
	} else if len(left) < len(open) {
		c.open[name] = left
	}
}

func (c *consumerGateway) expire() {
	for name := range c.open {
		c.failExpired(name)
	}
}

func (c *consumerGateway) failExpired(name caching.Name) {
	c.settle(name, func(r *realRequest) bool {
		if r.expires > c.shard.Now {
			return false
		}
		c.end(r, metrics.Request{Name: name, Source: metrics.Failed}, 0)
		return true
	})
}

func (c *consumerGateway) satisfy(packet *forwarding.Packet) {
	t, entry := c.real, c.real.names.Find(packet.Name)
	if entry == nil {
		return
	}
	outcome := metrics.Request{Name: packet.Name, Source: metrics.FromProducer, Server: packet.Server, Hops: packet.Hops}
	if packet.FromCache {
		outcome.Source = metrics.FromCache
	}
	t.satisfied = t.names.AppendSatisfied(t.satisfied[:0], packet.Name)
	for _, name := range t.satisfied {
		c.settle(name, func(r *realRequest) bool {
			if r.expires <= c.shard.Now || r.packet.Interest.MustBeFresh && !packet.MeetsMustBeFresh() {
				return false
			}
			r.app.Answer(ndn.Header{Token: r.packet.Token, Marked: packet.Marked}, entry.Data.Wire)
			c.end(r, outcome, int64(len(entry.Data.Content)))
			return true
		})
	}
}

func (c *consumerGateway) nacked(nack *forwarding.Packet) {
	c.settle(nack.Name, func(r *realRequest) bool {
		interest := r.packet.Interest
		if interest.MustBeFresh != nack.MustBeFresh || nack.Nack == forwarding.NackDuplicate && interest.Nonce != nack.Nonce {
			return false
		}
		if r.app.Answer(ndn.Header{Token: r.packet.Token, Nack: uint8(nack.Nack)}, r.packet.Wire); r.stage == metrics.Measured {
			c.shard.recorder.AddFor(c.group, metrics.NacksAtClients, 1)
		}
		c.end(r, metrics.Request{Name: nack.Name, Source: metrics.Failed}, 0)
		return true
	})
}

// end counts the request only now, so that those which are open when the run is stopped leave no trace.
func (c *consumerGateway) end(r *realRequest, outcome metrics.Request, payload int64) {
	outcome.Start, outcome.End, outcome.Serial, outcome.Client = r.start, c.shard.Now, r.serial, c.planned().Index
	r.app.held, c.real.held = r.app.held-r.weight, c.real.held-r.weight
	c.shard.recorder.Requested(r.stage)
	c.shard.countEnded(&c.counts, c.group, &outcome, r.stage, payload, r.retransmitted)
}

// sent reports whether an application has sent the Interest of a packet.
func (c *consumerGateway) sent(app *application, interest *forwarding.Packet) bool {
	return slices.ContainsFunc(c.open[interest.Name], func(r *realRequest) bool { return r.app == app && r.packet.Interest.Nonce == interest.Nonce })
}

func (c *consumerGateway) report(totals *metrics.Totals) {
	c.entity.report(totals)
	totals.Clients = append(totals.Clients, c.counts)
}
