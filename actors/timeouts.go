package actors

import (
	"time"

	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// watchTimeouts sets the timer for the request that was sent longest ago.
func (c *client) watchTimeouts(sent time.Duration) {
	at := sent + c.timeout
	if c.adaptive != nil {
		at = c.adaptive.NextCheck(c.shard.Now, sent)
	}
	c.timerSet = true
	c.setTimer(retransmitTimer, 0, at)
}

// expire retransmits the requests that have timed out, and fails those that have no retries left.
func (c *client) expire() {
	if c.timerSet = false; c.adaptive != nil {
		c.timeout = c.adaptive.Timeout()
	}
	if c.spec.Window != nil {
		c.expireInWindows()
		return
	}
	for position := c.nextTimedOut(); position != 0; position = c.nextTimedOut() {
		if r := c.open.take(position); c.hasTriedEnough(&r) {
			c.giveUp(r)
		} else {
			c.retransmit(r)
		}
	}
}

// expireInWindows tells the windows of all timeouts before it fills them, so that the oldest requests go first.
func (c *client) expireInWindows() {
	var failed []request
	var downloads []int32
	for position := c.nextTimedOut(); position != 0; position = c.nextTimedOut() {
		r := &c.open.all[position]
		w := c.windowOf(r.download)
		if w.TimedOut(c.shard.Now); c.hasTriedEnough(r) {
			failed = append(failed, c.open.take(position))
			continue
		}
		c.open.setAside(position)
		w.wait(waitingRequest{r.serial, position})
		downloads = append(downloads, r.download)
	}
	for _, r := range failed {
		c.giveUp(r)
	}
	for _, download := range downloads {
		c.fillWindow(download)
	}
}

// mostTailRetries is for adaptive clients, whose last measured request can take hours to fail. The tail's requests
// would meanwhile pile up, and the work grow with the square of the retries.
const mostTailRetries = 4

func (c *client) hasTriedEnough(r *request) bool {
	return r.retries == 0 || c.adaptive != nil && r.stage == metrics.Tail && c.spec.Retries-int(r.retries) >= mostTailRetries
}

// nextTimedOut gives the position of a request that has timed out, or 0. An adaptive timer backs off for it.
func (c *client) nextTimedOut() int32 {
	position := c.open.next()
	if position == 0 || c.open.all[position].sent+c.timeout > c.shard.Now {
		return 0
	}
	if c.adaptive != nil {
		c.adaptive.BackOff()
	}
	return position
}

func (c *client) retransmit(r request) {
	r.retries--
	if r.stage == metrics.Measured {
		c.counts.Retransmissions++
	}
	c.express(r, true)
}

func (c *client) giveUp(r request) {
	c.end(r, metrics.Request{Source: metrics.Failed}, int64(c.shard.run.plan.Payload(r.name)))
}

// measureRoundTrip times the youngest request for a name, unless it is unclear which Interest the Data answers.
func (c *client) measureRoundTrip(position int32) {
	if r := &c.open.all[position]; r.older == 0 && int(r.retries) == c.spec.Retries && !c.open.isAside(position) {
		c.adaptive.Measure(c.shard.Now - r.sent)
	}
}
