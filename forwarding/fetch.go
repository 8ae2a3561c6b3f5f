package forwarding

import "time"

// These serve the emulator's caching.Host. They stand beside the pipelines, so that runs without one do not pay.

// Fetch makes a PIT entry for an Interest of the router's own. It gives the face to send it by, unless the name is
// pending already, has no route, or finds the PIT full.
func (r *Router) Fetch(now time.Duration, interest *Packet, effects *Effects) (face Face, sends bool) {
	r.Advance(now)
	if effects.reset(); r.hooks.nfd != nil {
		r.buryExpired()
	}
	if r.pit.find(now, interest.key(), r.hooks.out) >= 0 {
		return noFace, false
	}
	effects.Refresh, effects.Faces = *interest, append(effects.Faces, noFace)
	r.refresh(effects)
	*interest = effects.Refresh
	return effects.RefreshFace, effects.Refreshing
}

// KeepFetched follows Receive, and stores the Data although the placement did not want it.
func (r *Router) KeepFetched(data *Packet, effects *Effects) {
	if r.placement == nil || effects.Stored || effects.Evicted {
		return
	}
	if r.keep(data, effects); effects.Stored && r.hooks.fresh != nil {
		r.hooks.fresh.begin(r.now, data)
	}
}

// SearchOnly is Receive for an Interest that goes no further than the store. On a miss it is Forwarded back unchanged
// but for its tags, and leaves nothing in the PIT.
func (r *Router) SearchOnly(now time.Duration, from Face, interest *Packet, effects *Effects) {
	r.Advance(now)
	if effects.reset(); r.hooks.nfd != nil {
		r.buryExpired()
	}
	nonce, below := interest.Nonce, interest.Below
	// A refresh that the hit sets off may pass the asking router, and must not look like a loop there.
	interest.Nonce, interest.Depth = ^nonce, interest.Hops
	if r.placement == nil || !r.searchStore(from, interest, effects) {
		interest.Nonce, interest.Below = nonce, below
		effects.Outcome, effects.Faces = Forwarded, append(effects.Faces, from)
	}
}

// Awaits reports whether the PIT waits for some Data, and gives the Depth that a placement would see.
func (r *Router) Awaits(now time.Duration, data *Packet) (depth int32, awaits bool) {
	key := data.key()
	if r.Advance(now); r.hooks.nfd != nil {
		r.buryExpired()
	} else if r.hooks.detour != nil {
		key = pitKey(key, r.hooks.detour.rules().way(data).cache)
	}
	switch position := r.pit.find(now, key, r.hooks.out); {
	case position < 0:
		return 0, false
	case r.hooks.nfd != nil:
		return r.pit.open(key, position).depth, true
	default:
		return r.pit.depth(r.pit.entries.At(position)), true
	}
}
