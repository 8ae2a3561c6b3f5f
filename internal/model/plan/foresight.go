package plan

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/base/ram"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// mostForeseen bounds the requests that a run holds in memory for evictions that look ahead.
const mostForeseen = 50_000_000

// needsFuture reports whether an entity is a router whose eviction looks ahead, and is ever asked to evict.
func (p *Plan) needsFuture(entity int32) bool {
	if !p.searchesStore(entity) {
		return false
	}
	choice := p.caches.of(p.Entities[entity].Index)
	return choice.eviction.NeedsFuture && !choice.placement.Evicts
}

// searchesStore reports whether an entity is a router that can answer from its store.
func (p *Plan) searchesStore(entity int32) bool {
	e := &p.Entities[entity]
	return e.Kind == RouterKind && p.Capacity(e.Index) > 0 && p.caches.of(e.Index).placement.knownName() != "none"
}

// findAskers gives each router that needs its future the clients whose requests it will look up, or says why
// those requests cannot be known.
func (p *Plan) findAskers() error {
	var seers []int32
	for entity := range int32(len(p.Entities)) {
		if p.needsFuture(entity) {
			seers = append(seers, entity)
		}
	}
	if len(seers) == 0 {
		return nil
	}
	if err := p.checkRoutesAreKnown(seers); err != nil {
		return err
	}
	p.askers = map[int32][]int32{}
	samples := map[caching.Prefix][]caching.Name{}
	for entity, e := range p.Entities {
		if e.Kind != ClientKind {
			continue
		}
		prefix := p.Clients[e.Index].Prefix
		if samples[prefix] == nil {
			samples[prefix] = p.nameOfEachRoute(prefix)
		}
		for _, name := range samples[prefix] {
			if err := p.followAsker(int32(entity), name); err != nil {
				return err
			}
		}
	}
	return p.checkAskers(seers)
}

// checkRoutesAreKnown lets a strategy choose among next hops only above routers that serve their own clients alone.
func (p *Plan) checkRoutesAreKnown(seers []int32) error {
	allAtCaches := !slices.ContainsFunc(p.Entities, func(e Entity) bool { return e.Kind == ClientKind && !p.searchesStore(e.Ports[0].Peer) })
	for _, seer := range seers {
		if name, _ := p.HostedPolicy(); p.Hosted() {
			return p.unforeseeable(seer, "choose another eviction", "%s may change which Interests come there", name)
		}
		if p.Scenario.Steppable {
			return p.unforeseeable(seer, "choose another eviction", "the events of a stepped run may change which Interests come there")
		}
		if p.Scenario.Events != nil {
			return p.unforeseeable(seer, "remove the events", "events change which Interests come there")
		}
		if p.strategy.OffPath || p.Strays && p.carriesOthers(seer) && (!p.onlySearchesAsEdge(seer) || !allAtCaches) {
			spreading, _ := p.SpreadingStrategies()
			return p.unforeseeable(seer, "use best-route", "%s chooses during the run which Interests come there", append(spreading, p.strategy.Name)[0])
		}
	}
	return nil
}

// carriesOthers reports whether a router is a next hop of another. Where routes are by destination, any may be.
func (p *Plan) carriesOthers(router int32) bool {
	return slices.ContainsFunc(p.Entities[router].Ports, func(port Port) bool {
		peer := &p.Entities[port.Peer]
		return peer.Table != nil || slices.ContainsFunc(peer.Routes, func(route Route) bool { return slices.Contains(route.NextHops, port.PeerFace) })
	})
}

// onlySearchesAsEdge reports whether a router lets by the Interests that another cache has missed.
func (p *Plan) onlySearchesAsEdge(router int32) bool {
	return p.caches.of(p.Entities[router].Index).placement.knownName() == "edge"
}

// nameOfEachRoute gives a name for each way in which the contents under a prefix can be held.
func (p *Plan) nameOfEachRoute(prefix caching.Prefix) []caching.Name {
	names := []caching.Name{caching.ContentName(prefix, 0)}
	for served, more := prefix, p.Destinations != nil; more; served, more = p.Prefixes.Parent(served) {
		catalogue, seen := &p.Destinations.Catalogues[served], map[forwarding.Destination]bool{}
		for content := uint64(1); len(seen) < catalogue.Parts; content++ {
			if name := caching.ContentName(prefix, content); !seen[catalogue.Holder(name)] {
				seen[catalogue.Holder(name)], names = true, append(names, name)
			}
		}
	}
	return names
}

func (p *Plan) followAsker(client int32, name caching.Name) error {
	first := int32(-1) // the first store on the way
	for hop := range p.BestRoute(client, name) {
		switch at := hop.Entity; {
		case !p.searchesStore(at):
		case first < 0:
			if first = at; p.needsFuture(at) && !slices.Contains(p.askers[at][max(0, len(p.askers[at])-1):], client) {
				p.askers[at] = append(p.askers[at], client)
			}
		case p.needsFuture(at) && !p.onlySearchesAsEdge(at):
			return p.unforeseeable(at, "give it only to the first cache of each route, with routers.overrides, or write `placement: edge`",
				"it gets what the cache at %q misses", p.Name(first))
		}
	}
	return nil
}

