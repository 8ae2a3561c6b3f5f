package forwarding

import "github.com/ndnemu/ndnemu/caching"

// incomingInterest tries the store, then the PIT, then the FIB.
func (r *Router) incomingInterest(from Face, interest *Packet, effects *Effects) {
	interest.Depth = interest.Hops
	if r.placement != nil {
		if r.interestWatcher != nil {
			r.interestWatcher.OnInterest(&interest.Packet)
		}
		if r.searcher == nil || r.searcher.Search(&interest.Packet) {
			effects.Searched = true
			if slot, size, hit := r.store.Lookup(interest.Name); hit {
				r.storeHit(from, interest, slot, size, effects)
				return
			}
		}
		interest.Below++
	}
	if r.multipath != nil {
		r.multipathMiss(from, interest, effects)
		return
	}
	r.storeMiss(from, interest, effects)
}

func (r *Router) storeMiss(from Face, interest *Packet, effects *Effects) {
	upstream, routed := r.fib.best(interest.Name.Prefix())
	if !routed {
		effects.Outcome = NoRoute
		return
	}
	switch r.pit.admit(r.now, from, interest) {
	case goesOn:
		effects.Outcome = Forwarded
		effects.Faces = append(effects.Faces, upstream)
	case joins:
		effects.Outcome = Aggregated
	case loops:
		effects.Outcome = Looped
	}
}

func (r *Router) storeHit(from Face, packet *Packet, slot caching.Slot, size uint32, effects *Effects) {
	effects.Outcome = Hit
	effects.Faces = append(effects.Faces, from)
	if r.hitWatcher == nil {
		packet.Answer(r.id, size, true)
		return
	}
	effects.Refresh = *packet
	packet.Answer(r.id, size, true)
	switch r.hitWatcher.OnHit(slot, &packet.Packet) {
	case caching.Serve:
	case caching.ServeAndDrop:
		r.store.Remove(slot)
		effects.Released, effects.Victim = true, packet.Name
	case caching.ServeAndRefresh:
		r.refresh(effects)
	}
}

// refresh sends a served Interest on for the router's own sake, so no face waits for its Data.
func (r *Router) refresh(effects *Effects) {
	interest := &effects.Refresh
	interest.Below++
	upstream, routed := r.fib.best(interest.Name.Prefix())
	effects.RefreshFace = upstream
	effects.Refreshing = routed && r.pit.admit(r.now, noFace, interest) == goesOn
}
