package forwarding

// incomingData offers Data to the store and sends it to every face that waits for it.
func (r *Router) incomingData(from Face, data *Packet, effects *Effects) {
	position := r.pit.find(r.now, data.key(), r.hooks.out)
	if position < 0 {
		r.unsolicited(from, data, effects)
		return
	}
	effects.Outcome = Satisfied
	if r.hooks.data != nil {
		r.hooks.data.OnData(data, from)
	}
	if r.hooks.out != nil {
		r.hooks.out.answered(r.now, data.key(), from)
	}
	// The placement decides while the entry is still there, so that PendingFaces includes it.
	if r.placement != nil {
		r.offer(data, r.pit.depth(r.pit.entries.At(position)), effects)
	}
	effects.Faces = r.pit.take(position, effects.Faces)
}

func (r *Router) unsolicited(from Face, data *Packet, effects *Effects) {
	effects.Outcome = Unsolicited
	if watcher, watches := r.strategy.(lateWatcher); watches {
		watcher.onLateData(data.Name, from)
	}
}

// offer lets the placement decide on Data, whose Interest had crossed depth links when it was here.
func (r *Router) offer(data *Packet, depth int32, effects *Effects) {
	data.Rank++
	if data.Depth = depth; r.placement.Keep(&data.Packet) {
		r.keep(data, effects)
	}
	if r.hooks.fresh != nil || r.hooks.nfd != nil {
		r.renew(data, effects)
	}
}

func (r *Router) keep(data *Packet, effects *Effects) {
	done := r.store.Insert(data.Name, data.UnmarkedSize())
	effects.Wanted, effects.Stored, effects.Evicted, effects.Victim = true, done.Stored, done.Evicted, done.Victim
	// Writing a slice costs more than this test, and nearly all stores count packets.
	if more := r.store.MoreVictims(); len(more) > 0 || len(effects.moreVictims) > 0 {
		effects.moreVictims = more
	}
	r.hooks.fresh.forget(effects)
	if done.Stored && r.hooks.store != nil {
		r.hooks.store.OnStore(done.Slot, &data.Packet)
	}
}
