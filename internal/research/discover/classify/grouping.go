package classify

import (
	"math"
	"slices"
)

// grouping finds the servers behind sorted delays. It runs k-means with far more clusters than servers,
// and joins each cluster to the one before unless it starts a server; that chooses k.
//
// Queues only ever add time, so a server shows as many delays near its least (its foot), with a thinning tail above. The usual
// criteria for k take such a tail for more servers, and overlook a server that answered twice.
type grouping struct {
	delays []float64
	// reach is how long a tail is, judged by the producer's.
	reach float64
	// tick is the least difference between delays, which on a coarse clock is its resolution.
	tick float64
}

// server is where one starts among the delays.
type server struct {
	foot  float64
	dense bool
}

const (
	mostClusters = 96
	// beyondDoubt is how many reaches from a foot even a lone delay must be another server's.
	beyondDoubt = 2.5
	// crowd is how many delays it takes to judge the shape of their distribution.
	crowd = 8
)

// groupDelays gives the least delay of each server. Both slices are sorted.
func groupDelays(delays, fresh []float64) []float64 {
	g := grouping{delays: delays, reach: quantile(fresh, 0.97) - fresh[0], tick: math.Inf(1)}
	for i := 1; i < len(delays); i++ {
		if step := delays[i] - delays[i-1]; step > 0 {
			g.tick = min(g.tick, step)
		}
	}
	servers := []server{{delays[0], true}}
	for _, cluster := range kMeans(delays, mostClusters)[1:] {
		if next, starts := g.start(servers[len(servers)-1].foot, quantile(cluster, 0.2)); starts {
			servers = append(servers, next)
		}
	}
	servers = g.withoutStragglers(servers)
	floors := []float64{delays[0]}
	for i := 1; i < len(servers); i++ {
		floors = append(floors, g.floor(servers[i-1].foot, servers[i].foot))
	}
	return floors
}

// within gives the delays from one value up to, but not with, another.
func (g grouping) within(from, to float64) []float64 {
	start, _ := slices.BinarySearch(g.delays, from)
	end, _ := slices.BinarySearch(g.delays, to)
	return g.delays[start:end]
}

// start asks for a jump in density, and for a larger one the nearer the foot before.
func (g grouping) start(before, at float64) (server, bool) {
	gap := at - before
	under, over := len(g.within(at-0.55*gap, at)), len(g.within(at, at+gap/6))
	dense, earlier := over >= 2+2*under, g.within(before, at)
	switch {
	case gap <= 0:
		return server{}, false
	case gap > beyondDoubt*g.reach:
		return server{at, dense}, true
	case gap < 1.5*g.tick && gap <= g.reach:
		return server{}, false
	case g.followsLocal(before, at):
		return server{at, dense}, true
	case gap > g.reach:
		return server{at, dense}, dense || under == 0 && len(earlier) < crowd
	}
	return server{at, true}, dense && min(over, 2*len(earlier)) >= crowd && 3*over >= len(earlier)
}

// followsLocal holds for the first delays after a cache so near that no queue lies before it.
func (g grouping) followsLocal(before, at float64) bool {
	earlier := g.within(before, at)
	return before == g.delays[0] && 2*before < at && len(earlier) >= crowd && earlier[len(earlier)*9/10] == before
}

// withoutStragglers drops lone delays just above a crowd, which met a longer queue than the first round did.
func (g grouping) withoutStragglers(servers []server) []server {
	shortestLink, before := math.Inf(1), servers[0].foot
	for _, s := range servers[1:] {
		if s.dense && len(g.within(s.foot, s.foot+(s.foot-before)/6)) >= 3 {
			shortestLink, before = min(shortestLink, s.foot-before), s.foot
		}
	}
	kept := servers[:1]
	for i, s := range servers[1:] {
		before := kept[len(kept)-1].foot
		gap := s.foot - before
		few := crowd*len(g.within(s.foot, s.foot+gap/6)) <= len(g.within(before, s.foot)) && !g.followsLocal(before, s.foot)
		if i == len(servers)-2 || !few {
			kept = append(kept, s)
			continue
		}
		// A lone delay is also held against the link that it would lie on.
		link, later := shortestLink, servers[i+2:]
		if next := slices.IndexFunc(later, func(s server) bool { return s.dense }); !s.dense && next >= 0 && g.reach > 0 {
			link = max(link, (later[next].foot-before)/2)
		}
		// The longest wait grows with the number of answers.
		inLongTail := !s.dense && len(g.within(before, s.foot)) >= 5*crowd && gap < 2*beyondDoubt*g.reach
		if gap >= 0.45*link && !inLongTail {
			kept = append(kept, s)
		}
	}
	return kept
}

// floor moves down from a foot to the widest gap between delays, as noise that is not from queues goes both ways.
func (g grouping) floor(before, foot float64) float64 {
	if len(g.within(foot, foot+g.tick/2)) > 1 && len(g.within(foot-1.5*g.tick, foot)) == 0 {
		return foot
	}
	floor, widest, lower := foot, 0.0, (before+foot)/2
	for _, delay := range g.within(lower, foot+g.tick/2) {
		if delay-lower > widest {
			floor, widest = delay, delay-lower
		}
		lower = delay
	}
	return floor
}

func quantile(sorted []float64, share float64) float64 {
	return sorted[int(share*float64(len(sorted)-1)+0.5)]
}
