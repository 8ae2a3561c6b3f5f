package plan

import (
	"cmp"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/network"
	"github.com/ndnemu/ndnemu/topologies"
)

// Event is one entity's part in a change to the network. Each applies its own, so no shard waits for another.
type Event struct {
	At     time.Duration
	Change Change
}

// Change is what an Event does. It is one of the types below.
type Change interface{ isChange() }

type (
	// LinkChange gives a port's link other settings.
	LinkChange struct {
		Face     forwarding.Face
		Settings forwarding.LinkSettings
	}
	// LinkState says whether the packets that arrive at a face are lost.
	LinkState struct {
		Face forwarding.Face
		Down bool
	}
	// Move has a client send by another face.
	Move struct{ Face forwarding.Face }
	// RouterState takes a router down, which empties its tables, or brings it up.
	RouterState struct{ Down bool }
	// RouteChange gives a prefix, or a destination if To is one, other next hops or none.
	RouteChange struct {
		Route
		To   forwarding.Destination
		Cost int64
	}
	// Refit gives a router another cache, another strategy, or both.
	Refit struct {
		Fitting         *Fitting
		Cache, Strategy bool
	}
	// Fill puts contents in a router's store.
	Fill struct{ Contents []caching.Name }
	// Drop takes contents out of a router's store: all of them, if it names none.
	Drop struct{ Contents []caching.Name }
)

func (LinkChange) isChange()  {}
func (LinkState) isChange()   {}
func (Move) isChange()        {}
func (RouterState) isChange() {}
func (RouteChange) isChange() {}
func (Refit) isChange()       {}
func (Fill) isChange()        {}
func (Drop) isChange()        {}

// EventsOf gives an entity's in order of time.
func (p *Plan) EventsOf(entity int32) []Event { return p.eventsOf[entity] }

// foreseen gives the events that the wiring may depend on.
func (p *Plan) foreseen() []network.Event {
	if p.Scenario.Steppable {
		return nil
	}
	return p.Network.Events
}

// changedState is what the events so far have made of the network.
type changedState struct {
	links    []topologies.Link
	attached map[int32]forwarding.Face // by client or producer entity
	fittings map[int32]*Fitting        // by router entity
}

func (w *wiring) addEvent(entity int32, at time.Duration, change Change) {
	w.eventsOf[entity] = append(w.eventsOf[entity], Event{at, change})
	w.changes++
}

// addEvents hands the network's events to the entities. Links and routers that no packet can reach need none.
func (w *wiring) addEvents() error {
	if w.Network.Events == nil {
		return nil
	}
	for _, e := range w.Network.Events {
		for i := 0; i < len(e.Routers) && (e.Store != nil || e.Mover != nil); i++ {
			w.router(e.Routers[i])
		}
	}
	w.EventsUsed = make([]bool, len(w.Scenario.Events))
	for i := range w.Network.Events {
		e := &w.Network.Events[i]
		lists, err := w.storeListsOf(e)
		if err != nil {
			return err
		}
		if e.Store != nil && !w.findsCache(e) {
			return w.noCacheError(e)
		}
		w.addEventParts(e, lists)
	}
	for _, events := range w.eventsOf {
		slices.SortStableFunc(events, func(a, b Event) int { return cmp.Compare(a.At, b.At) })
	}
	return nil
}

func (w *wiring) addEventParts(e *network.Event, lists storeLists) {
	if w.changed.attached == nil {
		w.changed = changedState{slices.Clone(w.Network.Graph.Links), map[int32]forwarding.Face{}, map[int32]*Fitting{}}
	}
	before := w.changes
	for _, link := range e.Links {
		w.addLinkEvent(e, link, &w.changed.links[link])
	}
	if e.Mover != nil {
		w.addMove(e, w.changed.attached)
	} else {
		w.addRouterEvents(e, lists)
	}
	w.EventsUsed[e.Item] = w.EventsUsed[e.Item] || w.changes > before
}

func (w *wiring) addLinkEvent(e *network.Event, index int32, link *topologies.Link) {
	if e.Set != nil {
		network.Apply(link, e.Set)
	}
	for end, router := range [2]int32{link.A, link.B} {
		entity, face := w.routerEntity[router]-1, w.faces[2*int(index)+end]-1
		if face >= 0 && e.Set != nil {
			w.addEvent(entity, e.At, LinkChange{face, settingsOf(link)})
		}
		if face >= 0 && e.State != "" {
			w.addEvent(entity, e.At, LinkState{face, e.State == scenario.Down})
		}
	}
}

// addMove gives an endpoint an access link to each router that it comes to. One of them is up at a time.
func (w *wiring) addMove(e *network.Event, attached map[int32]forwarding.Face) {
	var mover, home int32
	if e.Mover.Producer {
		mover, home = w.producerEntity[e.Mover.Index]-1, w.Producers[e.Mover.Index].Router
	} else {
		mover, home = w.clientEntity[e.Mover.Index], w.Clients[e.Mover.Index].Router
	}
	if mover < 0 {
		return
	}
	setState := func(at time.Duration, face forwarding.Face, down bool) {
		port := w.Entities[mover].Ports[face]
		w.addEvent(mover, at, LinkState{face, down})
		w.addEvent(port.Peer, at, LinkState{port.PeerFace, down})
	}
	faceTo := func(router int32) forwarding.Face {
		entity := w.router(router)
		return w.Port(Hop{entity, w.attach(mover, entity)}).PeerFace
	}
	from, moved := attached[mover]
	if !moved {
		from = faceTo(home)
	}
	if attached[mover] = faceTo(e.Routers[0]); attached[mover] != from {
		setState(e.At, from, true)
		setState(e.At, attached[mover], false)
		w.addEvent(mover, e.At, Move{attached[mover]})
	}
}

// LeastDelay is the least that a hop's link ever has, which bounds the window if the link is cut.
func (p *Plan) LeastDelay(h Hop) time.Duration {
	least := p.LinkSettings(p.Port(h).Link).Delay
	for _, event := range p.eventsOf[h.Entity] {
		if change, ofLink := event.Change.(LinkChange); ofLink && change.Face == h.Face {
			least = min(least, change.Settings.Delay)
		}
	}
	return least
}
