package plan

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
)

const budgetKey = "routers.budget"

// Budget is the scenario's budget, divided.
type Budget struct {
	Total scenario.Capacity
	// Among are the routers of the graph that share it, ascending.
	Among  []int32
	shares []int // by router of the graph
}

// divideBudget gives nil for a scenario that has none.
func (p *Plan) divideBudget() (*Budget, error) {
	spec := p.Scenario.Routers.Budget
	if spec == nil || p.Inputs.Budget != nil {
		return p.Inputs.Budget, nil
	}
	total, err := p.budgetTotal(spec.Total)
	if err != nil {
		return nil, err
	}
	among, err := p.Network.Select(budgetKey+".among", spec.Among)
	if err != nil {
		return nil, err
	}
	weights, err := p.budgetWeights(spec.Spread, among)
	if err != nil {
		return nil, err
	}
	b := &Budget{Total: total, Among: among, shares: make([]int, len(p.Network.Graph.Routers))}
	for i, share := range apportion(uint64(total.Amount), weights) {
		b.shares[among[i]] = int(share)
	}
	return b, nil
}

func (p *Plan) budgetTotal(total scenario.BudgetTotal) (scenario.Capacity, error) {
	if !total.IsShare {
		return total.Capacity, nil
	}
	inBytes := p.SizesVary()
	catalogue, err := p.Catalogue(inBytes)
	if err != nil {
		return scenario.Capacity{}, err
	}
	amount, most, unit := math.Round(total.Percent*catalogue/100), float64(scenario.MaxCapacityPackets), "packets"
	if inBytes {
		most, unit = scenario.MaxCapacityBytes, "bytes"
	}
	switch {
	case amount > most:
		err = p.Scenario.Errorf(budgetKey+".total", "write a smaller share", "%s of a catalogue of %.0f %s passes the limit of %.0f", total, catalogue, unit, most)
	case amount == 0 && total.Percent > 0:
		err = p.Scenario.Errorf(budgetKey+".total", "write a larger share, or 0% for no caches", "%s of a catalogue of %.0f %s leaves every router with nothing", total, catalogue, unit)
	}
	return scenario.Capacity{Amount: int(min(amount, most)), InBytes: inBytes}, err
}

// mostRoutersByBetweenness bounds a measure that takes time in proportion to routers times links.
const mostRoutersByBetweenness = 20_000

func (p *Plan) budgetWeights(spread string, among []int32) ([]uint64, error) {
	const key, remedy = budgetKey + ".spread", "write uniform"
	weigh := func(int32) float64 { return 1 }
	switch spread {
	case scenario.ByDegree:
		weigh = func(router int32) float64 { return float64(len(p.Network.Adjacency.Edges(router))) }
	case scenario.ByBetweenness:
		if routers := p.facts.Routers(); routers > mostRoutersByBetweenness {
			return nil, p.Scenario.Errorf(key, remedy+" or degree", "betweenness has a limit of %d routers, and the topology has %d", mostRoutersByBetweenness, routers)
		}
		weigh = func(router int32) float64 { return p.facts.Betweenness(int(router)) }
	}
	heaviest := 0.0
	for _, router := range among {
		heaviest = max(heaviest, weigh(router))
	}
	if heaviest == 0 {
		return nil, p.Scenario.Errorf(key, remedy+", or choose other routers", "the %s of every router that shares the budget is 0", spread)
	}
	// Whole numbers of up to 36 bits keep the division exact, and their sum within 64.
	_, exponent := math.Frexp(heaviest)
	weights := make([]uint64, len(among))
	for i, router := range among {
		weights[i] = uint64(math.Ldexp(weigh(router), 36-exponent))
	}
	return weights, nil
}

// apportion divides a total in proportion to weights. Shares are rounded down, and what is left goes to those
// that lost most by that, the earlier first.
func apportion(total uint64, weights []uint64) []uint64 {
	var sum uint64
	for _, weight := range weights {
		sum += weight
	}
	shares, lost, order, left := make([]uint64, len(weights)), make([]uint64, len(weights)), make([]int, len(weights)), total
	for i, weight := range weights {
		high, low := bits.Mul64(total, weight)
		shares[i], lost[i] = bits.Div64(high, low, sum)
		order[i], left = i, left-shares[i]
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(lost[b], lost[a]) })
	for _, i := range order[:left] {
		shares[i]++
	}
	return shares
}

func (b *Budget) shareOf(router int32) scenario.Capacity {
	return scenario.Capacity{Amount: b.shares[router], InBytes: b.Total.InBytes}
}
