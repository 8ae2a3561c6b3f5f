package plan

import (
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/network"
)

// Open is the plan of a steppable scenario, which takes more events while its run goes on.
//
// It is wired as if there were no events, and then for all routers, links and routes besides. Events are laid out
// in order of time, each from the state that the earlier ones left. Nothing that happens before some time thus depends
// on a later event, and a run that knows all events from its start gives the same bytes as one that learns of them late.
type Open struct {
	*Plan
	wiring   *wiring
	laidOut  int                // of the network's events
	contents map[int]storeLists // by item, until it is laid out
}

// mostOpenRoutes bounds the routers times the trees of routes, which an open plan keeps. They take about 100 bytes each.
const mostOpenRoutes = 5_000_000

// CompileOpen is Compile for a steppable scenario, with none of its events laid out yet.
func CompileOpen(s *scenario.Scenario, inputs Inputs) (*Open, error) {
	_, open, err := compile(s, inputs)
	return open, err
}

func (w *wiring) open() (*Open, error) {
	s := w.Scenario
	if s.CountsRequests() && (s.ClientsWaitForData() || w.HasFiles) {
		return nil, s.Errorf("duration", "give warmup and duration as times",
			"a run cannot be stepped if it counts out the requests of downloads, or of clients that wait for Data")
	}
	// Any event may take an Interest off the route that it starts the run with.
	w.Strays = true
	o := &Open{Plan: w.Plan, wiring: w, contents: map[int]storeLists{}}
	w.EventsUsed = make([]bool, w.Network.Items())
	return o, o.bind(w.Network.Events)
}

// wireTheRest comes after all other wiring, so that the entities and faces which a run without events uses have
// the numbers that they have in a plan that is not open. Those numbers break ties.
func (w *wiring) wireTheRest() error {
	w.firstSpare = int32(len(w.Entities))
	all := w.allRouters()
	w.connectAll()
	for index, producer := range w.Producers {
		w.attach(w.lazyEntity(&w.producerEntity[index], ProducerKind, int32(index)), w.router(producer.Router))
	}
	return w.inEachTree(func() { w.routeFrom(all) })
}

func (w *wiring) allRouters() []int32 {
	all := make([]int32, len(w.Levels))
	for router := range all {
		all[router] = int32(router)
	}
	return all
}

// connectAll makes all routers and the links between them.
func (w *wiring) connectAll() {
	for router := range int32(len(w.Levels)) {
		w.router(router)
	}
	for index, link := range w.Network.Graph.Links {
		w.connect(w.router(link.A), w.router(link.B), int32(index))
	}
}

func (w *wiring) inEachTree(work func()) error {
	for _, w.tree = range w.trees {
		w.routingWork -= w.tree.routes.Work()
		work()
		if err := w.settleWork(); err != nil {
			return err
		}
	}
	return nil
}

// Spare reports whether an entity is in the plan only because some event might bring it into use.
func (p *Plan) Spare(entity int32) bool { return p.Scenario.Steppable && entity >= p.firstSpare }

// InUse is the Entities without those that are spare in a run with no events.
func (p *Plan) InUse() []Entity {
	if p.Scenario.Steppable && p.Network.Events == nil && !p.Scenario.Served {
		return p.Entities[:p.firstSpare]
	}
	return p.Entities
}

// Add takes events that are not earlier than any that was laid out. It takes all of them, or else changes nothing.
func (o *Open) Add(specs []scenario.Event) (err error) {
	caches, strategies, notes := o.caches, o.others, o.Network.Notes
	caches.firstTags = maps.Clone(caches.firstTags)
	defer func() {
		// The notes are made again when the saved scenario is planned.
		if o.Network.Notes = notes; err != nil {
			o.caches, o.others = caches, strategies
		}
	}()
	draft, err := o.Network.Draft(specs)
	if err != nil {
		return err
	}
	if err := o.bind(draft.Events); err != nil {
		return err
	}
	for i := range draft.Events {
		if err := o.checkAdded(draft.Events[:i+1]); err != nil {
			return err
		}
	}
	o.Network.Add(draft)
	o.EventsUsed = append(o.EventsUsed, make([]bool, len(specs))...)
	return nil
}

