package advice

import (
	"fmt"
	"slices"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
)

func (n *notes) events() {
	s := n.Scenario
	happens := make([]bool, len(s.Events))
	for i := range n.Network.Events {
		happens[n.Network.Events[i].Item] = true
	}
	for i := range s.Events {
		n.event(i, happens[i])
	}
	n.overlappingFailures()
	if s.Routing.Reconverge.Ever && s.Events == nil && !s.Steppable {
		n.add("routing.reconverge", "it has no effect, as there are no events")
	}
	if s.Routing.NextHops == scenario.AllNextHops && n.Strategy().OffPath {
		n.add("routing.next_hops", "it has no effect, as %s uses only the best", n.Strategy().Name)
	}
}

func (n *notes) event(i int, happens bool) {
	s, e := n.Scenario, &n.Scenario.Events[i]
	key, reconverges := fmt.Sprint("events.", i), s.Routing.Reconverge.Ever
	_, movesProducers, _ := s.Mover(e.Move)
	switch {
	case !happens:
		n.add(key, "nothing comes of it in this run")
	case e.Set != nil && e.Set.Metric != nil && !reconverges:
		n.add(key, "the metric has no effect, as routes never change; set routing.reconverge")
	case e.To != nil && movesProducers && !reconverges:
		n.add(key, "routes never follow the producer, so only caches answer once it has moved; set routing.reconverge")
	case !n.EventsUsed[i] && e.Store != nil:
		n.add(key, "it has no effect, as there is then no cache to store anything in")
	case !n.EventsUsed[i] && (e.Set == nil || e.Set.Metric == nil) && !reconverges:
		n.add(key, "it has no effect, as no route uses what it changes")
	case (e.State == scenario.Down || e.Fail != nil) && !reconverges && !s.Swept("routing.reconverge"):
		n.add("routing.reconverge", "routes never change, so Interests are still sent to what is down; give it a time if routes should follow")
	}
}

// overlappingFailures notes the first failure whose end brings up what another event wants down.
func (n *notes) overlappingFailures() {
	downBy := [2]map[int32][]int{{}, {}} // the events that hold each link, and each router
	for _, e := range n.Network.Events {
		for kind, subjects := range [2][]int32{e.Links, e.Routers} {
			for i := 0; i < len(subjects) && e.State != ""; i++ {
				others := slices.DeleteFunc(downBy[kind][subjects[i]], func(item int) bool { return item == e.Item })
				switch {
				case e.State == scenario.Down:
					downBy[kind][subjects[i]] = append(others[:min(1, len(others))], e.Item)
				case len(others) > 0 && n.Scenario.Events[e.Item].State != scenario.Up:
					n.add(fmt.Sprint("events.", e.Item), "when its failure ends, it also brings up what events.%d took down, since the latest state holds", others[0])
					return
				default:
					delete(downBy[kind], subjects[i])
				}
			}
		}
	}
}
