package plan

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/network"
)

// refits are the settings that events give to routers.
type refits struct {
	byItem   map[int]Fitting           // of the scenario's events: only what each sets
	capacity map[int32][]timedCapacity // by router, in order of time
}

type timedCapacity struct {
	at       time.Duration
	capacity int
}

// chooseRefits binds the events' policies. It comes before the wiring, which depends on caches and strategies.
func (p *Plan) chooseRefits() error {
	p.refits = refits{map[int]Fitting{}, map[int32][]timedCapacity{}}
	for _, e := range p.foreseen() {
		if e.Set == nil || e.Links != nil {
			continue
		}
		if err := p.bindRefit(&e); err != nil {
			return err
		}
		p.noteCapacities(&e)
		if set := p.refits.byItem[e.Item].strategy; set != nil && set.AllNextHops {
			p.others.laterAllNextHops = true
		}
	}
	return nil
}

func (p *Plan) bindRefit(e *network.Event) error {
	key := fmt.Sprintf("events.%d.set", e.Item)
	choice, err := p.bindPolicies(&p.caches, key, e.Set.Placement, e.Set.Eviction)
	if err != nil {
		return err
	}
	if choice.eviction != nil && choice.eviction.NeedsFuture {
		return p.Scenario.Errorf(key+".eviction", "choose another", "%s cannot begin in mid-run", choice.eviction.Name)
	}
	set := Fitting{placement: choice.placement, eviction: choice.eviction, capacity: e.Set.Capacity}
	if e.Set.Strategy != nil {
		set.strategy, err = p.bindOtherStrategy(key+".strategy", e.Set.Strategy)
	}
	p.refits.byItem[e.Item] = set
	for i := 0; i < len(e.Routers) && e.Set.ChangesCache() && err == nil; i++ {
		err = p.checkRefit(key, e.Set.Capacity, e.Routers[i])
	}
	return err
}

func (p *Plan) checkRefit(key string, capacity *scenario.Capacity, router int32) error {
	name := p.Network.Graph.Routers[router].Name
	if p.Partition(router) != nil || slices.ContainsFunc(p.Network.Reservations, func(routers []int32) bool {
		_, reserved := slices.BinarySearch(routers, router)
		return reserved
	}) {
		return p.Scenario.Errorf(key, "leave that router out, or remove its partition and reservations", "the store of %q is divided, and cannot be changed in mid-run", name)
	}
	if eviction := p.caches.of(router).eviction; eviction.NeedsFuture {
		return p.Scenario.Errorf(key, "give that router another eviction", "%q has %s, which cannot begin in mid-run", name, eviction.Name)
	}
	if capacity != nil && capacity.Amount > 0 && capacity.InBytes != p.CountsBytes(router) {
		return p.Scenario.Errorf(key+".capacity", "give both in packets or both in bytes; 0B is no cache in bytes", "%q starts with a capacity of %s, and cannot change its unit", name, p.givenCapacity(router))
	}
	return nil
}

// noteCapacities takes events in order of time.
func (p *Plan) noteCapacities(e *network.Event) {
	for i := 0; i < len(e.Routers) && e.Set != nil && e.Set.Capacity != nil; i++ {
		p.refits.capacity[e.Routers[i]] = append(p.refits.capacity[e.Routers[i]], timedCapacity{e.At, e.Set.Capacity.Amount})
	}
}

// CapacityBefore is the Capacity of a router of the graph, with the changes that come before a time.
func (p *Plan) CapacityBefore(router int32, at time.Duration) int {
	for _, change := range slices.Backward(p.refits.capacity[router]) {
		if change.at < at {
			return change.capacity
		}
	}
	return p.Capacity(router)
}

// HasCache reports whether a router of the graph has one at any time.
func (p *Plan) HasCache(router int32) bool {
	return p.Capacity(router) > 0 || slices.ContainsFunc(p.refits.capacity[router], func(c timedCapacity) bool { return c.capacity > 0 })
}

func (p *Plan) findsCache(e *network.Event) bool {
	return slices.ContainsFunc(e.Routers, func(router int32) bool { return p.CapacityBefore(router, e.At+1) > 0 })
}

func (p *Plan) noCacheError(e *network.Event) error {
	return p.Scenario.Errorf(fmt.Sprintf("events.%d.router", e.Item), "pick a router that has a cache", "there is then no cache to store anything in")
}

func (w *wiring) addRouterEvents(e *network.Event, lists storeLists) {
	fittings, stores := w.changed.fittings, e.Store != nil && w.findsCache(e)
	for _, router := range e.Routers {
		entity := w.routerEntity[router] - 1
		if entity >= 0 && e.State != "" {
			w.addEvent(entity, e.At, RouterState{e.State == scenario.Down})
		}
		if set := w.refits.byItem[e.Item]; entity >= 0 && e.Set != nil {
			before := cmp.Or(fittings[entity], w.Fitting(entity))
			fittings[entity] = &Fitting{
				cmp.Or(set.capacity, before.capacity), cmp.Or(set.placement, before.placement), cmp.Or(set.eviction, before.eviction), cmp.Or(set.strategy, before.strategy), nil,
			}
			w.addEvent(entity, e.At, Refit{fittings[entity], e.Set.ChangesCache(), set.strategy != nil})
		}
		if entity >= 0 && e.Drop != nil {
			w.addEvent(entity, e.At, Drop{lists.dropped})
		}
		if stores {
			w.addEvent(entity, e.At, Fill{lists.stored})
		}
	}
}
