package discover

import (
	"fmt"
	"slices"

	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/research/discover/classify"
)

// brokenAssumption says why a verdict may be wrong whatever its confidence, or gives "". The classifier
// cannot see these things, and is not told of them: they come from the scenario, after the verdict.
func brokenAssumption(p *plan.Plan, path []int32, verdict string) string {
	const doubt = "the verdict may be wrong whatever its confidence: the method assumes "
	caches := slices.DeleteFunc(slices.Clone(path), func(router int32) bool { return p.Capacity(router) == 0 })
	if verdict == classify.Unknown || len(caches) == 0 {
		return ""
	}
	first, _ := p.KnownPolicies(caches[0])
	largestBehind := 0
	for i, router := range caches {
		switch placement, eviction := p.KnownPolicies(router); {
		case eviction != "lru" && eviction != "fifo":
			return fmt.Sprintf(doubt+"that caches evict by age, as lru and fifo do, but the path has %s", eviction)
		case placement != first:
			return doubt + "one placement, but the path has several"
		case i > 0:
			largestBehind = max(largestBehind, p.UsualPackets(router))
		}
	}
	if verdict == classify.LCE && largestBehind > 0 && p.UsualPackets(caches[0]) > largestBehind {
		return doubt + "that it can see behind the first cache, but that is larger than all the others, which can make probcache-weight look like lce"
	}
	return ""
}
