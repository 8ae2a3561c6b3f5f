package actors

import (
	"slices"

	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

const (
	logBatch        = 4096
	largestLogBatch = 1 << 18
)

// logRequest adds a measured request to the log, if there is one.
func (s *shard) logRequest(request *metrics.Request) {
	if !s.run.plan.Scenario.Metrics.RequestLog || s.run.how.Log == nil {
		return
	}
	// Requests that end together are sorted together, so a batch waits until time has moved on, if it
	// does: a trace can be replayed in no time.
	if held := len(s.requests); held >= largestLogBatch || held >= logBatch && s.requests[held-1].End < request.End {
		s.flushLog()
	}
	s.requests = append(s.requests, *request)
}

func (s *shard) flushLog() {
	if len(s.requests) == 0 {
		return
	}
	slices.SortFunc(s.requests, metrics.CompareRequests)
	if err := s.run.how.Log(s.index, s.requests); err != nil {
		s.run.engine.Fail(err)
	}
	s.requests = s.requests[:0]
}
