package actors

import (
	"fmt"
	"time"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/base/seeded"
	"github.com/ndnemu/ndnemu/internal/engine"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/partition"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/model/schedule"
	"github.com/ndnemu/ndnemu/internal/model/workload"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// client makes the requests of its workload, retransmits, and times each request on its own.
type client struct {
	entity
	index        int32 // in the plan's clients
	spec         *scenario.Client
	interestSize uint32
	workload     *workload.Source
	stages       schedule.Stages
	next         plannedRequest
	awaited      int // requests and downloads that are open, those of the tail aside
	serial       uint64
	open         openRequests
	timeout      time.Duration // as of the last check, if it adapts
	timerSet     bool
	waits        bool // for Data before it asks again
	instant      int
	counts       metrics.Client
	group        *metrics.Group // nil if the run has one
	timeline     *timeline
	face         forwarding.Face          // of the router that it is at
	downloads    *downloads               // nil if each content is one packet
	window       *window                  // nil unless its arrivals go by one
	adaptive     *workload.AdaptiveTimer  // nil for a fixed timeout
	reservations []*partition.Reservation // of the run
}

func (c *client) Receive(context actor.Context) {
	switch m := context.Message().(type) {
	case *engine.Message:
		if m.Kind == engine.Packet && c.timeline.loses(m) {
			return
		}
		if m.Kind == engine.Packet && c.shard.follower.follows(m.Packet.Name) {
			c.shard.follower.receives(c, m)
		}
		if !c.shard.draining {
			c.handle(m)
		}
	case *actor.Started:
		c.openPorts(nil)
		c.timeline = newTimeline(&c.entity)
		c.start()
	}
}

func (c *client) start() {
	p := c.shard.run.plan
	c.index, c.counts.Entity = c.planned().Index, c.number()
	c.spec, c.interestSize = p.Clients[c.index].Spec, uint32(p.Scenario.Packets.InterestSize)
	c.workload, c.reservations = p.NewWorkload(c.index), p.Reservations
	if files := p.Clients[c.index].Files; files != nil {
		c.downloads = &downloads{client: c, files: files, guides: p.Guides}
	}
	c.timeout, c.waits = c.spec.Timeout(), c.spec.Arrivals.WaitForData()
	if c.spec.AdaptsTimeout() {
		c.adaptive = new(workload.AdaptiveTimer)
	}
	if c.spec.Arrivals == scenario.Windowed {
		c.window = newWindow(c.spec.Window)
	}
	c.group = c.shard.recorder.Group(p.Clients[c.index].Group)
	c.stages = c.shard.run.schedule.StagesOf(c.index)
	c.shard.busyClients = append(c.shard.busyClients, c)
	c.planRequest()
}

func (c *client) handle(m *engine.Message) {
	switch {
	case m.Kind == engine.Packet && m.Packet.Nack != forwarding.NoNack:
		// As in ndnSIM, only its timer makes a client ask again.
		if m.Packet.Measured {
			c.shard.recorder.AddFor(c.group, metrics.NacksAtClients, 1)
		}
	case m.Kind == engine.Packet:
		c.satisfy(&m.Packet)
	case m.Timer.Kind == requestTimer && c.shard.Late > shedRequestsAfter:
		c.shedRequest()
	case m.Timer.Kind == requestTimer:
		c.makeRequest()
	case m.Timer.Kind == retransmitTimer:
		c.expire()
	case m.Timer.Kind == eventTimer:
		c.timeline.advance(func(change plan.Change) { c.face = change.(plan.Move).Face })
	case m.Timer.Kind == chunkTimer:
		c.downloads.pace(m.Timer.Item)
	}
	if next := c.open.next(); next != 0 && !c.timerSet {
		c.watchTimeouts(c.open.all[next].sent)
	}
}

func (c *client) newRequest(name caching.Name, number int64) request {
	now := c.shard.Now
	stage := c.stage(number, now)
	c.serial++
	c.opened(stage, 1)
	c.shard.recorder.Requested(stage)
	if stage == metrics.Warmup {
		c.counts.InWarmup++
	}
	if stage != metrics.Tail {
		c.counts.LastRequest = now
	}
	return request{name: name, start: now, serial: c.serial, retries: int16(c.spec.Retries), stage: stage}
}

// opened notes that a request or download has begun, or with -1 that it has ended.
func (c *client) opened(stage metrics.Stage, change int) {
	if stage != metrics.Tail {
		c.awaited += change
	}
}

// express sends a request's Interest.
func (c *client) express(r request, again bool) {
	r.sent = c.shard.Now
	if c.open.add(r); c.spec.Window != nil {
		c.windowOf(r.download).Sent(again)
	}
	m := &c.shard.outgoing
	m.Packet = forwarding.Packet{
		// The ID of the next message is unique in the run, so nonces need no random stream.
		Nonce: uint32(seeded.Mix(c.sender.NextID())), Lifetime: c.spec.Lifetime, Size: c.interestSize,
		Retransmitted: again, Measured: r.stage == metrics.Measured,
		MustBeFresh: c.spec.MustBeFresh, Unanswered: c.workload.Unanswered(r.name),
	}
	m.Packet.Name = r.name
	if c.downloads != nil {
		c.downloads.guide(r.download, &m.Packet.Packet)
	}
	if c.shard.follower.follows(r.name) {
		c.shard.follower.asks(c, &r, again)
	}
	c.send(c.face, m)
}

func (c *client) satisfy(data *forwarding.Packet) {
	outcome := metrics.Request{Source: metrics.FromProducer, Server: data.Server, Hops: data.Hops}
	if data.FromCache {
		outcome.Source = metrics.FromCache
	}
	position := c.open.find(data.Name)
	if c.adaptive != nil && position != 0 {
		c.measureRoundTrip(position)
	}
	// A window may ask for the name anew meanwhile, and this Data is no answer to that.
	for last := c.serial; position != 0; position = c.open.findUpTo(data.Name, last) {
		r := c.open.take(position)
		if c.spec.Window != nil {
			c.windowOf(r.download).Answered(c.shard.Now, c.numberInWindow(&r), data.Marked)
		}
		if c.downloads != nil {
			c.downloads.learn(r.download, &data.Packet)
		}
		c.end(r, outcome, int64(data.UnmarkedSize())-int64(c.shard.run.plan.Scenario.Packets.DataOverhead))
	}
}

func (c *client) end(r request, outcome metrics.Request, payload int64) {
	outcome.Start, outcome.End, outcome.Name, outcome.Serial, outcome.Client = r.start, c.shard.Now, r.name, r.serial, c.index
	if c.opened(r.stage, -1); c.shard.follower.follows(r.name) {
		c.shard.follower.ends(c, &outcome)
	}
	if c.shard.countEnded(&c.counts, c.group, &outcome, r.stage, payload, int(r.retries) < c.spec.Retries); r.stage == metrics.Measured {
		if c.shard.run.plan.Network.PastRandomEvents(outcome.End) {
			c.shard.recorder.Add(metrics.OutlastedEvents, 1)
		}
		if p := c.shard.run.plan; p.Strays && outcome.Source == metrics.FromCache && !p.OnBestRoute(c.number(), r.name, outcome.Server) {
			c.shard.recorder.AddFor(c.group, metrics.OffPathHits, 1)
		}
		if c.reservations != nil && partition.Covering(c.reservations, r.name) >= 0 {
			c.shard.recorder.Reserved.Add(&outcome)
		}
	}
	if c.downloads != nil {
		c.downloads.chunkEnded(r.download, outcome.Source == metrics.Failed)
	} else if c.waits {
		c.afterAnswer(r.start)
	}
}

// refuse fails the run for a fault in one of the keys of the client's group.
func (c *client) refuse(key, remedy, problem string) {
	p := c.shard.run.plan
	c.shard.run.engine.Fail(p.Scenario.Errorf(fmt.Sprintf("clients.%d.%s", p.Clients[c.index].Group, key), remedy, "%s %s", p.Name(c.number()), problem))
}

func (c *client) report(totals *metrics.Totals) {
	c.entity.report(totals)
	c.timeline.report(totals)
	totals.Clients = append(totals.Clients, c.counts)
}