// bind finds the policies and the contents of events, and refuses those for which the wiring would have had to differ.
func (o *Open) bind(events []network.Event) (err error) {
	for i := range events {
		e := &events[i]
		if e.Store != nil || e.Drop != nil {
			o.contents[e.Item], err = o.storeListsOf(e)
		} else {
			delete(o.contents, e.Item) // of a reply that was refused
		}
		if err == nil && e.Set != nil {
			err = o.bindSettings(e)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (o *Open) bindSettings(e *network.Event) error {
	tagged := len(o.caches.tagged)
	if err := o.bindRefit(e); err != nil {
		return err
	}
	if err := o.checkHooks(); err != nil {
		return err
	}
	return o.checkSettings(e, o.caches.tagged[tagged:])
}

// mostOpenMetric is the greatest that fits the costs of routes in any topology.
const mostOpenMetric = 1e6

func (o *Open) checkSettings(e *network.Event, newlyTagged []*bound[caching.Placement]) error {
	key := fmt.Sprintf("events.%d.set.", e.Item)
	if e.Set.Metric != nil && *e.Set.Metric > mostOpenMetric {
		return o.Scenario.Errorf(key+"metric", "write at most 1000000", "in a stepped run, the scale of costs is fixed at the start")
	}
	for i := 0; i < len(e.Routers) && o.strategy.OffPath && e.Set.Capacity != nil; i++ {
		if e.Set.Capacity.Amount > 0 && o.Capacity(e.Routers[i]) == 0 {
			return o.Scenario.Errorf(key+"capacity", "leave that router out, or let it start with a cache",
				"in a stepped run, %s knows only the caches that there are at the start, and %q has none then", o.strategy.Name, o.Network.Graph.Routers[e.Routers[i]].Name)
		}
	}
	for i := 0; i < len(newlyTagged) && o.HasFiles; i++ {
		if _, guides := o.detached(newlyTagged[i]).(caching.Guide); guides {
			return o.Scenario.Errorf(key+"placement", "let some router start with it", "part of %s runs at the clients, where it cannot begin in the middle of a stepped run", newlyTagged[i].Name)
		}
	}
	if set := o.refits.byItem[e.Item].strategy; e.Links == nil && set != nil && set.AllNextHops {
		return o.checkCirclesOf(set.Name, set.key)
	}
	return nil
}

// checkAdded judges the last of some new events, by what can be known only at its time.
func (o *Open) checkAdded(added []network.Event) error {
	e, w := &added[len(added)-1], o.wiring
	// Rerouting that passes a limit cannot be taken back, so it must stop well before.
	reroutes := e.Mover != nil || e.State != "" || e.Set != nil && e.Set.Metric != nil
	if reroutes && o.Scenario.Routing.Reconverge.Ever && (w.changes > mostRouteChanges/2 || w.routingWork > mostRoutingWork/2) {
		return o.Scenario.Errorf(fmt.Sprint("events.", e.Item), "send no more events that change routes", "the run is near its limit on changes to routes")
	}
	if e.Store == nil || slices.ContainsFunc(e.Routers, func(router int32) bool {
		return capacityAfter(capacityAfter(o.CapacityBefore(router, e.At), router, o.Network.Events[o.laidOut:], e.At), router, added, e.At) > 0
	}) {
		return nil
	}
	return o.noCacheError(e)
}

// capacityAfter follows the capacity of a router through some events, up to and including a time.
func capacityAfter(capacity int, router int32, events []network.Event, at time.Duration) int {
	for i := 0; i < len(events) && events[i].At <= at; i++ {
		if set := events[i].Set; set != nil && set.Capacity != nil && slices.Contains(events[i].Routers, router) {
			capacity = set.Capacity.Amount
		}
	}
	return capacity
}

// LayOutBefore gives the entities their parts in all that happens before a time, and forgets them.
func (o *Open) LayOutBefore(end time.Duration, give func(entity int32, events []Event)) error {
	if err := o.layOutBefore(end); err != nil {
		return err
	}
	for entity, events := range o.eventsOf {
		give(entity, events)
	}
	clear(o.eventsOf)
	return nil
}

func (o *Open) layOutBefore(end time.Duration) (err error) {
	for w := o.wiring; err == nil; {
		nextEvent, nextRoutes := forwarding.Never, forwarding.Never
		if o.laidOut < len(o.Network.Events) {
			nextEvent = o.Network.Events[o.laidOut].At
		}
		if len(w.reconvergences) > 0 {
			nextRoutes = w.reconvergences[0].at
		}
		switch {
		case min(nextEvent, nextRoutes) >= end:
			return nil
		case nextEvent <= nextRoutes:
			o.laidOut++
			err = o.layOut(&o.Network.Events[o.laidOut-1])
		default:
			if learnt := &w.reconvergences[0]; !learnt.empty() {
				err = w.inEachTree(func() { w.reconverge(learnt) })
			}
			w.reconvergences = w.reconvergences[1:]
		}
	}
	return err
}

func (o *Open) layOut(e *network.Event) error {
	w, lists := o.wiring, o.contents[e.Item]
	delete(o.contents, e.Item)
	w.noteForRouting(e)
	o.noteCapacities(e)
	w.addEventParts(e, lists)
	if set := o.refits.byItem[e.Item].strategy; e.Set == nil || e.Links != nil || set == nil || !set.AllNextHops || o.others.laterAllNextHops {
		return nil
	}
	o.others.laterAllNextHops = true
	return w.inEachTree(func() {
		for _, router := range w.tree.wired {
			w.update(router, e.At)
		}
		w.followBranches()
	})
}
