package actors

import (
	"fmt"
	"time"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/metrics"
	"github.com/ndnemu/ndnemu/internal/partition"
	"github.com/ndnemu/ndnemu/internal/scenario"
	"github.com/ndnemu/ndnemu/internal/seeded"
	"github.com/ndnemu/ndnemu/internal/workload"
)

// mostInstantRequests is how many requests in a row a closed client may end in no time before the run
// is taken to be stuck.
const mostInstantRequests = 1_000_000

// client makes the requests of its workload, retransmits, and times each request on its own.
type client struct {
	entity
	index        int32 // in the plan's clients
	spec         *scenario.Client
	interestSize uint32
	workload     *workload.Source
	nextName     caching.Name // what the request timer stands for
	planned      bool         // the request timer is set
	serial       uint64
	open         openRequests
	timerSet     bool
	instant      int
	counts       metrics.Client
	downloads    *downloads               // nil if each content is one packet
	reservations []*partition.Reservation // of the run
}

func (c *client) Receive(context actor.Context) {
	if e, isEvent := context.Message().(*event); isEvent {
		c.handle(e)
	} else {
		c.lifecycle(context, c)
	}
}

func (c *client) start() {
	p := c.shard.engine.plan
	c.index, c.counts.Entity = p.Entities[c.number].Index, c.number
	c.spec, c.interestSize = p.Clients[c.index].Spec, uint32(p.Scenario.Packets.InterestSize)
	c.workload, c.reservations = p.NewWorkload(c.index), p.Reservations
	if files := p.Clients[c.index].Files; files != nil {
		c.downloads = &downloads{client: c, files: files, guides: p.Guides}
	}
	c.planRequest()
}

func (c *client) handle(e *event) {
	switch e.face {
	case requestTimer:
		c.makeRequest()
	case lateRequestTimer, lastRequestTimer:
		c.shedRequest(e.face == lastRequestTimer)
	case expiryTimer:
		c.timerSet = false
		c.expire()
	default:
		if e.face <= firstNumberedTimer {
			c.downloads.pace(int32(firstNumberedTimer - e.face))
		} else {
			c.satisfy(&e.packet)
		}
	}
	c.release(e)
	if next := c.open.next(); next != 0 && !c.timerSet {
		c.timerSet = true
		c.setTimer(expiryTimer, c.open.all[next].deadline)
	}
}

func (c *client) planRequest() {
	at, name, more := c.workload.Next(c.shard.now)
	if c.planned = more; more {
		c.nextName = name
		c.setTimer(requestTimer, at)
	} else if err := c.workload.Err(); err != nil {
		c.shard.engine.fail(err)
	}
}

func (c *client) makeRequest() {
	c.planned = false
	if c.downloads != nil {
		c.downloads.begin(c.nextName)
	} else {
		c.express(c.newRequest(c.nextName), false)
	}
	if c.spec.Arrivals != scenario.Closed {
		c.planRequest()
	}
}

func (c *client) newRequest(name caching.Name) request {
	c.serial++
	c.shard.recorder.Requested(c.shard.now)
	return request{name: name, start: c.shard.now, serial: c.serial, retries: int32(c.spec.Retries)}
}

func (c *client) shedRequest(last bool) {
	// A closed client slows down by itself.
	if c.spec.Arrivals == scenario.Closed && !last {
		c.makeRequest()
		return
	}
	c.shard.lateness.ShedRequests++
	if c.planned = false; !last {
		c.planRequest()
	}
}

// finished reports whether the client has nothing left to ask or to wait for.
func (c *client) finished() bool {
	return !c.planned && c.open.next() == 0 && (c.downloads == nil || c.downloads.all.len() == 0)
}

// express sends a request's Interest and waits one lifetime for it.
func (c *client) express(r request, again bool) {
	r.deadline = c.shard.now + c.spec.Lifetime
	c.open.add(r)
	e := c.shard.pool.get()
	e.packet = forwarding.Packet{
		// The order of the next message is unique in the run, so nonces need no random stream.
		Nonce: uint32(seeded.Mix(c.order + 1)), Lifetime: c.spec.Lifetime, Size: c.interestSize,
		Retransmitted: again, Measured: c.shard.recorder.Measuring(r.start),
	}
	e.packet.Name = r.name
	if c.downloads != nil {
		c.downloads.guide(r.download, &e.packet.Packet)
	}
	c.send(0, e)
}

func (c *client) expire() {
	for next := c.open.next(); next != 0 && c.open.all[next].deadline <= c.shard.now; next = c.open.next() {
		r := c.open.take(next)
		if r.retries == 0 {
			c.end(r, metrics.Request{Source: metrics.Failed})
			continue
		}
		r.retries--
		if c.shard.recorder.Measuring(r.start) {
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
		c.end(c.open.take(position), outcome)
	}
}

func (c *client) end(r request, outcome metrics.Request) {
	outcome.Start, outcome.End, outcome.Name, outcome.Serial, outcome.Client = r.start, c.shard.now, r.name, r.serial, c.index
	c.shard.recorder.Ended(&c.counts, &outcome)
	c.shard.logRequest(&outcome)
	if c.reservations != nil {
		c.shard.recorder.EndedIfReserved(c.reservations, &outcome)
	}
	if c.downloads != nil {
		c.downloads.chunkEnded(r.download, outcome.Source == metrics.Failed)
	} else if c.spec.Arrivals == scenario.Closed {
		c.askAgain(r.start)
	}
}

// askAgain goes on after a closed client's request or download, which began at some time.
func (c *client) askAgain(began time.Duration) {
	if c.makesProgress(c.shard.now - began) {
		c.planRequest()
	}
}

// makesProgress fails the run if a closed client with no end of requests stops time from passing.
func (c *client) makesProgress(delay time.Duration) bool {
	if c.instant++; delay > 0 || c.spec.Trace != nil {
		c.instant = 0
	}
	if c.instant < mostInstantRequests {
		return true
	}
	p := c.shard.engine.plan
	c.shard.engine.fail(p.Scenario.Errorf(fmt.Sprintf("clients.%d.arrivals", p.Clients[c.index].Group), "give topology.access_links a delay",
		"%s has closed arrivals and its cache answers everything in no time, so the run would never end", p.Name(c.number)))
	return false
}

func (c *client) report(totals *metrics.Totals) { totals.Clients = append(totals.Clients, c.counts) }
