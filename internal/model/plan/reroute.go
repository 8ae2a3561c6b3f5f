package plan

import (
	"math"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/network"
)

// Events are known before their time, so all rerouting is worked out here, and a router just swaps
// next hops when their time comes. The routes at any time are those of the network as it was
// routing.reconverge earlier.

// reconvergence is what routing learns at one time.
type reconvergence struct {
	at        time.Duration
	links     []linkMetric
	producers []producerPlace
}

type linkMetric struct {
	link   int32
	metric float64 // +Inf while the link or one of its routers is down
}

type producerPlace struct {
	producer int32
	router   int32 // -1 while that router is down
}

// networkState follows the events that routes depend on.
type networkState struct {
	*Plan
	metrics              map[int32]float64
	linkDown, routerDown map[int32]bool
	producersAt          map[int32][]int32 // by router
	routerOf             []int32           // by producer
}

func (r *reconvergence) empty() bool { return r.links == nil && r.producers == nil }

// findReconvergences also notes the routers that each client moves to.
func (w *wiring) findReconvergences() {
	w.visited = map[int32][]int32{}
	w.state = networkState{w.Plan, map[int32]float64{}, map[int32]bool{}, map[int32]bool{}, map[int32][]int32{}, nil}
	for s, index := &w.state, 0; index < len(w.Producers) && w.Scenario.Routing.Reconverge.Ever; index++ {
		router := w.Producers[index].Router
		s.producersAt[router], s.routerOf = append(s.producersAt[router], int32(index)), append(s.routerOf, router)
	}
	for _, e := range w.foreseen() {
		if w.noteForRouting(&e); e.Mover != nil && !e.Mover.Producer {
			w.visited[e.Mover.Index] = append(w.visited[e.Mover.Index], e.Routers[0])
		} else if e.Set != nil && e.Set.Metric != nil && w.Scenario.Routing.Reconverge.Ever {
			w.greatestMetric = max(w.greatestMetric, *e.Set.Metric)
		}
	}
	w.reconvergences = slices.DeleteFunc(w.reconvergences, func(r reconvergence) bool { return r.empty() })
}

// noteForRouting adds an event to the reconvergence that learns of it.
func (w *wiring) noteForRouting(e *network.Event) {
	reconverge := w.Scenario.Routing.Reconverge
	if !reconverge.Ever || e.Mover != nil && !e.Mover.Producer {
		return
	}
	if last := len(w.reconvergences) - 1; last < 0 || w.reconvergences[last].at != e.At+reconverge.After {
		w.reconvergences = append(w.reconvergences, reconvergence{at: e.At + reconverge.After})
	}
	w.state.apply(e, &w.reconvergences[len(w.reconvergences)-1])
}

func (s *networkState) apply(e *network.Event, learnt *reconvergence) {
	if e.Mover != nil {
		producer, from, to := e.Mover.Index, s.routerOf[e.Mover.Index], e.Routers[0]
		s.producersAt[from] = slices.DeleteFunc(s.producersAt[from], func(other int32) bool { return other == producer })
		s.producersAt[to], s.routerOf[producer] = append(s.producersAt[to], producer), to
		learnt.producers = append(learnt.producers, s.place(producer))
		return
	}
	setsMetric := e.Set != nil && e.Set.Metric != nil
	for i := 0; i < len(e.Links) && (setsMetric || e.State != ""); i++ {
		if setsMetric {
			s.metrics[e.Links[i]] = *e.Set.Metric
		}
		if e.State != "" {
			s.linkDown[e.Links[i]] = e.State == scenario.Down
		}
		learnt.links = append(learnt.links, s.metric(e.Links[i]))
	}
	for i := 0; i < len(e.Routers) && e.State != ""; i++ {
		s.routerDown[e.Routers[i]] = e.State == scenario.Down
		for _, edge := range s.Network.Adjacency.Edges(e.Routers[i]) {
			learnt.links = append(learnt.links, s.metric(edge.Link))
		}
		for _, producer := range s.producersAt[e.Routers[i]] {
			learnt.producers = append(learnt.producers, s.place(producer))
		}
	}
}

