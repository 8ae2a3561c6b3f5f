package tabulate

import (
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

// Summarize works out the run's entry in summary.json.
func (m Measurement) Summarize() results.Run {
	s, totals, outcomes := m.Run.Scenario, m.Totals, m.Totals.Outcomes()
	run := results.Run{
		ID: m.Run.ID, Seed: s.Seed, Labels: []string{}, Point: m.Run.Point,
		Placement: s.Routers.Placement.Name, Eviction: m.Plan.EvictionName(),
		Requests: totals.Requests, FromCache: outcomes.FromCache, FromProducer: outcomes.FromProducer, Failed: outcomes.Failed,
		HitRatio: ratio(outcomes.FromCache, totals.Requests), MeanHops: ratio(outcomes.Hops, outcomes.Satisfied()),
		ProducerInterests: totals.ProducerInterests, DelayMillis: results.DescribeDelays(&totals.Delays),
		DistinctCachedItems: int64(len(totals.Cached)),
		WarmupSeconds:       totals.Period.Start.Seconds(), MeasuredSeconds: m.measured().Seconds(),
	}
	if totals.PlacementEvicts {
		run.Eviction = run.Placement
	}
	for _, param := range m.Run.Params {
		run.Params, run.Labels = append(run.Params, results.Param{Key: param.Key, Value: param.Value}), append(run.Labels, param.Label)
	}
	if slices.ContainsFunc(m.Run.Params, func(p scenario.Param) bool { return p.Text != p.Label }) {
		for _, param := range m.Run.Params {
			run.FullLabels = append(run.FullLabels, param.Text)
		}
	}
	for _, router := range totals.Routers {
		run.Lookups += router.Lookups
		run.Hits += router.Hits
		run.Aggregated += router.Aggregated
		run.Evictions += router.Evictions
		run.CachedItems += router.CachedItems
		run.CapacityOnRoutes += int64(m.Plan.Capacity(m.Plan.Entities[router.Entity].Index))
	}
	run.LookupHitRatio, run.CopiesPerContent = ratio(run.Hits, run.Lookups), ratio(run.CachedItems, run.DistinctCachedItems)
	for _, client := range totals.Clients {
		run.Retransmissions += client.Retransmissions
	}
	for _, port := range totals.Ports {
		run.Drops += port.Drops
		run.PacketHops += port.Interests + port.Data
		run.TrueCost += port.Data
		run.MaxLinkUtilization = max(run.MaxLinkUtilization, m.utilization(port.Busy))
	}
	details := m.details()
	run.Files, run.Reservations, run.Classes, run.Memory = m.files(details, &run), m.reservations(), m.classes(details), m.memory(details)
	run.RequestsWanted, run.Traces = s.Duration.Requests, m.traces()
	run.Ceilings = m.ceilings()
	run.SetCounted(&totals.Counters)
	m.addGroups(&run)
	return run
}

func (m Measurement) measured() time.Duration { return m.Totals.MeasuredTime() }

// utilization stops at 1: what was queued in the last moments is sent after the end.
func (m Measurement) utilization(busy time.Duration) float64 {
	return min(1, ratio(int64(busy), int64(m.measured())))
}

func ratio(part, whole int64) float64 {
	if whole == 0 {
		return 0
	}
	return float64(part) / float64(whole)
}

func millis(d time.Duration) float64 { return float64(d) / 1e6 }
