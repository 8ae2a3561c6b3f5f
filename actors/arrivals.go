package actors

import (
	"errors"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/engine"
	"github.com/ndnemu/ndnemu/internal/model/workload"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// A client that waits for Data and ends so many requests in a row in no time is stuck. In the tail it just falls
// silent, since its requests go no further than its first router.
const (
	mostInstantRequests     = 1_000_000
	mostInstantTailRequests = 10_000
)

// plannedRequest is what the request timer stands for.
type plannedRequest struct {
	set    bool
	at     time.Duration
	name   caching.Name
	number int64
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
	case inTail && c.waits:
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
	if !c.waits {
		c.planRequest()
	} else if c.window != nil {
		c.fillWindow(0)
	}
}

// afterAnswer lets a client that waits for Data go on, when a request or download that began at some time has
// ended. It counts those that took no time, unless their number has a limit.
func (c *client) afterAnswer(began time.Duration) {
	now, s := c.shard.Now, c.shard.run.plan.Scenario
	endsByCount := s.Duration.Requests != 0 && now >= s.Warmup.Time && c.stage(c.next.number, now) != metrics.Tail
	if c.instant++; now > began || c.spec.Trace != nil || endsByCount {
		c.instant = 0
	}
	if c.window != nil {
		c.fillWindow(0)
	} else {
		c.askAgain()
	}
}

// askAgain plans the next request of a client that waits for Data, unless it stops time from passing.
func (c *client) askAgain() {
	switch {
	case c.instant >= mostInstantTailRequests && c.stage(c.next.number, c.shard.Now) == metrics.Tail:
	case c.instant*c.instantWeight() >= mostInstantRequests:
		c.refuse("arrivals", "give topology.access_links a delay",
			"has "+string(c.spec.Arrivals)+" arrivals and its cache answers everything in no time, so the run would never end")
	default:
		c.planRequest()
	}
}

// instantWeight counts a window's download as its chunks, up to 100, so that long files do not put off the refusal.
func (c *client) instantWeight() int {
	if c.window == nil || c.downloads == nil || c.instant == 0 {
		return 1
	}
	return min(100, c.downloads.all.items[c.downloads.latest].chunks)
}

// shedRequestsAfter is how late a request may be in real time. It is less than for packets, so that under
// overload those under way can finish.
const shedRequestsAfter = 50 * time.Millisecond

func (c *client) shedRequest() {
	// A client that cannot even skip its requests fast enough must not outlast the run.
	last := c.shard.Now+c.shard.Late-engine.ShedAfter > c.shard.recorder.Period.End
	// A client that waits for Data slows down by itself.
	if c.waits && !last {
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