func (s *networkState) metric(index int32) linkMetric {
	link := &s.Network.Graph.Links[index]
	if s.linkDown[index] || s.routerDown[link.A] || s.routerDown[link.B] {
		return linkMetric{index, math.Inf(1)}
	}
	if metric, changed := s.metrics[index]; changed {
		return linkMetric{index, metric}
	}
	return linkMetric{index, link.Metric}
}

func (s *networkState) place(producer int32) producerPlace {
	if s.routerDown[s.routerOf[producer]] {
		return producerPlace{producer, -1}
	}
	return producerPlace{producer, s.routerOf[producer]}
}

// Limits on the routes of a run. The work takes some tens of seconds.
const (
	mostRouteChanges = 10_000_000
	mostRoutingWork  = 200_000_000
)

// reroute takes the routes that have just been wired through the run's reconvergences.
func (w *wiring) reroute() error {
	for i := 0; i < len(w.reconvergences) && w.routingIsWithinLimits(); i++ {
		w.reconverge(&w.reconvergences[i])
	}
	return w.settleWork()
}

func (w *wiring) reconverge(learnt *reconvergence) {
	t := w.tree
	for _, change := range learnt.links {
		t.routes.SetMetric(change.link, change.metric)
	}
	for _, change := range learnt.producers {
		t.moveProducer(change)
	}
	affected := t.routes.Reroute()
	if w.allNextHops() {
		// The cost of a detour depends on links far from the shortest path, so any router's order may change.
		affected = t.wired
	}
	w.routingWork += 1 + len(affected)
	for _, router := range affected {
		if t.roundTrips[router] != 0 {
			w.update(router, learnt.at)
		}
	}
	w.followBranches()
}

// settleWork adds the work on the tree in hand to that on the others.
func (w *wiring) settleWork() error {
	if !w.routingIsWithinLimits() {
		return w.Scenario.Errorf("routing", "use fewer events, routers or destinations, or `next_hops: shortest`",
			"the routes pass the limit of %d changes, or of %d steps to work them out", mostRouteChanges, mostRoutingWork)
	}
	w.routingWork += w.tree.routes.Work()
	return nil
}

func (w *wiring) routingIsWithinLimits() bool {
	return w.changes <= mostRouteChanges && w.routingWork+w.tree.routes.Work() <= mostRoutingWork
}

// update gives a router an event if its route has changed. Routers that only the new route leads to start the
// run with what they now need, since no packet reaches them sooner.
func (w *wiring) update(router int32, at time.Duration) {
	t, entity := w.tree, w.router(router)
	best, faces := w.nextHops(entity)
	cost := w.routeCost(router)
	if current := &t.current[router]; cost != current.cost || !slices.Equal(faces, current.faces) {
		*current = currentRoute{slices.Clone(faces), cost}
		w.addEvent(entity, at, RouteChange{Route{t.prefix, current.faces}, t.to, cost})
		t.branches = append(t.branches, best.To)
	}
}

type currentRoute struct {
	faces []forwarding.Face
	cost  int64
}

// moveProducer concerns only the producers that the routes lead to.
func (t *routeTree) moveProducer(change producerPlace) {
	from, holds := t.routerOf[change.producer]
	if !holds {
		return
	}
	if from >= 0 {
		t.producers[from] = slices.DeleteFunc(t.producers[from], func(other int32) bool { return other == change.producer })
		t.routes.SetOrigin(from, len(t.producers[from]) > 0)
	}
	if t.routerOf[change.producer] = change.router; change.router >= 0 {
		t.producers[change.router] = append(t.producers[change.router], change.producer)
		t.routes.SetOrigin(change.router, true)
	}
}
