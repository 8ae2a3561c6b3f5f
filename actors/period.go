package actors

import (
	"cmp"
	"time"

	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// pollsPerRun sets how often the shards stop to see how far the clients have come: whenever the run has
// grown by one part in this many. The times depend on nothing but the run's events, so every layout sees
// the same.
const pollsPerRun = 1024

// pollsPerTail is the same for the tail, where a late poll wastes a little time and moves no measured period.
// On several nodes each poll is a round of messages.
const pollsPerTail = 16

// runToEnd runs the warm-up and the measured period, notes the state of the stores, and keeps up the load
// until no measured request is open. What is then in flight is drained, so that every packet is accounted for.
func (r *run) runToEnd() {
	period, now := r.shards[0].recorder.Period, time.Duration(0)
	if r.schedule.FindStart {
		now = r.runUntil(now, metrics.Endless, func() bool { return r.engine.OnAnyNode(r.measuring()) || r.clientsFinished() })
		if period.Start = now; r.plan.Scenario.Duration.Time != 0 {
			period.End = now + r.plan.Scenario.Duration.Time
		}
		r.setPeriod(period)
	}
	if r.schedule.FindEnd {
		period.End = r.runUntil(max(now, period.Start), metrics.Endless, r.clientsFinished)
		r.setPeriod(period)
	}
	if period.End == metrics.Endless && r.plan.Hosted() {
		// The policies' timers would never let the events run out.
		r.runUntil(now, metrics.Endless, r.clientsFinished)
		for _, s := range r.shards {
			s.quiet = true
		}
	}
	r.engine.RunBefore(period.End)
	r.engine.OnEveryShard(func(index int) { r.shards[index].endPeriod() })
	if period.End != metrics.Endless {
		r.runUntil(period.End, period.End, r.clientsFinished)
	}
	for _, s := range r.shards {
		s.draining, s.quiet = true, true
	}
	r.engine.RunBefore(forwarding.Never)
}

// lastPause is the latest time at which a stepped run can pause.
func (r *run) lastPause() time.Duration {
	return min(r.schedule.Metrics.End, cmp.Or(r.plan.Scenario.StoppedAt, scenario.MaxTime))
}

// stopAt runs to the time at which a stepped run was cut short, if there is one. Only then do the actors learn
// that the measured period ends there, as they did in that run.
func (r *run) stopAt(end time.Duration) {
	if end != 0 && end < r.schedule.Metrics.End {
		r.engine.RunBefore(end)
		r.shorten(end)
	}
}

func (r *run) shorten(end time.Duration) {
	if end != 0 && end < r.schedule.Metrics.End {
		r.schedule.Stopped = true
		for _, s := range r.shards {
			s.recorder.StopAt(end)
		}
	}
}

// runUntil runs at least to a time, and on to the first poll at which done holds. It gives that poll's time.
func (r *run) runUntil(now, tailStart time.Duration, done func() bool) time.Duration {
	for {
		next := r.engine.RunBefore(now)
		if next == forwarding.Never || done() || r.engine.Err() != nil {
			return now
		}
		now = max(now+max(now/pollsPerRun, (now-tailStart)/pollsPerTail), next+1)
	}
}

func (r *run) setPeriod(period metrics.Period) {
	for _, s := range r.shards {
		s.recorder.Period = period
	}
}

// measuring reports whether a client of this node has made a measured request.
func (r *run) measuring() bool {
	for _, s := range r.shards {
		if s.recorder.Requests > 0 {
			return true
		}
	}
	return false
}

// clientsFinished reports whether the clients of all nodes have only the tail left.
func (r *run) clientsFinished() bool {
	busy := false
	for _, s := range r.shards {
		busy = busy || !s.Finished()
	}
	return !r.engine.OnAnyNode(busy)
}
