package forwarding

import "github.com/ndnemu/ndnemu/caching"

// incomingInterest tries the store, then the PIT, then the FIB.
func (r *Router) incomingInterest(from Face, interest *Packet, effects *Effects) {
	interest.Depth = interest.Hops
	if r.placement == nil || !r.searchStore(from, interest, effects) {
		r.storeMiss(from, interest, effects)
	}
}

// searchStore reports whether the store has turned the Interest into Data.
func (r *Router) searchStore(from Face, interest *Packet, effects *Effects) bool {
	if r.hooks.interest != nil {
		r.hooks.interest.OnInterest(&interest.Packet)
	}
	if r.hooks.searcher == nil || r.hooks.searcher.Search(&interest.Packet) {
		effects.Searched = true
		if !interest.MustBeFresh || !r.holdsStale(interest.Name) {
			if slot, size, hit := r.store.Lookup(interest.Name); hit {
				r.storeHit(from, interest, slot, size, effects)
				return true
			}
		}
	}
	interest.Below++
	return false
}

func (r *Router) storeMiss(from Face, interest *Packet, effects *Effects) {
	if r.hooks.miss != nil {
		r.hooks.miss.OnMiss(interest, from)
	}
	nextHops := r.fib.nextHops(interest.Name)
	switch {
	case len(nextHops) == 0:
		effects.Outcome = NoRoute
	case r.hasGoneTooFar(interest):
		effects.Outcome = Looped
	case r.admit(interest.key(), from, interest, effects):
		if effects.setFaces(r.strategy.Choose(interest, from, nextHops, effects.Faces)); r.hooks.out != nil {
			r.hooks.out.sent(r.now, interest, effects.Faces...)
		}
	}
}

// admit records an Interest in the PIT entry of a key, and reports whether it goes on.
func (r *Router) admit(key caching.Name, from Face, interest *Packet, effects *Effects) bool {
	effects.Outcome = r.pit.admit(r.now, key, from, interest, r.hooks.out)
	return effects.Outcome == Forwarded
}

func (r *Router) storeHit(from Face, packet *Packet, slot caching.Slot, size uint32, effects *Effects) {
	effects.Outcome = Hit
	effects.Faces = append(effects.Faces, from)
	if r.hooks.hit != nil {
		effects.Refresh = *packet
	}
	if packet.Answer(r.id, size, true); r.hooks.fresh != nil {
		packet.Freshness = r.hooks.fresh.of(packet.Name)
	}
	if r.hooks.hit == nil {
		return
	}
	switch r.hooks.hit.OnHit(slot, &packet.Packet) {
	case caching.Serve:
	case caching.ServeAndDrop:
		r.store.Remove(slot)
		effects.Released, effects.Victim = true, packet.Name
		r.hooks.fresh.forget(effects)
	case caching.ServeAndRefresh:
		r.refresh(effects)
	}
}

// refresh sends a served Interest on by the best next hop for the router's own sake, so no face waits for its Data.
func (r *Router) refresh(effects *Effects) {
	interest := &effects.Refresh
	if interest.Below++; r.hooks.nfd != nil {
		r.nfdRefresh(interest, effects)
		return
	}
	nextHops := r.fib.nextHops(interest.Name)
	if len(nextHops) == 0 || r.pit.admit(r.now, interest.key(), noFace, interest, r.hooks.out) != Forwarded {
		return
	}
	if effects.Refreshing, effects.RefreshFace = true, nextHops[0]; r.hooks.out != nil {
		r.hooks.out.sent(r.now, interest, nextHops[0])
	}
}
