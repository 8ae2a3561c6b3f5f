package plan

import (
	"time"

	"github.com/ndnemu/ndnemu/internal/base/portable"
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

// mostProgress is where progress stays in a run that takes longer than foreseen.
const mostProgress = 0.99

// Fraction says how much of a run that is not yet over some counts stand for.
func (p *Plan) Fraction(counts metrics.Counts) float64 {
	s := p.Scenario
	if s.Endless() {
		var requests int64
		for _, spool := range p.Inputs.Traces {
			requests += spool.Requests()
		}
		return min(mostProgress, float64(counts.Requests)/float64(max(1, requests)))
	}
	if s.Warmup.Time == 0 && s.Duration.Time == 0 && s.ClientsWaitForData() {
		return min(mostProgress, float64(counts.Requests)/float64(s.Warmup.Requests+s.Duration.Requests))
	}
	// The load goes on until the last measured request has ended, which after a loss takes retransmissions.
	// What is then in flight takes about as long again, at a falling rate.
	tail := 1.5 * float64(p.longestAnswer)
	for i := 0; i < len(s.Clients) && counts.Drops > 0; i++ {
		tail = max(tail, float64(s.Clients[i].Timeout())*expectedTries(counts, s.Clients[i].Retries))
	}
	return min(mostProgress, float64(counts.Now)/(float64(p.ExpectedTime(s.Warmup)+p.ExpectedTime(s.Duration))+tail))
}

// expectedTries is about how many timeouts the unluckiest request takes, at the losses so far.
func expectedTries(counts metrics.Counts, retries int) float64 {
	// Shards publish at their own pace, so drops can show before any request does.
	requests := float64(max(1, counts.Requests))
	lost := float64(counts.Drops) / (float64(counts.Drops) + requests)
	return min(float64(retries+1), portable.Log(requests+1)/-portable.Log(lost))
}