func (p *Plan) checkAskers(seers []int32) error {
	s, requests := p.Scenario, 0.0
	for _, seer := range seers {
		for _, asker := range p.askers[seer] {
			client := &p.Clients[p.Entities[asker].Index]
			closed, endless := client.Spec.Arrivals == scenario.Closed, client.Spec.Trace == nil
			switch {
			case client.Files != nil:
				return p.unforeseeable(seer, "remove the producer's files", "the chunks of a download are asked for as earlier ones arrive")
			case client.Spec.Window != nil:
				return p.unforeseeable(seer, "give the clients a rate, or closed arrivals", "what a window asks for while Data is on its way depends on what hits")
			case closed && len(p.askers[seer]) > 1:
				return p.unforeseeable(seer, "give the clients a rate, or `arrivals: trace`", "a closed client shares it with others, so the order of their requests depends on what hits")
			case closed && len(client.Spec.Reshuffle) > 0:
				return p.unforeseeable(seer, "give the client a rate", "which requests of a closed client come after a reshuffle depends on what hits")
			case endless && (closed || s.CountsRequests() && (s.ClientsWaitForData() || p.HasFiles)) && (s.Duration.Requests == 0 || closed && s.Warmup.Time != 0):
				return p.unforeseeable(seer, "give warmup and duration in requests", "how many requests the run will have depends on what hits")
			}
			requests += p.expectedRequests(client)
		}
	}
	if requests > mostForeseen {
		return p.unforeseeable(seers[0], "shorten the run", "about %.0f requests would have to be held in memory, and the limit is %d", requests, mostForeseen)
	}
	return nil
}

func (p *Plan) expectedRequests(client *Client) float64 {
	s := p.Scenario
	requests := client.Rate * (p.ExpectedTime(s.Warmup) + p.ExpectedTime(s.Duration)).Seconds()
	if spool := p.Inputs.Traces[client.Group]; spool != nil {
		own := float64(spool.Requests()) / float64(spool.Clients())
		if s.Endless() || own < requests || client.Spec.Arrivals == scenario.Closed && s.Duration.Requests == 0 {
			return own
		}
	}
	return requests
}

func (p *Plan) unforeseeable(router int32, remedy, why string, args ...any) error {
	eviction := p.caches.of(p.Entities[router].Index).eviction
	return p.Scenario.Errorf(eviction.key, remedy, "%s must know the requests of %q beforehand, but %s", eviction.Name, p.Name(router), fmt.Sprintf(why, args...))
}

type foreseenRequest struct {
	name caching.Name
	due  time.Duration
}

// future draws the requests that a router will look up, until the measured period ends.
func (p *Plan) future(router int32, end time.Duration) *caching.Future {
	var all []foreseenRequest
	closed := false
	for _, asker := range p.askers[router] {
		closed = p.Clients[p.Entities[asker].Index].Spec.Arrivals == scenario.Closed
		all = p.foresee(all, asker, router, end)
	}
	// Like the engine, this takes the client of lowest number first where times tie.
	slices.SortStableFunc(all, func(a, b foreseenRequest) int { return cmp.Compare(a.due, b.due) })
	const perRequest = 32 // here and in the Future
	ram.Expect(perRequest * len(all))
	names, due := make([]caching.Name, len(all)), make([]time.Duration, len(all))
	for i, request := range all {
		names[i], due[i] = request.name, request.due
	}
	if closed {
		due = nil
	}
	return caching.NewFuture(names, due)
}

// foresee appends those of a client's requests that come to a router. Each is due when it would arrive if
// the client had the links to itself.
func (p *Plan) foresee(all []foreseenRequest, asker, router int32, end time.Duration) []foreseenRequest {
	s, index := p.Scenario, p.Entities[asker].Index
	source, closed := p.NewWorkload(index), p.Clients[index].Spec.Arrivals == scenario.Closed
	// Where the end is not known as a time, no client makes more requests than all do together.
	countsOut := end == metrics.Endless && s.Duration.Requests != 0 && (!closed || s.Warmup.Time == 0)
	links := map[Hop]*forwarding.Link{}
	for counted := int64(0); !countsOut || counted < s.Warmup.Requests+s.Duration.Requests; {
		at, name, more := source.Next(0)
		if !more || at >= end {
			break
		}
		if at >= s.Warmup.Time {
			counted++
		}
		for hop := range p.BestRoute(asker, name) {
			if hop.Entity == router {
				all = ram.Append(all, foreseenRequest{name, at})
			}
			if p.searchesStore(hop.Entity) {
				break
			}
			if !closed {
				if at = p.cross(links, hop, at); at == forwarding.Never {
					break
				}
			}
		}
	}
	return all
}

// cross sends an Interest over a copy of a link that loses nothing.
func (p *Plan) cross(links map[Hop]*forwarding.Link, hop Hop, at time.Duration) time.Duration {
	if links[hop] == nil {
		settings := p.LinkSettings(p.Port(hop).Link)
		settings.Loss = 0
		links[hop] = new(forwarding.NewLink(settings, 0))
	}
	arrival, _ := links[hop].Send(at, uint32(p.Scenario.Packets.InterestSize))
	return arrival
}
