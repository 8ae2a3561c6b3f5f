package plan

import (
	"time"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/input/units"
	"github.com/ndnemu/ndnemu/internal/model/workload"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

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
		return p.TooManyRequests()
	}
	return nil
}

// TooManyRequests is the error for counts that take longer than a run may.
func (p *Plan) TooManyRequests() error {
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
