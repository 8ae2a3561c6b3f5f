package forwarding

import (
	"time"

	"github.com/ndnemu/ndnemu/caching"
)

// TakeRoutes gives the router those of another, which must not be used afterwards.
func (r *Router) TakeRoutes(from *Router) { r.fib = from.fib }

// EmptyStore gives the Data that the store held, the next to be evicted first. The router then needs a new
// store, or none.
func (r *Router) EmptyStore() (held []Packet) {
	for name, size := range r.store.Drain() {
		data := Packet{IsData: true, Size: size}
		data.Name = name
		held = append(held, data)
	}
	return held
}

// LastThatFit is as much of the end of a list of Data as the store has room for.
func (r *Router) LastThatFit(data []Packet) []Packet {
	first, bytes := len(data), int64(0)
	for _, capacity := r.store.Bytes(); first > 0 && len(data)-first < r.store.Capacity(); first-- {
		if bytes += r.store.BytesFor(data[first-1].Size); bytes > capacity {
			break
		}
	}
	return data[first:]
}

// Drop takes Data out of the store, if it is there.
func (r *Router) Drop(now time.Duration, name caching.Name, effects *Effects) {
	r.Advance(now)
	effects.reset()
	if effects.Outcome = Unsolicited; r.store.Delete(name) {
		effects.Released, effects.Victim = true, name
		r.hooks.fresh.forget(effects)
	}
}

// Put offers Data that nobody asked for to the store, without asking the placement.
func (r *Router) Put(now time.Duration, data *Packet, effects *Effects) {
	r.Advance(now)
	effects.reset()
	if effects.Outcome = Unsolicited; r.placement != nil {
		r.keep(data, effects)
	}
	// What EmptyStore gave has no Freshness, and stays as fresh as it was.
	if r.hooks.fresh != nil && data.Freshness != 0 && r.store.Contains(data.Name) {
		r.hooks.fresh.begin(r.now, data)
	}
}
