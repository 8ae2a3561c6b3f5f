package predict

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
)

// The limits past which runs were seen to leave the models by more than a few points of hit rate.
const (
	leastFilesInArea = 5
	mostPendingShare = 0.05
	// affectedShare of all requests must meet a doubtful store for a warning.
	affectedShare = 0.1
	// noticeable is a difference between hit ratios that earns a warning.
	noticeable = 0.03
)

// areaLoad is what Che's approximation found in one area of a store.
type areaLoad struct {
	router   int
	capacity int
	time     float64 // for which it keeps a chunk
	requests float64
	// fileShare is how much of the area the file of a request takes up, on average.
	fileShare float64
	// pending is the share of requests that find their chunk on its way already.
	pending float64
}

func newAreaLoad(router, capacity int, time float64, demands []demand) areaLoad {
	a := areaLoad{router: router, capacity: capacity, time: time}
	if _, a.requests = load(demands); capacity == 0 || a.requests == 0 || math.IsInf(time, 1) {
		return a
	}
	for _, d := range demands {
		share, fetches := d.chunks*d.rate/a.requests, d.rate*math.Exp(-d.rate*time)
		a.fileShare += share * min(1, d.fileChunks/float64(capacity))
		a.pending += share * fetches * d.roundTrip / (1 + fetches*d.roundTrip)
	}
	return a
}

// doubts says where the scenario breaks what all the models assume. It judges by Che's approximation.
func (n *network) doubts(che model) []string {
	steady := che.solve(variant{})
	all := []string{
		n.doubtFiles(steady), doubtCascade(steady), n.doubtPending(steady), n.doubtWarmth(che, steady), n.doubtRounds(),
		cmp.Or(n.doubtLinks(steady), n.doubtFilling(che, steady)), n.doubtRoundTrips(),
	}
	return slices.DeleteFunc(all, func(doubt string) bool { return doubt == "" })
}

// busiest is the busiest of the doubtful areas, if enough requests meet them.
func (s solution) busiest(doubtful func(areaLoad) bool) (busiest areaLoad, found bool) {
	affected := 0.0
	for _, area := range s.areas {
		if doubtful(area) {
			if affected += area.requests; area.requests > busiest.requests {
				busiest = area
			}
		}
	}
	return busiest, affected > affectedShare*s.all().requests
}

func (n *network) doubtFiles(s solution) string {
	area, found := s.busiest(func(a areaLoad) bool { return a.fileShare > 1.0/leastFilesInArea })
	if !found {
		return ""
	}
	return fmt.Sprintf("the model does not apply where a store holds only a few whole files or contents, as the %d slots at %q do: "+
		"one download then evicts most of the store, and a file longer than the store evicts itself", area.capacity, n.name(area.router))
}

func doubtCascade(s solution) string {
	share := s.marginalHits / s.all().requests
	if share < noticeable {
		return ""
	}
	return fmt.Sprintf("the model overrates stores behind others of about their size, and credits such stores with %.0f points of the hit rate", 100*share)
}

func (n *network) doubtPending(s solution) string {
	area, found := s.busiest(func(a areaLoad) bool { return a.pending > mostPendingShare })
	if !found || n.flows[0].spec.Arrivals == scenario.Closed {
		return ""
	}
	return fmt.Sprintf("the model leaves out PIT aggregation, but about %.0f%% of the requests at %q come while the same Data is on its way", 100*area.pending, n.name(area.router))
}

// doubtWarmth solves the model for stores that are only as old as the run, early and late in the measured time.
func (n *network) doubtWarmth(che model, steady solution) string {
	from, length := n.measuredTime()
	if !slices.ContainsFunc(steady.areas, func(a areaLoad) bool { return a.time > from }) {
		return ""
	}
	const moments = 4
	young := 0.0
	for i := range moments {
		young += che.solve(variant{age: from + length*(float64(i)+0.5)/moments}).all().outcome().HitRatio / moments
	}
	gap := steady.all().outcome().HitRatio - young
	if gap < noticeable {
		return ""
	}
	return fmt.Sprintf("the model is of the steady state, but the stores still fill after the warm-up, which costs a run about %.0f points of hit rate; lengthen warmup", 100*gap)
}

// doubtFilling looks at the links early in the warm-up. If they cannot carry the misses of stores that are
// still empty, the stores fill later than the model thinks.
func (n *network) doubtFilling(che model, steady solution) string {
	const early = 0.25
	from, length := n.measuredTime()
	age := early * cmp.Or(from, length)
	if !slices.ContainsFunc(steady.areas, func(a areaLoad) bool { return a.time > age }) {
		return ""
	}
	if doubt := n.doubtLinks(che.solve(variant{age: age})); doubt != "" {
		return doubt + " while the stores fill"
	}
	return ""
}

// measuredTime gives in seconds how long all clients have asked when measuring starts, and how long it lasts.
func (n *network) measuredTime() (from, length float64) {
	warmup := n.ExpectedTime(n.Scenario.Warmup)
	from = warmup.Seconds()
	for _, client := range n.Scenario.Clients {
		from = min(from, (warmup - client.Start).Seconds())
	}
	return from, n.ExpectedTime(n.Scenario.Duration).Seconds()
}

func (n *network) doubtRounds() string {
	if n.placement == "none" || !slices.ContainsFunc(n.Scenario.Clients, func(c scenario.Client) bool { return c.Popularity.Name == scenario.Rounds }) {
		return ""
	}
	return "the model needs independent requests, but under rounds a client asks for many contents at once, and for each at most once"
}

func (n *network) name(router int) string { return n.Network.Graph.Routers[n.routers[router]].Name }
