package advice

import (
	"fmt"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/plan"
)

func (n *notes) idleStrategy() {
	strategy, placement := n.Strategy(), n.Scenario.Routers.Placement.Name
	if strategy.OffPath && !strategy.KnowsStores && placement != "lce" && placement != "none" {
		n.add("routers.placement", "under %s only one cache may keep each content, so %s decides as if that were the only cache on the path", strategy.Name, placement)
	}
}

// holdings is about a trap: in Icarus and in most papers each content has one source, but by default every
// producer has all.
func (n *notes) holdings() {
	asked, answered := map[*scenario.Producer]int{}, map[string]bool{}
	for _, entity := range n.InUse() {
		if entity.Kind == plan.ProducerKind {
			spec := n.Producers[entity.Index].Spec
			asked[spec], answered[spec.Prefix] = asked[spec]+1, true
		}
	}
	for i, routers := range n.Network.Producers {
		spec, key := &n.Scenario.Producers[i], fmt.Sprintf("producers.%d.hold", i)
		switch {
		case spec.Hold == scenario.HoldSplit && len(routers) == 1:
			n.add(key, "it has no effect, as the group has one producer; to split contents over several, list their routers in one `at`")
		case spec.Hold == "" && asked[spec] > 0 && asked[spec] < len(routers):
			n.add(key, "each of the %d producers of %q holds every content, so requests go to the nearest and some producers are never asked; "+
				"write `hold: split` to put each content at one of them, or `hold: all` if this is meant", len(routers), spec.Prefix)
		case spec.Hold == "" && asked[spec] == 0 && answered[spec.Prefix]:
			n.add(key, "every group of %q holds every content, so requests go to the nearest and this one is never asked; "+
				"to put each content at one producer, list them all in one `at` and write `hold: split`", spec.Prefix)
		}
	}
}
