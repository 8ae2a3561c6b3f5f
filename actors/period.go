package actors

import (
	"time"

	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/metrics"
)

// pollsPerRun sets how often the shards stop to see how far the clients have come: whenever the run has
// grown by one part in this many. The times depend on nothing but the run's events, so every layout sees
// the same.
const pollsPerRun = 1024

// runToEnd runs the warm-up and the measured period, notes the state of the stores, and keeps up the load
// until no measured request is open. What is then in flight is drained, so that the books balance.
func (g *engine) runToEnd() {
	period, now := g.schedule.Metrics.Period, time.Duration(0)
	if g.schedule.FindStart {
		now = g.runUntil(now, func() bool { return g.onAnyNode(g.measuring()) || g.clientsFinished() })
		if period.Start = now; g.plan.Scenario.Duration.Time != 0 {
			period.End = now + g.plan.Scenario.Duration.Time
		}
		g.setPeriod(period)
	}
	if g.schedule.FindEnd {
		period.End = g.runUntil(max(now, period.Start), g.clientsFinished)
		g.setPeriod(period)
	}
	g.runWindows(period.End)
	g.onEveryShard((*shard).endPeriod)
	if period.End != metrics.Endless {
		g.runUntil(period.End, g.clientsFinished)
	}
	for _, s := range g.shards {
		s.draining = true
	}
	g.runWindows(forwarding.Never)
}

// runUntil runs at least to a time, and on to the first poll at which done holds. It gives that poll's time.
func (g *engine) runUntil(now time.Duration, done func() bool) time.Duration {
	for {
		next := g.runWindows(now)
		if next == forwarding.Never || done() || g.context.Err() != nil {
			return now
		}
		now = max(now+now/pollsPerRun, next+1)
	}
}

func (g *engine) setPeriod(period metrics.Period) {
	for _, s := range g.shards {
		s.recorder.Period = period
	}
}

// measuring reports whether a client of this node has made a measured request.
func (g *engine) measuring() bool {
	for _, s := range g.shards {
		if s.recorder.Requests > 0 {
			return true
		}
	}
	return false
}

// clientsFinished reports whether the clients of all nodes have only the tail left.
func (g *engine) clientsFinished() bool {
	busy := false
	for _, s := range g.shards {
		busy = busy || !s.clientsFinished()
	}
	return !g.onAnyNode(busy)
}

// onAnyNode reports whether something holds here or on another node. All nodes must ask together. It
// travels as the time of an empty window, of which the nodes take the least.
func (g *engine) onAnyNode(holds bool) bool {
	if g.peers == nil || g.context.Err() != nil {
		return holds
	}
	vote := forwarding.Never
	if holds {
		vote = 0
	}
	_, least, err := g.peers.Swap(g.context, make([][]byte, len(g.batches)), vote)
	if err != nil {
		g.fail(err)
	}
	return least == 0
}

// clientsFinished looks at each client until it has finished, which it then stays.
func (s *shard) clientsFinished() bool {
	for len(s.busyClients) > 0 && s.busyClients[0].finished() {
		s.busyClients = s.busyClients[1:]
	}
	return len(s.busyClients) == 0
}

// endPeriod notes the state that results report "at the end", once.
func (s *shard) endPeriod() {
	if s.periodEnded {
		return
	}
	s.periodEnded = true
	s.recorder.FreezeStores()
	for _, b := range s.entities {
		b.noteState(&s.recorder.Totals)
	}
}
