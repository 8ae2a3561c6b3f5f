package actors

import (
	"errors"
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

// A closed client that ends so many requests in a row in no time is stuck. In the tail it just falls
// silent, since its requests go no further than its first router.
const (
	mostInstantRequests     = 1_000_000
	mostInstantTailRequests = 10_000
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
	timerSet     bool
	instant      int
	counts       metrics.Client
	group        *metrics.Group // nil if the run has one
	timeline     *timeline
	face         forwarding.Face          // of the router that it is at
	downloads    *downloads               // nil if each content is one packet
	reservations []*partition.Reservation // of the run
}

// plannedRequest is what the request timer stands for.
type plannedRequest struct {
	set    bool
	at     time.Duration
	name   caching.Name
	number int64
}

func (c *client) Receive(context actor.Context) {
	switch m := context.Message().(type) {
	case *engine.Message:
		if lost := m.Kind == engine.Packet && c.timeline.loses(m.Face, &m.Packet); !lost && !c.shard.draining {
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
		c.timerSet = false
		c.expire()
	case m.Timer.Kind == eventTimer:
		c.timeline.advance(func(change plan.Change) { c.face = change.(plan.Move).Face })
	case m.Timer.Kind == chunkTimer:
		c.downloads.pace(m.Timer.Item)
	}
	if next := c.open.next(); next != 0 && !c.timerSet {
		c.timerSet = true
		c.setTimer(retransmitTimer, 0, c.open.all[next].deadline)
	}
}

func (c *client) planRequest() {
	at, name, more := c.workload.Next(c.shard.Now)
	if !more {
		if err := c.workload.Err(); errors.Is(err, workload.ErrNoPrivateNames) {
			c.refuse("private_share", "lower it, or use fewer clients", "has used up its names for one-off content")
		} else if err != nil {
			c.shard.run.engine.Fail(err)
		}
		return
	}
	number := c.stages.Add(at, name)
	switch inTail := c.stage(number, at) == metrics.Tail; {
	case inTail && c.spec.Arrivals == scenario.Closed:
		// On links of no delay, the tail would otherwise be over before anything could see it begin.
		at++
	case !inTail && at >= workload.Farthest:
		c.refuse("arrivals", "give the run a shorter duration", "would still be asking after 70 years")
		return
	}
	c.next = plannedRequest{set: true, at: at, name: name, number: number}
	c.setTimer(requestTimer, 0, at)
}

func (c *client) stage(number int64, at time.Duration) metrics.Stage {
	return c.stages.Of(number, at, &c.shard.recorder.Period)
}

func (c *client) makeRequest() {
	c.next.set = false
	if c.downloads != nil {
		c.downloads.begin(c.next.name, c.next.number)
	} else {
		c.express(c.newRequest(c.next.name, c.next.number), false)
	}
	if c.spec.Arrivals != scenario.Closed {
		c.planRequest()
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

// shedRequestsAfter is how late a request may be in real time. It is less than for packets, so that under
// overload those under way can finish.
const shedRequestsAfter = 50 * time.Millisecond

func (c *client) shedRequest() {
	// A client that cannot even skip its requests fast enough must not outlast the run.
	last := c.shard.Now+c.shard.Late-engine.ShedAfter > c.shard.recorder.Period.End
	// A closed client slows down by itself.
	if c.spec.Arrivals == scenario.Closed && !last {
		c.makeRequest()
		return
	}
	c.shard.lateness.ShedRequests++
	if c.next.set = false; !last {
		c.planRequest()
	}
}

// finished reports whether all that the client has left to ask or to wait for is of the tail.
func (c *client) finished() bool {
	return c.awaited == 0 && (!c.next.set || c.stage(c.next.number, c.next.at) == metrics.Tail)
}

// express sends a request's Interest and waits one lifetime for it.
func (c *client) express(r request, again bool) {
	r.deadline = c.shard.Now + c.spec.Lifetime
	c.open.add(r)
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
	c.send(c.face, m)
}

func (c *client) expire() {
	for next := c.open.next(); next != 0 && c.open.all[next].deadline <= c.shard.Now; next = c.open.next() {
		r := c.open.take(next)
		if r.retries == 0 {
			c.end(r, metrics.Request{Source: metrics.Failed}, int64(c.shard.run.plan.Payload(r.name)))
			continue
		}
		r.retries--
		if r.stage == metrics.Measured {
			c.counts.Retransmissions++
		}
		c.express(r, true)
	}
}

func (c *client) satisfy(data *forwarding.Packet) {
	outcome := metrics.Request{Source: metrics.FromProducer, Server: data.Server, Hops: data.Hops}
	if data.FromCache {
		outcome.Source = metrics.FromCache
	}
	for position := c.open.find(data.Name); position != 0; position = c.open.find(data.Name) {
		if c.downloads != nil {
			c.downloads.learn(c.open.all[position].download, &data.Packet)
		}
		c.end(c.open.take(position), outcome, int64(data.UnmarkedSize())-int64(c.shard.run.plan.Scenario.Packets.DataOverhead))
	}
}

func (c *client) end(r request, outcome metrics.Request, payload int64) {
	outcome.Start, outcome.End, outcome.Name, outcome.Serial, outcome.Client = r.start, c.shard.Now, r.name, r.serial, c.index
	c.opened(r.stage, -1)
	if c.shard.recorder.Ended(&c.counts, &outcome, r.stage); r.stage == metrics.Measured {
		c.shard.logRequest(&outcome)
		c.shard.recorder.Delivered(c.group, outcome.Source, payload)
		c.group.Ended(&outcome)
		if outcome.Source == metrics.FromCache && int(r.retries) < c.spec.Retries {
			c.shard.recorder.AddFor(c.group, metrics.FromCacheAfterRetry, 1)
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
	} else if c.spec.Arrivals == scenario.Closed {
		c.askAgain(r.start)
	}
}

// askAgain goes on after a closed client's request or download, which began at some time. It watches for
// a client with no end of requests that stops time from passing.
func (c *client) askAgain(began time.Duration) {
	now, s := c.shard.Now, c.shard.run.plan.Scenario
	inTail := c.stage(c.next.number, now) == metrics.Tail
	endsByCount := s.Duration.Requests != 0 && now >= s.Warmup.Time && !inTail
	if c.instant++; now > began || c.spec.Trace != nil || endsByCount {
		c.instant = 0
	}
	switch {
	case inTail && c.instant >= mostInstantTailRequests:
	case c.instant >= mostInstantRequests:
		c.refuse("arrivals", "give topology.access_links a delay", "has closed arrivals and its cache answers everything in no time, so the run would never end")
	default:
		c.planRequest()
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
