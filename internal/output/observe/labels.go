package observe

import (
	"cmp"
	"maps"
	"runtime/pprof"
	"slices"
	"strings"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
)

// The keys of the labels on CPU samples. The engine adds actor_kind.
const (
	NodeLabel      = "node"
	RunLabel       = "run"
	PlacementLabel = "placement"
	EvictionLabel  = "eviction"
	PolicyLabel    = "policy"
)

// Labels tell the samples of one node's part of a run from all others. Give them to pprof.Do.
func Labels(node, run string, s *scenario.Scenario) pprof.LabelSet {
	p := policyOf(s)
	return pprof.Labels(NodeLabel, node, RunLabel, run, PlacementLabel, p.placement, EvictionLabel, p.eviction, PolicyLabel, p.full)
}

// policy names how a run caches.
type policy struct {
	placement, eviction string
	// full has the parameters too, and the policies of overrides: "prob(p=0.5)/lru + lcd/lru".
	full string
}

func policyOf(s *scenario.Scenario) policy {
	routers := &s.Routers
	pairs := []string{spell(&routers.Placement) + "/" + spell(&routers.Eviction)}
	for _, override := range routers.Overrides {
		if override.Placement != nil || override.Eviction != nil {
			pairs = append(pairs, spell(cmp.Or(override.Placement, &routers.Placement))+"/"+spell(cmp.Or(override.Eviction, &routers.Eviction)))
		}
	}
	// A scenario may have an override for each of its routers, and servers refuse long labels.
	const mostPairs = 4
	if pairs = slices.Compact(pairs); len(pairs) > mostPairs {
		pairs = append(pairs[:mostPairs], "more")
	}
	return policy{routers.Placement.Name, routers.Eviction.Name, strings.Join(pairs, " + ")}
}

func spell(p *scenario.Policy) string {
	if len(p.Params) == 0 {
		return p.Name
	}
	var params []string
	for _, name := range slices.Sorted(maps.Keys(p.Params)) {
		params = append(params, name+"="+p.Params[name])
	}
	// Commas would split the value in pprof's -tagfocus.
	return p.Name + "(" + strings.Join(params, " ") + ")"
}
