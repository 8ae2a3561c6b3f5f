package plan

import (
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/base/seeded"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
)

// Fitting is those settings of a router that events can change.
type Fitting struct {
	capacity  *scenario.Capacity
	placement *bound[caching.Placement]
	eviction  *bound[caching.Eviction]
	strategy  *strategy
	hosts     Hosts
}

// HostedBy gives a copy for one router, whose policies get their Host from there.
func (f Fitting) HostedBy(hosts Hosts) *Fitting {
	f.hosts = hosts
	return &f
}

// Fitting is what a router entity starts with.
func (p *Plan) Fitting(entity int32) *Fitting {
	index := p.Entities[entity].Index
	choice := p.caches.of(index)
	return &Fitting{&scenario.Capacity{Amount: p.Capacity(index), InBytes: p.CountsBytes(index)}, choice.placement, choice.eviction, p.strategyOf(index), nil}
}

// Equip makes the tables and policies of a router entity, in place, since its policies point to it.
// End is that of the measured period, or metrics.Endless if it shows only in the run.
// It reports whether the placement under routers turned out to replace the eviction.
func (p *Plan) Equip(entity int32, fitting *Fitting, router *forwarding.Router, end time.Duration) (placementEvicts bool) {
	now := router.Now()
	if *router = forwarding.NewRouter(entity, p.Prefixes); fitting.hosts != nil {
		router.Advance(now)
	}
	for _, route := range p.Entities[entity].Routes {
		router.AddRoute(route.Prefix, route.NextHops...)
	}
	if table := p.Entities[entity].Table; table != nil {
		router.SetRouteTable(table)
	}
	p.FitStrategy(entity, fitting, router)
	return p.FitCache(entity, fitting, router, end)
}

func (p *Plan) site(entity int32, fitting *Fitting, router *forwarding.Router, stream string) *caching.Router {
	capacity := fitting.capacity.Amount
	site := &caching.Router{
		Index: int(p.Entities[entity].Index), Capacity: capacity, Network: p.facts, State: router,
		Name: p.Name(entity), Graph: &p.facts.graph, Host: noHost{},
		Rand: seeded.Stream(p.Scenario.Seed, stream, p.Name(entity)),
	}
	if capacity > 0 && fitting.capacity.InBytes {
		site.Capacity, site.Bytes, site.MeanPayload = p.mostPackets(capacity), int64(capacity), p.sizes.mean
	}
	return site
}

// FitStrategy gives a router a new strategy.
func (p *Plan) FitStrategy(entity int32, fitting *Fitting, router *forwarding.Router) {
	site := hosted(p.site(entity, fitting, router, "strategy"), fitting.hosts, AsStrategy, &fitting.strategy.Info)
	router.SetStrategy(fitting.strategy.New(site, fitting.strategy.args))
}

func (f *Fitting) newPlacement(site *caching.Router) caching.Placement {
	return f.placement.New(hosted(site, f.hosts, AsPlacement, &f.placement.Info), f.placement.args)
}

// FitCache gives a router a new and empty store, or none. The rest is as for Equip.
func (p *Plan) FitCache(entity int32, fitting *Fitting, router *forwarding.Router, end time.Duration) (placementEvicts bool) {
	if fitting.capacity.Amount == 0 {
		if router.SetStore(caching.Store{}, nil); fitting.placement.RunsWithoutCache && fitting.hosts != nil {
			fitting.hosts.RunWithoutCache(fitting.newPlacement(p.site(entity, fitting, router, "policy")))
		}
		return false
	}
	site := p.site(entity, fitting, router, "policy")
	if p.needsFuture(entity) {
		site.Future = p.future(entity, end)
	}
	placement := fitting.newPlacement(site)
	eviction, own := placement.(caching.Eviction)
	if !own {
		eviction = p.newEviction(entity, fitting.eviction, hosted(site, fitting.hosts, AsEviction, &fitting.eviction.Info))
	}
	if site.Bytes > 0 {
		router.SetStore(caching.NewByteStore(site.Bytes, uint32(p.Scenario.Packets.DataOverhead), site.Capacity, eviction), placement)
	} else {
		router.SetCache(site.Capacity, placement, eviction)
	}
	return own && fitting.placement == p.caches.usual.placement
}
