package actors

import (
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/engine"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/output/steps"
)

// followedRouters is the part of a follower that is about routers.
type followedRouters struct {
	// bare is the parts of all routers that need no others. It takes their packets past the follower.
	bare routerParts
	// pendingUntil has, by router, when the last followed Interest runs out.
	pendingUntil map[int32]time.Duration
	change       plan.Change    // the event that a router is carrying out, or nil
	lifted       []caching.Name // out of a store that is being replaced, and not yet put in the new one
}

// enters comes before a router's pipeline, which changes the packet.
func (f *follower) enters(r *router, m *engine.Message) {
	f.arrival = f.arrives(&r.entity, m)
	if r.parts.hosting == nil || m.Packet.IsData {
		return
	}
	switch marks := m.Packet.Tags[f.shard.run.plan.HostTag()]; {
	case marks&tryMark != 0:
		f.arrival.Reason = steps.Tried
	case marks&missedMark != 0:
		f.arrival.Reason = steps.Returned
	}
}

// routed sees every packet as the pipeline left it, since any may have evicted a followed name.
func (f *follower) routed(r *router, packet *forwarding.Packet, effects *forwarding.Effects) {
	if f.names.Has(packet.Name) {
		f.recordOutcome(r, packet, effects)
	}
	for name := range effects.Victims() {
		switch {
		case !f.names.Has(name):
		case effects.Released:
			f.record(&r.entity, steps.Step{Kind: steps.Removed, Reason: steps.Served, Name: name, Cause: f.cause, Peer: steps.Nobody})
		default:
			f.removed(r, name, steps.Evicted, packet.Name)
		}
	}
}

func (f *follower) recordOutcome(r *router, packet *forwarding.Packet, effects *forwarding.Effects) {
	step := f.arrival
	step.Kind, step.Reason = outcomeOf(effects, step.Reason)
	if step.Sends = int32(len(effects.Faces) + len(effects.Others)); effects.Refreshing {
		step.Sends++
	}
	switch {
	case step.Kind == steps.Passed:
		if step.Store = offered(r, packet, effects); effects.Evicted {
			step.Other = effects.Victim
		}
	case step.Packet == steps.Interest && step.Reason != steps.Returned:
		step.Store = searched(r, packet, effects)
	case step.Reason == steps.NoEntry && packet.MustBeFresh && packet.Freshness != 0 && f.shard.commons.Periods[packet.Freshness-1] == 0:
		step.Reason = steps.NeverFresh
	}
	if step.Kind == steps.Waits || step.Kind == steps.Forwarded && step.Reason == steps.NoReason {
		step.Entry = f.pends(r, packet)
	}
	if f.record(&r.entity, step); effects.Refreshing {
		f.record(&r.entity, steps.Step{
			Kind: steps.Refreshed, Name: step.Name, Cause: f.cause, Peer: steps.Nobody, Entry: f.pends(r, &effects.Refresh), Lifetime: effects.Refresh.Lifetime,
		})
	}
}

// outcomeOf keeps the reason that a packet came with, unless it is dropped for another.
func outcomeOf(effects *forwarding.Effects, reason steps.Reason) (steps.Kind, steps.Reason) {
	switch effects.Outcome {
	case forwarding.Forwarded:
		if len(effects.Faces) > 0 {
			return steps.Forwarded, reason
		}
	case forwarding.Hit:
		return steps.Hit, reason
	case forwarding.Aggregated:
		return steps.Waits, reason
	case forwarding.Satisfied:
		return steps.Passed, reason
	case forwarding.Nacked:
		return steps.Nacked, reason
	case forwarding.Looped:
		return steps.Dropped, steps.Loop
	case forwarding.PITFull:
		return steps.Dropped, steps.PITFull
	case forwarding.Unsolicited:
		return steps.Dropped, steps.NoEntry
	case forwarding.NoRoute:
	}
	return steps.Dropped, steps.NoRoute
}

func searched(r *router, interest *forwarding.Packet, effects *forwarding.Effects) steps.Store {
	switch store := r.tables.Store(); {
	case effects.Outcome == forwarding.Hit:
		return steps.Found
	case store.Capacity() == 0:
		return steps.NoCache
	case !effects.Searched:
		return steps.Skipped
	case store.Contains(interest.Name):
		return steps.Stale
	}
	return steps.Miss
}

func offered(r *router, data *forwarding.Packet, effects *forwarding.Effects) steps.Store {
	switch store := r.tables.Store(); {
	case effects.Stored:
		return steps.Kept
	case store.Capacity() == 0:
		return steps.NoCache
	case store.Contains(data.Name):
		return steps.HadIt
	case effects.Wanted:
		return steps.Refused
	}
	return steps.Declined
}

// pends gives the PIT entry of an Interest.
func (f *follower) pends(r *router, interest *forwarding.Packet) caching.Name {
	if r.parts.timeline != nil {
		f.pendingUntil[r.number()] = max(f.pendingUntil[r.number()], f.shard.Now+interest.Lifetime)
	}
	return r.tables.EntryOf(interest)
}

func (f *follower) fetches(r *router, interest *forwarding.Packet) {
	f.originates(&r.entity, steps.Step{Kind: steps.Fetched, Name: interest.Name, Entry: f.pends(r, interest), Lifetime: interest.Lifetime})
}

func (f *follower) removed(r *router, name caching.Name, reason steps.Reason, newcomer caching.Name) {
	f.record(&r.entity, steps.Step{Kind: steps.Removed, Reason: reason, Name: name, Other: newcomer, Peer: steps.Nobody})
}

// storeChanged sees a change that no packet made: an event's, or a policy's drop.
func (f *follower) storeChanged(r *router, data *forwarding.Packet, effects *forwarding.Effects) {
	_, refits := f.change.(plan.Refit)
	_, fails := f.change.(plan.RouterState)
	for name := range effects.Victims() {
		switch {
		case !f.names.Has(name):
		case refits:
			f.lifted = append(f.lifted, name)
		case fails:
			f.removed(r, name, steps.RouterDown, 0)
		case effects.Evicted:
			f.removed(r, name, steps.Evicted, data.Name)
		case f.change != nil:
			f.removed(r, name, steps.Event, 0)
		default:
			f.removed(r, name, steps.Policy, 0)
		}
	}
	switch {
	case !effects.Stored || !f.names.Has(data.Name):
	case refits:
		f.lifted = slices.DeleteFunc(f.lifted, func(name caching.Name) bool { return name == data.Name })
	default:
		f.record(&r.entity, steps.Step{Kind: steps.Stored, Store: steps.Kept, Reason: steps.Event, Name: data.Name, Peer: steps.Nobody})
	}
}

// applied follows an event. A copy that went from the old store to the new one has no step.
func (f *follower) applied(r *router) {
	for _, name := range f.lifted {
		f.removed(r, name, steps.Refitted, 0)
	}
	if r.parts.timeline.down && f.shard.Now < f.pendingUntil[r.number()] {
		delete(f.pendingUntil, r.number())
		f.record(&r.entity, steps.Step{Kind: steps.Forgot, Reason: steps.RouterDown, Peer: steps.Nobody})
	}
	f.change, f.lifted = nil, f.lifted[:0]
}

// noteState gives the copies the time at which the measured period ends, since a shard's own depends on the layout.
func (f *follower) noteState(r *router) {
	for name := range r.tables.Store().Names() {
		if f.names.Has(name) {
			f.add(steps.Step{Kind: steps.Held, At: f.shard.recorder.Period.End, Name: name, Entity: r.number(), Peer: steps.Nobody})
		}
	}
}
