package actors

import (
	"cmp"
	"slices"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/model/plan"
)

// apply carries out a timed event.
func (r *router) apply(change plan.Change) {
	p, parts := r.shard.run.plan, r.parts
	if f := r.shard.follower; f != nil {
		f.change = change
		defer f.applied(r)
	}
	if parts.hosting != nil {
		// A new policy may read the time in its constructor.
		r.tables.Advance(r.shard.Now)
	}
	switch change := change.(type) {
	case plan.RouteChange:
		if change.To == forwarding.Nowhere {
			r.tables.AddRoute(change.Prefix, change.NextHops...)
			return
		}
		if parts.routes == nil {
			parts.routes = r.planned().Table.Clone()
			r.tables.SetRouteTable(parts.routes)
		}
		parts.routes.Set(change.To, change.Cost, change.NextHops...)
	case plan.RouterState:
		wasDown := parts.timeline.down
		// Policies that act on their own start anew when the router comes up.
		if parts.timeline.down = change.Down; change.Down != wasDown && (change.Down || parts.hosting != nil) {
			parts.hosting.end(true, true)
			r.emptyStore()
			r.tables.DropPIT(r.shard.Now)
			r.shard.countPITs()
			before := r.tables
			r.fit(cmp.Or(parts.fitting, p.Fitting(r.number())))
			r.tables.TakeRoutes(&before)
		}
	case plan.Refit:
		parts.hosting.end(change.Strategy, change.Cache)
		if parts.fitting = change.Fitting; change.Strategy {
			p.FitStrategy(r.number(), r.hosted(change.Fitting), &r.tables)
		}
		if change.Cache {
			held := r.emptyStore()
			p.FitCache(r.number(), r.hosted(change.Fitting), &r.tables, r.shard.recorder.Period.End)
			for _, data := range r.tables.LastThatFit(held) {
				r.put(&data)
			}
		}
	case plan.Drop:
		names := change.Contents
		if names == nil {
			names = slices.Collect(r.tables.Store().Names())
		}
		for _, name := range names {
			r.drop(name)
		}
	case plan.Fill:
		for i := 0; i < len(change.Contents) && !parts.timeline.down; i++ {
			data := p.Data(change.Contents[i])
			r.put(&data)
		}
	}
}

// emptyStore gives what the store held, the next to be evicted first.
func (r *router) emptyStore() []forwarding.Packet {
	held := r.tables.EmptyStore()
	for i := range held {
		r.storeChanged(&held[i], &forwarding.Effects{Outcome: forwarding.Unsolicited, Released: true, Victim: held[i].Name})
	}
	return held
}

func (r *router) drop(name caching.Name) {
	if r.tables.Drop(r.shard.Now, name, &r.shard.effects); r.shard.effects.Released {
		data := forwarding.Packet{IsData: true}
		data.Name = name
		r.storeChanged(&data, &r.shard.effects)
	}
}

func (r *router) put(data *forwarding.Packet) {
	r.tables.Put(r.shard.Now, data, &r.shard.effects)
	r.storeChanged(data, &r.shard.effects)
}

// storeChanged counts the copies, and no traffic, since the packet is not a measured one.
func (r *router) storeChanged(data *forwarding.Packet, effects *forwarding.Effects) {
	if r.shard.recorder.Routed(r.shard.Now, &r.counts, r.level, data, effects); r.shard.follower != nil {
		r.shard.follower.storeChanged(r, data, effects)
	}
	for _, o := range r.parts.observers {
		o.routed(data, effects)
	}
}
