package plan

import (
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/topologies"
)

// routeTree is the routes that are being wired: those to the producers of a prefix, or to a destination.
type routeTree struct {
	prefix    caching.Prefix
	to        forwarding.Destination // Nowhere for the routes of a prefix
	routes    *topologies.Routes
	producers map[int32][]int32 // by router; the first one there serves
	routerOf  map[int32]int32   // by producer
	// roundTrips has, for the routers that have their FIB entry, the time to the producer and back plus one.
	roundTrips []time.Duration
	wired      []int32        // those routers
	current    []currentRoute // by router; nil unless routes change
	// branches are routers that only a further next hop leads to, and that still need their routes.
	branches []int32

	path  []pathStep
	edges []topologies.Edge
	faces []forwarding.Face
}

type pathStep struct {
	router   int32
	crossing time.Duration
}

// plant starts the routes to the nearest of some producers, or of some routers.
func (w *wiring) plant(prefix caching.Prefix, to forwarding.Destination, producers []int32, routers ...int32) error {
	if steppable := w.Scenario.Steppable; w.tree == nil || steppable {
		if w.tree = (&routeTree{roundTrips: make([]time.Duration, len(w.Levels))}); steppable || len(w.reconvergences) > 0 {
			w.tree.current = make([]currentRoute, len(w.Levels))
		}
		if w.trees = append(w.trees, w.tree); steppable && len(w.trees)*len(w.Levels) > mostOpenRoutes {
			return w.Scenario.Errorf("topology", "use fewer routers, prefixes or destinations", "a stepped run keeps every route of every router, and they pass the limit of %d", mostOpenRoutes)
		}
	}
	t := w.tree
	clear(t.roundTrips)
	t.prefix, t.to, t.producers, t.routerOf, t.wired = prefix, to, map[int32][]int32{}, map[int32]int32{}, t.wired[:0]
	for _, index := range producers {
		router := w.Producers[index].Router
		t.producers[router], t.routerOf[index], routers = append(t.producers[router], index), router, append(routers, router)
	}
	t.routes = w.Network.Graph.ChangingRoutesTo(w.Network.Adjacency, w.greatestMetric, routers...)
	return nil
}

// routeFrom leaves out routers that have no path, unless a producer might move to where they are.
func (w *wiring) routeFrom(routers []int32) {
	routesChange := len(w.reconvergences) > 0 || w.Scenario.Steppable && w.Scenario.Routing.Reconverge.Ever
	for _, router := range routers {
		if w.tree.routes.Reaches(router) || routesChange && len(w.tree.routerOf) > 0 {
			w.route(router)
		}
	}
}

// route gives FIB entries to all routers that packets from one can come to. It gives that one's round trip.
func (w *wiring) route(start int32) time.Duration {
	w.follow(start)
	w.followBranches()
	return w.tree.roundTrips[start] - 1
}

func (w *wiring) followBranches() {
	for t := w.tree; len(t.branches) > 0 && w.routingIsWithinLimits(); t.branches = t.branches[1:] {
		w.follow(t.branches[0])
	}
}

// follow adds FIB entries along the best route from a router, until it meets a router that has one.
func (w *wiring) follow(router int32) {
	t := w.tree
	t.path = t.path[:0]
	for router >= 0 && t.roundTrips[router] == 0 && w.routingIsWithinLimits() {
		entity := w.router(router)
		next, faces := w.nextHops(entity)
		step := pathStep{router: router}
		if len(faces) > 0 {
			step.crossing = w.crossing(next.Link)
		}
		w.addRoute(entity, faces)
		t.path, t.wired, router = append(t.path, step), append(t.wired, router), next.To
	}
	roundTrip := time.Duration(1)
	if router >= 0 {
		roundTrip = t.roundTrips[router]
	}
	for _, step := range slices.Backward(t.path) {
		roundTrip = min(roundTrip+step.crossing, forwarding.Never/4)
		t.roundTrips[step.router] = roundTrip
	}
}

// nextHops connects a router to those that the strategy uses, and gives the best one and all their faces.
// Where the routes end, the best leads to no router.
func (w *wiring) nextHops(entity int32) (best topologies.Edge, faces []forwarding.Face) {
	t, router := w.tree, w.Entities[entity].Index
	best, t.faces = topologies.Edge{To: -1, Link: AccessLink}, t.faces[:0]
	if w.allNextHops() {
		t.edges = t.routes.AppendAllNextHops(t.edges[:0], router)
	} else if t.edges = t.routes.AppendNextHops(t.edges[:0], router); !w.needsEqualNextHops(router) {
		t.edges = t.edges[:min(1, len(t.edges))]
	}
	if len(t.edges) == 0 {
		if here := t.producers[router]; len(here) > 0 {
			t.faces = append(t.faces, w.attach(w.lazyEntity(&w.producerEntity[here[0]], ProducerKind, here[0]), entity))
		}
		return best, t.faces
	}
	for i, next := range t.edges {
		if t.faces = append(t.faces, w.connect(entity, w.router(next.To), next.Link)); i > 0 {
			t.branches, w.Strays = append(t.branches, next.To), true
		}
	}
	return t.edges[0], t.faces
}

// allNextHops is false for the off-path strategies, which use only the best.
func (w *wiring) allNextHops() bool {
	return w.Scenario.Routing.NextHops == scenario.AllNextHops && !w.strategy.OffPath
}

// routeCost is 0 where the strategy does not compare costs, so that a change to it alone needs no event.
func (w *wiring) routeCost(router int32) int64 {
	if w.strategy.KnowsStores && w.mayHaveClient(router) {
		return w.tree.routes.Cost(router)
	}
	return 0
}

func (w *wiring) addRoute(entity int32, faces []forwarding.Face) {
	t, e := w.tree, &w.Entities[entity]
	if t.current != nil {
		t.current[e.Index] = currentRoute{slices.Clone(faces), w.routeCost(e.Index)}
	}
	if t.to == forwarding.Nowhere {
		e.Routes = append(e.Routes, Route{t.prefix, slices.Clone(faces)})
	} else {
		w.table(entity).Set(t.to, w.routeCost(e.Index), faces...)
	}
}

// crossing is about how long an Interest and its Data take over a link. It is 0 only if they take none.
func (w *wiring) crossing(link int32) time.Duration {
	settings := w.LinkSettings(link)
	settings.Loss = 0
	idle := forwarding.NewLink(settings, 0)
	arrival, _ := idle.Send(0, w.UsualDataSize(&w.Scenario.Producers[0]))
	return arrival + settings.Delay
}
