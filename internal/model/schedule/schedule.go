// Package schedule says which requests of a run are measured, and when the measured period begins and ends.
package schedule

import (
	"cmp"
	"context"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/model/workload"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// Schedule says when a run measures, and which requests.
type Schedule struct {
	Metrics metrics.Settings
	// How long downloads, and clients that wait for Data, take over a number of requests shows only in the run. FindStart
	// and FindEnd then leave it to the engine to find that end of the period, which is metrics.Endless until
	// it has.
	FindStart, FindEnd bool

	// Stopped says that the period was cut short, so that even a request which was counted out is of the tail after it.
	Stopped bool

	plan   *plan.Plan
	quotas []quota // by client; nil unless the scenario counts requests
}

// Of is quick unless the scenario counts requests. Then it draws them all ahead of the run, in order
// of time, to give each client its share of the warm-up and of the measured ones.
func Of(ctx context.Context, p *plan.Plan) (*Schedule, error) {
	s := &Schedule{Metrics: p.Metrics, plan: p}
	if !p.Scenario.CountsRequests() {
		return s, nil
	}
	s.quotas = make([]quota, len(p.Clients))
	warmup, duration, upcoming := p.Scenario.Warmup, p.Scenario.Duration, newRequestOrder(p)
	for upcoming.Len() > 0 && upcoming.next() < warmup.Time && ctx.Err() == nil {
		upcoming.advance()
	}
	warmedUp := upcoming.take(ctx, warmup.Requests, func(client int32, n int64) { s.quotas[client].Warmup += n })
	measured := upcoming.take(ctx, duration.Requests, func(client int32, n int64) { s.quotas[client].Measured += n })
	if err := ctx.Err(); err != nil {
		return nil, context.Cause(ctx)
	}
	period := &s.Metrics.Period
	if p.Scenario.ClientsWaitForData() || p.HasFiles {
		if s.FindStart, s.FindEnd = warmup.Requests != 0, duration.Requests != 0; s.FindStart {
			period.Start = metrics.Endless
		}
		return s, nil
	}
	if warmup.Requests != 0 {
		period.Start = warmedUp
	}
	switch {
	case duration.Time != 0:
		period.End = period.Start + duration.Time
	case duration.Requests != 0 && upcoming.Len() > 0:
		period.End = max(measured, upcoming.last+1)
	default:
		return s, nil // the requests run out, and the run ends with the last
	}
	if period.End > workload.Farthest {
		return nil, p.TooManyRequests()
	}
	s.Metrics.SampleEvery = max(cmp.Or(s.Metrics.SampleEvery, scenario.UsualSampleInterval(period.End)), scenario.LeastSampleInterval(period.End))
	return s, nil
}
