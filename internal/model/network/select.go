package network

import (
	"cmp"
	"fmt"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
)

// Select gives the routers, ascending, that the selector at a dotted key picks. It may add to Notes,
// so it is not for several goroutines at once.
func (n *Network) Select(key string, at scenario.Selector) ([]int32, error) {
	return n.selectAvoiding(key, at, nil)
}

// selectAvoiding makes random picks fall on the routers marked in avoid only when no others are left.
func (n *Network) selectAvoiding(key string, at scenario.Selector, avoid []bool) ([]int32, error) {
	routers, err := n.among(key, at.Among)
	if err != nil {
		return nil, err
	}
	if routers, err = n.matching(key, at, routers); err != nil {
		return nil, err
	}
	if at.Degree != nil {
		if routers, err = n.ofDegree(key+".degree", *at.Degree, routers); err != nil {
			return nil, err
		}
	}
	if at.Random != 0 {
		if routers, err = n.atRandom(key, at.Random, routers, avoid); err != nil {
			return nil, err
		}
	}
	// A copy, so that a few picks do not hold on to a slice of all routers.
	routers = slices.Clone(routers)
	slices.Sort(routers)
	return routers, nil
}

func (n *Network) matching(key string, at scenario.Selector, routers []int32) ([]int32, error) {
	patterns, err := at.Patterns()
	if err != nil {
		return nil, n.scenario.Errorf(key, "use RE2 syntax", "%v", err)
	}
	example := n.Graph.Routers[routers[0]].Name
	for _, pattern := range patterns {
		routers = slices.DeleteFunc(routers, func(router int32) bool { return !pattern.MatchString(n.Graph.Routers[router].Name) })
	}
	if len(routers) == 0 {
		return nil, n.scenario.Errorf(key, fmt.Sprintf("check the pattern and its capitals against names such as %q", example), "no router's name matches")
	}
	return routers, nil
}

func (n *Network) degree(router int32) int { return len(n.Adjacency.Edges(router)) }

func (n *Network) ofDegree(key string, wanted scenario.Degree, routers []int32) ([]int32, error) {
	low, high := valueOr(cmp.Or(wanted.Exactly, wanted.Min), 0), valueOr(cmp.Or(wanted.Exactly, wanted.Max), math.MaxInt)
	least, most := math.MaxInt, 0
	routers = slices.DeleteFunc(routers, func(router int32) bool {
		degree := n.degree(router)
		least, most = min(least, degree), max(most, degree)
		return degree < low || degree > high
	})
	count := max(wanted.Highest, wanted.Lowest)
	switch {
	case len(routers) == 0:
		return nil, n.scenario.Errorf(key, fmt.Sprintf("choose another: degrees here run from %d to %d", least, most), "no router has such a degree")
	case count > len(routers):
		return nil, n.tooFewPlaces(key, count, len(routers), "")
	case count == 0:
		return routers, nil
	}
	// Degrees are small, so buckets rank them in linear time.
	byDegree := make([][]int32, most+1)
	for _, router := range routers {
		byDegree[n.degree(router)] = append(byDegree[n.degree(router)], router)
	}
	if wanted.Highest != 0 {
		slices.Reverse(byDegree)
	}
	ranked := slices.Concat(byDegree...)
	if last := n.degree(ranked[count-1]); count < len(ranked) && n.degree(ranked[count]) == last {
		n.notef("%s: more routers have degree %d than were asked for; the first ones were taken", key, last)
	}
	return ranked[:count], nil
}

func (n *Network) tooFewPlaces(key string, picks, places int, where string) error {
	remedy := fmt.Sprintf("pick at most %d, or use a larger topology; per_router puts several clients on a router", places)
	return n.scenario.Errorf(key, remedy, "%d routers are asked for, but there are only %d places%s", picks, places, where)
}

// atRandom draws from the seed and the key alone, so all the policies of a sweep get the same layout.
func (n *Network) atRandom(key string, count int, routers []int32, avoid []bool) ([]int32, error) {
	var avoided []int32
	preferred := routers[:0]
	for _, router := range routers {
		switch {
		case n.component[router] != n.largest:
		case avoid != nil && avoid[router]:
			avoided = append(avoided, router)
		default:
			preferred = append(preferred, router)
		}
	}
	places, where := len(preferred)+len(avoided), ""
	if places < len(routers) {
		where = " in the largest component"
		n.notef("%s: random picks stay in the largest component, which leaves out %d of %d places", key, len(routers)-places, len(routers))
	}
	if count > places {
		return nil, n.tooFewPlaces(key+".random", count, places, where)
	}
	hash := fnv.New64a()
	hash.Write([]byte(key))
	random := rand.New(rand.NewPCG(n.scenario.Seed, hash.Sum64()))
	if count <= len(preferred) {
		return draw(random, preferred, count), nil
	}
	n.notef("%s: too few other places remain, so some picks share a router with a producer", key)
	return append(preferred, draw(random, avoided, count-len(preferred))...), nil
}

// draw shuffles only as far as needed, so a larger count keeps the picks of a smaller one.
func draw(random *rand.Rand, routers []int32, count int) []int32 {
	for i := range count {
		j := i + random.IntN(len(routers)-i)
		routers[i], routers[j] = routers[j], routers[i]
	}
	return routers[:count]
}
