package forwarding

import "slices"

// nfdNack marks the out-record that a Nack answers. It never makes the router try another next hop.
func (r *Router) nfdNack(from Face, nack *Packet, effects *Effects) {
	effects.Outcome, effects.Bypassed = Nacked, true
	e, n := r.openEntry(nack.key()), r.hooks.nfd
	out := recordOf(e.out, from)
	if out == nil || out.nonce != nack.Nonce {
		return
	}
	if out.nack = nack.Nack; n.onNack != nil {
		n.onNack(nack.Name, from)
	} else {
		r.passNack(e, nack, effects)
	}
	// Saving keeps the count of faces right, also for an entry that ends. It may move the entry.
	pending := e.pending(r.now)
	if r.pit.save(r.now, e, r.pit.entries.At(e.position).expires, false); !pending {
		r.endUnsatisfied(r.openEntry(nack.key()))
	}
}

// passNack tells all downstream faces once all upstream ones have nacked. If only one has not, and it waits
// for this router in turn, it alone is told.
func (r *Router) passNack(e *nfdEntry, nack *Packet, effects *Effects) {
	reason, silent, lastSilent := nack.Nack, 0, noFace
	for _, out := range e.out {
		if out.nack == NoNack {
			silent, lastSilent = silent+1, out.face
		} else {
			reason = min(reason, out.nack)
		}
	}
	told := func(in nfdRecord) bool { return silent == 0 || silent == 1 && in.face == lastSilent }
	for _, in := range e.in {
		if told(in) {
			sent := r.sendNack(in.face, nack, reason, effects)
			sent.Nonce, sent.Measured = in.nonce, in.measured
		}
	}
	e.in = slices.DeleteFunc(e.in, told)
}

// sendNack answers an Interest, and gives the Nack.
func (r *Router) sendNack(to Face, interest *Packet, reason NackReason, effects *Effects) *Packet {
	nack := Packet{Nack: reason, Nonce: interest.Nonce, Size: r.pit.commons.NackSize, Measured: interest.Measured, MustBeFresh: interest.MustBeFresh}
	nack.Name = interest.Name
	return effects.also(to, &nack)
}
