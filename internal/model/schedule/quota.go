package schedule

import (
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// quota says which of one client's requests are measured in a run that counts them: the first Warmup
// are not, and the next Measured are. Each chunk of a file is a request.
type quota struct{ Warmup, Measured int64 }

// Stages tells one client which stage of the run each of its requests belongs to.
type Stages struct {
	scenario *scenario.Scenario
	schedule *Schedule
	client   *plan.Client
	quota    quota
	planned  int64
}

// StagesOf starts the Stages of the client at an index.
func (s *Schedule) StagesOf(index int32) Stages {
	stages := Stages{scenario: s.plan.Scenario, schedule: s, client: &s.plan.Clients[index]}
	if s.quotas != nil {
		stages.quota = s.quotas[index]
	}
	return stages
}

// Add numbers the client's next request, which is due at a time. For a file it gives the number of the
// first chunk, and the others follow on from it.
func (s *Stages) Add(at time.Duration, name caching.Name) int64 {
	number := s.planned
	s.planned += int64(s.client.Files.Chunks(name))
	if at < s.scenario.Warmup.Time {
		s.quota.Warmup = s.planned
	}
	return number
}

// Of gives the stage of the request with a number that is made at a time. The period is the run's, as far
// as it is known.
func (s *Stages) Of(number int64, at time.Duration, period *metrics.Period) metrics.Stage {
	counted := s.scenario.Duration.Requests != 0
	switch {
	case counted && number >= s.quota.Warmup+s.quota.Measured, at >= period.End && (!counted || s.schedule.Stopped):
		return metrics.Tail
	case at < s.scenario.Warmup.Time, s.scenario.CountsRequests() && number < s.quota.Warmup:
		return metrics.Warmup
	default:
		return metrics.Measured
	}
}
