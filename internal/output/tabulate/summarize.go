package tabulate

import (
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

// Name fills in what says which run of its study a summary is of.
func Name(summary *results.Run, run scenario.Run) {
	summary.ID, summary.Seed, summary.Point = run.ID, run.Scenario.Seed, run.Point
	summary.Params, summary.Labels, summary.FullLabels = nil, []string{}, nil
	shortened := slices.ContainsFunc(run.Params, func(p scenario.Param) bool { return p.Text != p.Label })
	for _, param := range run.Params {
		summary.Params, summary.Labels = append(summary.Params, results.Param{Key: param.Key, Value: param.Value}), append(summary.Labels, param.Label)
		if shortened {
			summary.FullLabels = append(summary.FullLabels, param.Text)
		}
	}
}

// Summarize works out the run's entry in summary.json.
func (m Measurement) Summarize() results.Run {
	s, totals, outcomes := m.Run.Scenario, m.Totals, m.Totals.Outcomes()
	run := results.Run{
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
	Name(&run, m.Run)
	for _, router := range totals.Routers {
		run.Lookups += router.Lookups
		run.Hits += router.Hits
		run.Aggregated += router.Aggregated
		run.Evictions += router.Evictions
		run.CachedItems += router.CachedItems
	}
	run.CapacityOnRoutes = m.capacityOnRoutes()
	run.LookupHitRatio, run.CopiesPerContent = ratio(run.Hits, run.Lookups), ratio(run.CachedItems, run.DistinctCachedItems)
	for _, client := range totals.Clients {
		run.Retransmissions += client.Retransmissions
	}
	counters := totals.Counters
	for _, port := range totals.SettledPorts() {
		counters.Add(metrics.Nacks, port.Nacks)
		run.Drops += port.Drops
		run.PacketHops += port.Interests + port.Data + port.Nacks
		run.TrueCost += port.Data
		run.MaxLinkUtilization = max(run.MaxLinkUtilization, m.utilization(port.Busy))
	}
	details := m.details()
	run.Files, run.Reservations, run.Classes, run.Memory = m.files(details, &run), m.reservations(), m.classes(details), m.memory(details)
	run.RequestsWanted, run.Traces = s.Duration.Requests, m.traces()
	run.Ceilings = m.ceilings()
	for _, counter := range m.Plan.Counters() {
		if run.Counters == nil {
			run.Counters = map[string]int64{}
		}
		run.Counters[counter] = totals.Own[counter]
	}
	run.SetCounted(&counters)
	m.addGroups(&run)
	return run
}

// capacityOnRoutes is in the unit of the stores, and in packets of the mean size where they have both.
func (m Measurement) capacityOnRoutes() int64 {
	var bytes, packets int64
	mixed := false
	for _, router := range m.Totals.Routers {
		index := m.Plan.Entities[router.Entity].Index
		capacity := int64(m.Plan.CapacityBefore(index, m.Totals.Period.End))
		if m.Plan.CountsBytes(index) {
			bytes, packets = bytes+capacity, packets+int64(min(float64(capacity)/max(1, m.Plan.MeanPayload()), scenario.MaxCapacityPackets))
		} else if packets += capacity; capacity > 0 {
			mixed = true
		}
	}
	if mixed {
		return packets
	}
	return bytes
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
