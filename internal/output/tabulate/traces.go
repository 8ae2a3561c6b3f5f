package tabulate

import (
	"maps"
	"slices"

	"github.com/ndnemu/ndnemu/internal/output/results"
)

func (m Measurement) traces() []results.TraceUse {
	var uses []results.TraceUse
	groups := slices.Sorted(maps.Keys(m.Plan.Inputs.Traces))
	for _, group := range groups {
		uses = append(uses, results.TraceUse{Group: group, Requests: m.Plan.Inputs.Traces[group].Requests()})
	}
	for _, client := range m.Totals.Clients {
		if i, replays := slices.BinarySearch(groups, m.Plan.Clients[m.Plan.Entities[client.Entity].Index].Group); replays {
			uses[i].InWarmup += client.InWarmup
			uses[i].Measured += client.Ended()
			uses[i].LastRequestSeconds = max(uses[i].LastRequestSeconds, client.LastRequest.Seconds())
		}
	}
	return uses
}
