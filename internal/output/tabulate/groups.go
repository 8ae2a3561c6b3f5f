package tabulate

import (
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

// addGroups sums up each client group, once the run's own fields are set.
func (m Measurement) addGroups(run *results.Run) {
	sums := make([]metrics.Client, len(m.Run.Scenario.Clients))
	for i := range m.Totals.Clients {
		client := &m.Totals.Clients[i]
		sum := &sums[m.Plan.Clients[m.Plan.Entities[client.Entity].Index].Group]
		sum.Merge(&client.Outcomes)
		sum.Retransmissions += client.Retransmissions
	}
	for index := range sums {
		sum := &sums[index]
		if m.Run.Scenario.Clients[index].Window != nil {
			run.WindowGroups++
		}
		counters, delays := m.Totals.OfGroup(index)
		run.AddGroup(results.Group{
			Name: m.Run.Scenario.GroupName(index), Requests: sum.Ended(), FromCache: sum.FromCache, FromProducer: sum.FromProducer, Failed: sum.Failed,
			HitRatio: ratio(sum.FromCache, sum.Ended()), MeanHops: ratio(sum.Hops, sum.Satisfied()),
			DelayMillis: results.DescribeDelays(delays), Retransmissions: sum.Retransmissions,
		}, counters)
	}
}
