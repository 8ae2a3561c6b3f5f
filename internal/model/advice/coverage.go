package advice

import (
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/input/units"
	"github.com/ndnemu/ndnemu/internal/model/workload"
	"github.com/ndnemu/ndnemu/topologies"
)

// traceCoverage says where a trace and the measured period do not fit each other, as far as that is known
// before the run. The report has the exact counts.
func (n *notes) traceCoverage() {
	s := n.Scenario
	if s.CountsRequests() {
		n.countedCoverage()
		return
	}
	for _, group := range slices.Sorted(maps.Keys(n.Inputs.Traces)) {
		end, known := n.traceEnd(group)
		key, ends := fmt.Sprintf("clients.%d.trace", group), "it ends at "+roughly(end)
		switch total := s.Warmup.Time + s.Duration.Time; {
		case !known:
		case end < s.Warmup.Time:
			n.add(key, "%s, inside the warm-up of %s, so none of it is measured", ends, s.Warmup)
		case s.Endless():
		case end >= total:
			n.add(key, "%s, so duration cuts it off at %s; without duration it runs to its end", ends, units.FormatDuration(total))
		case total-end > s.Duration.Time/20:
			n.add(key, "%s, so duration outlasts it by %s, which counts as measured time", ends, roughly(total-end))
		}
	}
}

// traceEnd is when a group makes its last request; about when, at a rate.
func (n *notes) traceEnd(group int) (end time.Duration, known bool) {
	spec, spool := &n.Scenario.Clients[group], n.Inputs.Traces[group]
	switch {
	case spec.Arrivals == scenario.TraceTimes:
		end = spool.Span()
	case spec.Arrivals.NeedsRate():
		end = time.Duration(min(float64(spool.Requests()-1)/float64(spool.Clients())/float64(spec.Rate)*float64(time.Second), workload.Farthest))
	default:
		return 0, false
	}
	return spec.Start + end, spec.Stop == 0 || spec.Start+end < spec.Stop
}

func (n *notes) countedCoverage() {
	s := n.Scenario
	if len(n.Inputs.Traces) < len(s.Clients) || s.Warmup.Time != 0 || slices.ContainsFunc(s.Clients, func(c scenario.Client) bool { return c.Stop != 0 }) {
		return
	}
	var all int64
	for _, spool := range n.Inputs.Traces {
		all += spool.Requests()
	}
	switch left := all - s.Warmup.Requests; {
	case left <= 0:
		n.add("warmup", "the traces have %d requests and end inside the warm-up, so none is measured", all)
	case s.Duration.Requests > left:
		n.add("duration", "it outlasts the traces, which have only %d requests after the warm-up", left)
	case s.Duration.Requests != 0 && s.Duration.Requests < left:
		n.add("duration", "it cuts the traces off, with %d of their %d requests left", left-s.Duration.Requests, all)
	}
}

// roughly writes a time to about three digits.
func roughly(d time.Duration) string {
	unit := time.Duration(1)
	for d/unit >= 1000 && unit < time.Second {
		unit *= 10
	}
	return units.FormatDuration(d.Round(unit))
}

// timing notes what the length of the run does to other settings, and they to it.
func (n *notes) timing() {
	s := n.Scenario
	length := n.ExpectedTime(s.Warmup) + n.ExpectedTime(s.Duration)
	lossy := s.Topology.AccessLinks.Loss > 0 || slices.ContainsFunc(n.Network.Graph.Links, func(l topologies.Link) bool { return l.Loss > 0 })
	for i, client := range s.Clients {
		if s.CountsRequests() && !s.Endless() && client.Start > length {
			n.add(fmt.Sprintf("clients.%d.start", i), "the others will have made all the counted requests by about %s, before these clients begin", roughly(length))
		}
		if lossy && !s.Endless() && client.Timeout() > 10*length {
			key := "lifetime"
			if client.RetransmitAfter != nil {
				key = "retransmit_after"
			}
			n.add(fmt.Sprintf("clients.%d.%s", i, key), "all load goes on until the last measured request has ended, so a lost packet makes the run %s longer", units.FormatDuration(client.Timeout()))
		}
	}
	if chosen := s.Routers.Partition; chosen != nil && chosen.Epochs > 0 && chosen.Epoch == 0 && s.CountsRequests() && s.ClientsWaitForData() {
		n.add("routers.partition.epoch", "how long clients that wait for Data take over their requests is not known beforehand, so the trials may outlast the warm-up; set it")
	}
}
