package advice

import (
	"github.com/ndnemu/ndnemu/internal/input/scenario"
)

// budget says where the division of a budget is not what its total suggests.
func (n *notes) budget() {
	if n.Budget == nil || n.Budget.Total.Amount == 0 {
		return
	}
	const key = "routers.budget"
	given, total := n.Scenario.Routers.Budget.Total, n.Budget.Total
	if given.IsShare && total.InBytes {
		n.add(key, "contents differ in size, so a total in %% is a share of the catalogue's bytes, and stores count bytes; a bare number counts packets")
	}
	least, empty := 1, 0
	if total.InBytes {
		least = max(1, int(n.MeanPayload()))
	}
	for _, router := range n.Budget.Among {
		if n.OwnCapacity(router) < least {
			empty++
		}
	}
	if empty > 0 {
		n.add(key, "of a total of %s, %d of the %d routers that share it get less than one packet, and so cache next to nothing; raise total, or narrow among", describeTotal(given), empty, len(n.Budget.Among))
	}
	used := 0
	for _, router := range n.routers {
		used += n.OwnCapacity(router)
	}
	if idle := 100 * float64(total.Amount-used) / float64(total.Amount); idle >= 10 {
		// The figure is rounded down to tens, so that the runs of a sweep share a note.
		n.add(key, "%d%% or more of it is at routers that no route uses; among chooses those that share it", int(idle)/10*10)
	}
	above := given.Percent > 100
	if !given.IsShare && len(n.Inputs.Traces) == 0 { // to count a trace's names would take a pass over it
		catalogue, _ := n.Catalogue(total.InBytes)
		above = float64(total.Amount) > catalogue
	}
	if above {
		n.add(key, "a total of %s is more than the whole catalogue, so some of it can hold only further copies", describeTotal(given))
	}
}

func describeTotal(total scenario.BudgetTotal) string {
	switch {
	case total.IsShare || total.InBytes:
		return total.String()
	case total.Amount == 1:
		return "1 packet"
	}
	return total.String() + " packets"
}
