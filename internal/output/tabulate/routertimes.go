package tabulate

import (
	"cmp"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// routerTimeseries has a row for each frame and site, but none for a site at which nothing ever happens.
func (m Measurement) routerTimeseries(t *table) {
	t.header("time_s router routers interests_in lookups hits stored capacity")
	sites := m.Plan.Sites()
	frames, named, capacities := m.Totals.SiteFrames(len(sites.All)), m.busiestRouters(sites), sites.Capacities()
	var active []int
	for site := range sites.All {
		if slices.ContainsFunc(frames, func(f metrics.Frame) bool { return f.Sites[site].Interests > 0 || f.Sites[site].Stored > 0 }) {
			active = append(active, site)
		}
	}
	slices.SortFunc(active, func(a, b int) int { return cmp.Compare(named[a], named[b]) })
	for _, frame := range frames {
		end, capacity := decimal(frame.End, time.Second), capacities(frame.End)
		for _, site := range active {
			r := &frame.Sites[site]
			t.text(end, m.Plan.Network.Graph.Routers[named[site]].Name).
				ints(int64(sites.All[site].Routers), r.Interests, r.Lookups, r.Hits, r.Stored, capacity[site]).end()
		}
	}
}

// busiestRouters gives the router of the graph that each site is named after. A map leaves idle routers out.
func (m Measurement) busiestRouters(sites *plan.Sites) []int32 {
	busiest, most := make([]int32, len(sites.All)), make([]int64, len(sites.All))
	for site := range busiest {
		busiest[site] = sites.All[site].First
	}
	for i := range m.Totals.Routers {
		r := &m.Totals.Routers[i]
		site, index := sites.Of[r.Entity], m.Plan.Entities[r.Entity].Index
		if r.InterestsIn > most[site] || r.InterestsIn == most[site] && index < busiest[site] {
			busiest[site], most[site] = index, r.InterestsIn
		}
	}
	return busiest
}
