package actors

import (
	"slices"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/metrics"
)

// router is the actor around a forwarding.Router.
type router struct {
	entity
	level    uint8
	timerSet bool
	counts   metrics.Router
	tables   forwarding.Router
}

func (r *router) Receive(context actor.Context) {
	if e, isEvent := context.Message().(*event); isEvent {
		r.handle(e)
	} else {
		r.lifecycle(context, r)
	}
}

func (r *router) start() {
	p := r.shard.engine.plan
	r.level = uint8(min(p.Levels[p.Entities[r.number].Index], metrics.Levels) - 1)
	r.counts.Entity = r.number
	if p.Equip(r.number, &r.tables) {
		r.shard.recorder.PlacementEvicts = true
	}
}

func (r *router) handle(e *event) {
	s := r.shard
	if e.face == expiryTimer {
		r.timerSet = false
		r.tables.Advance(s.now)
		r.release(e)
	} else {
		r.tables.Receive(s.now, e.face, &e.packet, &s.effects)
		s.recorder.Routed(s.now, &r.counts, r.level, &e.packet, &s.effects)
		r.emit(e, &s.effects)
	}
	if !r.timerSet {
		r.watchPIT()
	}
}

// watchPIT sets one slow timer. Packets expire entries as they pass, so it only clears up after the last.
func (r *router) watchPIT() {
	if r.tables.PendingNames() > 0 {
		r.timerSet = true
		r.setTimer(expiryTimer, r.shard.now+r.shard.engine.longestLifetime)
	}
}

func (r *router) emit(e *event, effects *forwarding.Effects) {
	if effects.Refreshing {
		r.sendCopy(effects.RefreshFace, &effects.Refresh)
	}
	if len(effects.Faces) == 0 {
		r.release(e)
		return
	}
	for _, face := range effects.Faces[1:] {
		r.sendCopy(face, &e.packet)
	}
	r.send(effects.Faces[0], e)
}

func (r *router) noteState(totals *metrics.Totals) {
	store := r.tables.Store()
	r.counts.CachedItems = int64(store.Len())
	totals.Cached = slices.AppendSeq(totals.Cached, store.Names())
}

func (r *router) report(totals *metrics.Totals) {
	store := r.tables.Store()
	totals.Routers = append(totals.Routers, r.counts)
	totals.Books.PendingNames += int64(r.tables.PendingNames())
	if store.Len() > store.Capacity() {
		totals.Books.OverfullStores++
	}
}
