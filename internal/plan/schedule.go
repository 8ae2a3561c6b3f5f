package plan

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/internal/metrics"
	"github.com/ndnemu/ndnemu/internal/scenario"
	"github.com/ndnemu/ndnemu/internal/units"
	"github.com/ndnemu/ndnemu/internal/workload"
)

// Schedule says when a run measures, and which requests.
type Schedule struct {
	Metrics metrics.Settings
	// How long closed clients and downloads take over a number of requests shows only in the run. FindStart
	// and FindEnd then leave it to the engine to find that end of the period, which is metrics.Endless until
	// it has.
	FindStart, FindEnd bool

	plan   *Plan
	quotas []Quota // by client; nil unless the scenario counts requests
}

// Schedule is quick unless the scenario counts requests. Then it draws them all ahead of the run, in order
// of time, to give each client its share of the warm-up and of the measured ones.
func (p *Plan) Schedule(ctx context.Context) (*Schedule, error) {
	s := &Schedule{Metrics: p.Metrics, plan: p}
	if !p.Scenario.CountsRequests() {
		return s, nil
	}
	s.quotas = make([]Quota, len(p.Clients))
	warmup, duration, upcoming := p.Scenario.Warmup, p.Scenario.Duration, p.newRequestOrder()
	for upcoming.Len() > 0 && upcoming.next() < warmup.Time && ctx.Err() == nil {
		upcoming.advance()
	}
	warmedUp := upcoming.take(ctx, warmup.Requests, func(client int32, n int64) { s.quotas[client].Warmup += n })
	measured := upcoming.take(ctx, duration.Requests, func(client int32, n int64) { s.quotas[client].Measured += n })
	if err := ctx.Err(); err != nil {
		return nil, context.Cause(ctx)
	}
	period := &s.Metrics.Period
	if p.hasClosedClients() || p.HasFiles {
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
		return nil, p.tooManyRequests()
	}
	s.Metrics.SampleEvery = max(cmp.Or(s.Metrics.SampleEvery, scenario.UsualSampleInterval(period.End)), scenario.LeastSampleInterval(period.End))
	return s, nil
}

func (p *Plan) hasClosedClients() bool {
	return slices.ContainsFunc(p.Scenario.Clients, func(c scenario.Client) bool { return c.Arrivals == scenario.Closed })
}

// ExpectedTime is a length as a time. For a number of requests it is an estimate from the clients' rates.
func (p *Plan) ExpectedTime(length scenario.Length) time.Duration {
	if length.Requests == 0 {
		return length.Time
	}
	rate := 0.0
	for i := range p.Clients {
		rate += p.Clients[i].Rate
	}
	return time.Duration(min(float64(length.Requests)/rate*float64(time.Second), workload.Farthest))
}

// checkCounts refuses at once a count that would take ages to draw. Traces run out by themselves.
func (p *Plan) checkCounts() error {
	s := p.Scenario
	if s.CountsRequests() && len(p.Inputs.Traces) < len(s.Clients) && p.ExpectedTime(s.Warmup)+p.ExpectedTime(s.Duration) > scenario.MaxTime {
		return p.tooManyRequests()
	}
	return nil
}

func (p *Plan) tooManyRequests() error {
	return p.Scenario.Errorf("duration", "count fewer requests, or raise the clients' rates",
		"with the warm-up it would take more than %s", units.FormatDuration(scenario.MaxTime))
}

// Fraction says how much of the run some counts stand for, from 0 to 1.
func (p *Plan) Fraction(counts metrics.Counts) float64 {
	s := p.Scenario
	byRequests := s.Warmup.Requests + s.Duration.Requests
	switch {
	case s.Endless():
		byRequests = 0
		for _, spool := range p.Inputs.Traces {
			byRequests += spool.Requests()
		}
	case s.Warmup.Time != 0 || s.Duration.Time != 0:
		return min(1, float64(counts.Now)/float64(p.ExpectedTime(s.Warmup)+p.ExpectedTime(s.Duration)))
	}
	return min(1, float64(counts.Requests)/float64(max(1, byRequests)))
}
