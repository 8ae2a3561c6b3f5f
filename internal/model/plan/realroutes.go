package plan

import (
	"fmt"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/topologies"
)

// realRouting has the routes to the prefixes that applications register. Prefixes with the same gateways share them, and
// a router's next hops are worked out when its first Interest needs them.
type realRouting struct {
	coming  []reconvergence
	metrics map[int32]float64    // by link, as far as routing has learnt of changes
	trees   map[string]*realTree // by the text of their gateways
	last    *realTree
}

type realTree struct {
	gateways []int
	routes   *topologies.Routes
	nextHops map[int32][]forwarding.Face // by router
}

// mostRealTrees bounds the memory for routes. Past it, they are worked out anew.
const mostRealTrees = 256

func (s *Served) learnRouting() {
	replay := &wiring{Plan: s.Plan}
	replay.findReconvergences()
	for i := range s.Network.Events {
		replay.noteForRouting(&s.Network.Events[i])
	}
	s.routing = realRouting{coming: replay.reconvergences, metrics: map[int32]float64{}, trees: map[string]*realTree{}}
}

// NextHops lead from a router of the graph to the nearest of some gateways, at a time that must not go back. The caller
// changes neither list afterwards.
func (s *Served) NextHops(now time.Duration, router int32, gateways []int) []forwarding.Face {
	r := &s.routing
	for ; len(r.coming) > 0 && r.coming[0].at <= now; r.coming = r.coming[1:] {
		for _, change := range r.coming[0].links {
			r.metrics[change.link], r.last = change.metric, nil
			clear(r.trees)
		}
	}
	if r.last == nil || !slices.Equal(r.last.gateways, gateways) {
		r.last = s.treeTo(gateways)
	}
	faces, known := r.last.nextHops[router]
	if !known {
		faces = s.findNextHops(r.last, router)
		r.last.nextHops[router] = faces
	}
	return faces
}

func (s *Served) treeTo(gateways []int) *realTree {
	r, key := &s.routing, fmt.Sprint(gateways)
	if known := r.trees[key]; known != nil {
		return known
	}
	if len(r.trees) == mostRealTrees {
		clear(r.trees)
	}
	var origins []int32
	for _, gateway := range gateways {
		origins = append(origins, s.Gateways[gateway].Router)
	}
	routes := s.Network.Graph.RoutesTo(s.Network.Adjacency, origins...)
	for link, metric := range r.metrics {
		routes.SetMetric(link, metric)
	}
	routes.Reroute()
	r.trees[key] = &realTree{gateways, routes, map[int32][]forwarding.Face{}}
	return r.trees[key]
}

func (s *Served) findNextHops(t *realTree, router int32) (faces []forwarding.Face) {
	w := s.wiring
	for _, gateway := range t.gateways {
		if g := &s.Gateways[gateway]; g.Router == router {
			faces = append(faces, g.face)
		}
	}
	var edges []topologies.Edge
	if w.allNextHops() {
		edges = t.routes.AppendAllNextHops(nil, router)
	} else if edges = t.routes.NextHops(router); !w.needsEqualNextHops(router) {
		edges = edges[:min(1, len(edges))]
	}
	for _, edge := range edges {
		faces = append(faces, w.connect(w.router(router), w.router(edge.To), edge.Link))
	}
	return faces
}
