package forwarding

import (
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/base/flat"
)

// freshness knows until when the Data in one store is fresh. As in NDN, Data does not carry its age, so each
// store starts the period anew.
type freshness struct {
	periods []time.Duration
	real    RealNames
	stamps  flat.Table[caching.Name, stamp] // of the Data that has a period
}

type stamp struct {
	staleFrom time.Duration
	freshness Freshness
}

func (f *freshness) period(data *Packet) time.Duration {
	if f == nil || data.Freshness == 0 {
		return Never
	}
	if data.Freshness == OwnFreshness && f.real != nil {
		return f.real.Freshness(data.Name)
	}
	return f.periods[data.Freshness-1]
}

// of is the Freshness of stored Data.
func (f *freshness) of(name caching.Name) Freshness {
	if position := f.stamps.Find(name); position >= 0 {
		return f.stamps.At(position).freshness
	}
	return 0
}

// begin starts the period of stored Data. It includes its last instant, but one of 0 has none.
func (f *freshness) begin(now time.Duration, data *Packet) {
	if data.Freshness == 0 {
		f.stamps.Delete(data.Name)
		return
	}
	own, _ := f.stamps.Put(data.Name)
	if *own = (stamp{now + f.period(data), data.Freshness}); f.period(data) > 0 {
		own.staleFrom++
	}
}

// forget drops the stamps of what has left the store.
func (f *freshness) forget(effects *Effects) {
	if f != nil {
		f.forgetVictims(effects)
	}
}

func (f *freshness) forgetVictims(effects *Effects) {
	for name := range effects.Victims() {
		f.stamps.Delete(name)
	}
}

// holdsStale does not tell the eviction, so a stale copy gains nothing by being asked for.
func (r *Router) holdsStale(name caching.Name) bool {
	f := r.hooks.fresh
	if f == nil {
		return false
	}
	position := f.stamps.Find(name)
	return position >= 0 && r.now >= f.stamps.At(position).staleFrom && r.store.Contains(name)
}

// renew follows the offer of Data. A copy that was there already is fresh again and counts as used, whatever
// the placement said.
func (r *Router) renew(data *Packet, effects *Effects) {
	if !effects.Stored {
		if !r.store.Contains(data.Name) {
			return
		}
		r.store.Lookup(data.Name)
	}
	if r.hooks.fresh != nil {
		r.hooks.fresh.begin(r.now, data)
	}
}
