package actors

import (
	"context"
	"time"

	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/model/layout"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// Stepper is a run on one shard that goes only as far as it is told. In its pauses, its plan can take more events.
type Stepper struct {
	run      *run
	plan     *plan.Open
	now      time.Duration
	stride   time.Duration // how far it runs without looking at the caller's context
	seen     metrics.Running
	watchers []*watcher // by router of the graph
	usage    struct{ setup, run time.Duration }
}

// Log is that of layout.Execution.
type Log = func(shard int, requests []metrics.Request) error

// NewStepper stands at time 0. The caller closes it.
func NewStepper(ctx context.Context, p *plan.Open, log Log) (*Stepper, error) {
	began := time.Now()
	// The end of the context stops the steps, but the requests that are open must still end.
	r, err := newRun(context.WithoutCancel(ctx), p.Plan, layout.Execution{Shards: []int{1}, Log: log})
	if err != nil {
		return nil, err
	}
	if err := r.spawn(r.newActor); err != nil {
		r.close()
		return nil, err
	}
	s := &Stepper{run: r, plan: p, stride: time.Microsecond, watchers: make([]*watcher, len(p.Levels))}
	for i := range r.shards[0].routers {
		router := &r.shards[0].routers[i]
		w := &watcher{router: router}
		router.parts.observers, s.watchers[router.planned().Index] = append(router.parts.observers, w), w
	}
	s.usage.setup = time.Since(began)
	return s, nil
}

// Now is the time of the pause. Nothing that is due then has happened yet.
func (s *Stepper) Now() time.Duration { return s.now }

// WarmingUp reports whether the measured time has yet to begin.
func (s *Stepper) WarmingUp() bool { return s.now <= s.run.schedule.Metrics.Start }

// Over reports whether the measured time is.
func (s *Stepper) Over() bool {
	end := s.run.lastPause()
	return s.now >= end || s.run.schedule.Metrics.End == metrics.Endless && s.run.clientsFinished()
}

// Advance runs on for some time. It pauses sooner when the measured time is over, or the context ends.
func (s *Stepper) Advance(ctx context.Context, by time.Duration) error {
	const shortStride, longStride = 10 * time.Millisecond, 100 * time.Millisecond // on the wall clock
	end := min(s.now+by, s.run.lastPause())
	if err := s.layOutBefore(end); err != nil {
		return err
	}
	for first := true; s.now < end && (first || ctx.Err() == nil) && s.run.engine.Err() == nil; first = false {
		began := time.Now()
		s.now = min(s.now+s.stride, end)
		s.run.engine.RunBefore(s.now)
		took := time.Since(began)
		if s.usage.run += took; took < shortStride {
			s.stride = min(2*s.stride, by)
		} else if took > longStride {
			s.stride = (s.stride + 1) / 2
		}
	}
	return s.run.err()
}

func (s *Stepper) layOutBefore(end time.Duration) error {
	// With one shard, the members are in the order of the entities.
	return s.plan.LayOutBefore(end, func(entity int32, events []plan.Event) { s.run.shards[0].members[entity].events().extend(events) })
}

// Requests gives what the clients have done since the last call.
func (s *Stepper) Requests() metrics.Running {
	all := s.run.shards[0].recorder.Running()
	since := all.Since(s.seen)
	s.seen = all
	return since
}

// Router gives what a router of the graph has seen since the last call for it, with its most requested names.
// The lists hold until then.
func (s *Stepper) Router(index, top int) RouterView { return s.watchers[index].take(top) }

// Finish ends the measured time now unless it is over, and the run as Run does. It says when it stopped the run, or 0.
func (s *Stepper) Finish() (_ *metrics.Totals, _ metrics.Usage, stoppedAt time.Duration, _ error) {
	began := time.Now()
	if stoppedAt = s.plan.Scenario.StoppedAt; !s.Over() {
		stoppedAt = s.now
	}
	if err := s.layOutBefore(forwarding.Never); err != nil {
		return nil, metrics.Usage{}, 0, err
	}
	s.run.stopAt(stoppedAt)
	totals, err := s.run.finish()
	return totals, s.run.usage(s.usage.setup, s.usage.run+time.Since(began)), stoppedAt, err
}

// Close stops the actors.
func (s *Stepper) Close() { s.run.close() }
