package plan

import (
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/topologies"
)

// routeTree is the routes that are being wired: those to the producers of a prefix, or to a destination.
type routeTree struct {
	prefix    caching.Prefix
	to        forwarding.Destination // Nowhere for the routes of a prefix
	routes    *topologies.Routes
	producers map[int32]int32 // by router; the first one there serves
	// roundTrips has, for the routers that have their FIB entry, the time to the producer and back plus one.
	roundTrips []time.Duration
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
func (w *wiring) plant(prefix caching.Prefix, to forwarding.Destination, producers []int32, routers ...int32) {
	t := &w.tree
	if t.roundTrips == nil {
		t.roundTrips = make([]time.Duration, len(w.Levels))
	}
	clear(t.roundTrips)
	t.prefix, t.to, t.producers = prefix, to, map[int32]int32{}
	for _, index := range producers {
		router := w.Producers[index].Router
		if _, taken := t.producers[router]; !taken {
			t.producers[router], routers = index, append(routers, router)
		}
	}
	t.routes = w.Network.Graph.RoutesTo(w.Network.Adjacency, routers...)
}

// routeFrom routes from those of some routers that have a path.
func (w *wiring) routeFrom(routers []int32) {
	for _, router := range routers {
		if w.tree.routes.Reaches(router) {
			w.route(router)
		}
	}
}

// route gives FIB entries to all routers that packets from one can come to. It gives that one's round trip.
func (w *wiring) route(start int32) time.Duration {
	t := &w.tree
	for w.follow(start); len(t.branches) > 0; t.branches = t.branches[1:] {
		w.follow(t.branches[0])
	}
	return t.roundTrips[start] - 1
}

// follow adds FIB entries along the best route from a router, until it meets a router that has one.
func (w *wiring) follow(router int32) {
	t := &w.tree
	t.path = t.path[:0]
	for router >= 0 && t.roundTrips[router] == 0 {
		entity := w.router(router)
		next, faces := w.nextHops(entity)
		step := pathStep{router: router}
		if len(faces) > 0 {
			step.crossing = w.crossing(next.Link)
		}
		w.addRoute(entity, faces)
		t.path, router = append(t.path, step), next.To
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
	t, router := &w.tree, w.Entities[entity].Index
	best, t.faces = topologies.Edge{To: -1, Link: AccessLink}, t.faces[:0]
	if t.edges = t.routes.AppendNextHops(t.edges[:0], router); len(t.edges) == 0 {
		if producer, here := t.producers[router]; here {
			t.faces = append(t.faces, w.attach(w.lazyEntity(&w.producerEntity[producer], ProducerKind, producer), entity))
		}
		return best, t.faces
	}
	if !w.strategy.AllNextHops {
		t.edges = t.edges[:1]
	}
	for i, next := range t.edges {
		if t.faces = append(t.faces, w.connect(entity, w.router(next.To), next.Link)); i > 0 {
			t.branches, w.Strays = append(t.branches, next.To), true
		}
	}
	return t.edges[0], t.faces
}

func (w *wiring) addRoute(entity int32, faces []forwarding.Face) {
	t, e := &w.tree, &w.Entities[entity]
	if t.to == forwarding.Nowhere {
		e.Routes = append(e.Routes, Route{t.prefix, slices.Clone(faces)})
	} else {
		w.table(entity).Set(t.to, t.routes.Cost(e.Index), faces...)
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
