package study

import (
	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

// Observation is one step of a run, as `ndnemu step` prints it. docs/programs.md defines each field.
type Observation struct {
	Time   float64 `json:"time_s"`
	Done   bool    `json:"done"`
	Warmup bool    `json:"warmup"`

	Requests     int64   `json:"requests"`
	HitRatio     float64 `json:"hit_ratio"`
	FromCache    int64   `json:"from_cache"`
	FromProducer int64   `json:"from_producer"`
	Failed       int64   `json:"failed"`
	MeanHops     float64 `json:"mean_hops"`
	MeanDelay    float64 `json:"mean_delay_ms"`

	Routers []RouterObservation `json:"routers"`

	// Only the last has these.
	Stopped  bool         `json:"stopped,omitempty"`
	Out      string       `json:"out,omitempty"`
	Summary  *results.Run `json:"summary,omitempty"`
	Warnings []string     `json:"warnings,omitempty"`
}

// RouterObservation is one router's part of an Observation.
type RouterObservation struct {
	Name         string   `json:"name"`
	Interests    int64    `json:"interests"`
	Lookups      int64    `json:"lookups"`
	Hits         int64    `json:"hits"`
	CachedItems  int      `json:"cached_items"`
	Capacity     int      `json:"capacity"`
	Down         bool     `json:"down"`
	Top          []string `json:"top"`
	TopInterests []int64  `json:"top_interests"`
}

// Observe gives what has happened since the last call, with some of each router's most requested names.
func (s *Stepping) Observe(top int) Observation {
	requests, routers := s.Requests(), s.plan.Network.Graph.Routers
	o := Observation{
		Time: s.Now().Seconds(), Warmup: s.WarmingUp(), Requests: requests.Made,
		FromCache: requests.FromCache, FromProducer: requests.FromProducer, Failed: requests.Failed,
		HitRatio: float64(requests.FromCache) / float64(max(1, requests.Ended())), MeanHops: float64(requests.Hops) / float64(max(1, requests.Satisfied())),
		MeanDelay: requests.Delay.MeanMillis(requests.Satisfied()), Routers: make([]RouterObservation, len(routers)),
	}
	for index := range routers {
		view := s.Router(index, top)
		names, counts := make([]string, len(view.Top)), make([]int64, len(view.Top))
		for i, demand := range view.Top {
			names[i], counts[i] = s.names.text(demand.Name), demand.Interests
		}
		o.Routers[index] = RouterObservation{
			routers[index].Name, view.Interests, view.Lookups, view.Hits, view.CachedItems, s.plan.CapacityBefore(int32(index), s.Now()), view.Down, names, counts,
		}
	}
	return o
}

// nameTexts remembers names, since those of a trace are read from disk.
type nameTexts struct {
	of    func(caching.Name) string
	known map[caching.Name]string
}

func (n *nameTexts) text(name caching.Name) string {
	const mostKnown = 100_000
	text, known := n.known[name]
	if !known {
		if n.known == nil || len(n.known) == mostKnown {
			n.known = map[caching.Name]string{}
		}
		text = n.of(name)
		n.known[name] = text
	}
	return text
}
