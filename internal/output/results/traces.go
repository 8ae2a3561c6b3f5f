package results

import (
	"maps"
	"slices"
)

// TraceUse says how much of one client group's trace a run got through. docs/metrics.md defines each field.
type TraceUse struct {
	Group              int     `json:"group"`
	Requests           int64   `json:"requests"`
	InWarmup           int64   `json:"in_warmup"`
	Measured           int64   `json:"measured"`
	LastRequestSeconds float64 `json:"last_request_seconds"`
}

func (m Measurement) traces() []TraceUse {
	var uses []TraceUse
	groups := slices.Sorted(maps.Keys(m.Plan.Inputs.Traces))
	for _, group := range groups {
		uses = append(uses, TraceUse{Group: group, Requests: m.Plan.Inputs.Traces[group].Requests()})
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
