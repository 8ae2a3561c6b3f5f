package forwarding

import (
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/base/seeded"
)

// Under NFD, an Interest for a pending name goes upstream again if an interval has passed since the last one
// did. The interval doubles each time.
const (
	firstSuppression   = 10 * time.Millisecond
	longestSuppression = 250 * time.Millisecond
)

type suppression uint8

const (
	byEntry suppression = iota
	byFace
	unsuppressed
)

// manner is how a built-in strategy differs from best route in NFD's pipelines.
type manner struct {
	suppression suppression
	// probes gives the copies for all but the first chosen face nonces of their own.
	probes bool
	// keepsNonces leaves out an OnMiss that only makes up for the lack of Nacks.
	keepsNonces bool
	// onNack, if set, takes Nacks in place of the faces downstream.
	onNack func(name caching.Name, from Face)
}

type mannered interface{ manner() manner }

// ranker is a strategy whose repeated Interests try the next hops one by one.
type ranker interface {
	// rank puts next hops, which come in order of cost, in the strategy's order.
	rank(name caching.Name, nextHops []Face)
	// sending tells of a face that the pipeline chose in place of Choose.
	sending(name caching.Name, face Face)
}

func (n *nfd) adopt(strategy Strategy) {
	n.manner = manner{}
	if own, has := strategy.(mannered); has {
		n.manner = own.manner()
	}
	n.ranker, _ = strategy.(ranker)
}

// nfdForward sends an Interest on, unless it is suppressed. It gives Forwarded, Aggregated or NoRoute.
func (r *Router) nfdForward(e *nfdEntry, from Face, interest *Packet, nextHops []Face, effects *Effects) Outcome {
	n := r.hooks.nfd
	repeated := n.suppression == byEntry && e.pending(r.now)
	switch {
	case repeated && !e.letsThrough(r.now), repeated && len(nextHops) == 0:
		return Aggregated
	case len(nextHops) == 0:
		return NoRoute
	case repeated && n.ranker != nil:
		n.ranker.rank(interest.Name, nextHops)
		face := e.leastTried(r.now, nextHops)
		n.ranker.sending(interest.Name, face)
		effects.Faces = append(effects.Faces, face)
	default:
		effects.setFaces(r.strategy.Choose(interest, from, nextHops, effects.Faces))
	}
	if len(effects.Faces) == 0 && !repeated {
		return NoRoute
	}
	if n.suppression == byFace {
		effects.Faces = e.unsuppressedFaces(r.now, effects.Faces)
	}
	if len(effects.Faces) == 0 {
		return Aggregated
	}
	if n.probes {
		r.sendProbes(e, interest, effects)
	}
	for _, face := range effects.Faces {
		r.noteSent(e, face, interest)
	}
	return Forwarded
}

func (r *Router) noteSent(e *nfdEntry, face Face, interest *Packet) {
	noteInterest(&e.out, r.now, face, interest)
	if e.depth = interest.Hops; r.hooks.out != nil {
		r.hooks.out.sent(r.now, interest, face)
	}
}

func (r *Router) sendProbes(e *nfdEntry, interest *Packet, effects *Effects) {
	for _, face := range effects.Faces[1:] {
		probe := effects.also(face, interest)
		probe.Nonce = uint32(seeded.Mix(seeded.Mix(uint64(probe.Nonce)) + uint64(r.id)<<32 + uint64(face)))
		r.noteSent(e, face, probe)
	}
	effects.Faces = effects.Faces[:1]
}

// hasPassed doubles an interval if it has.
func hasPassed(interval *time.Duration, since time.Duration) bool {
	if since < *interval {
		return false
	}
	*interval = min(2**interval, longestSuppression)
	return true
}

func (e *nfdEntry) letsThrough(now time.Duration) bool {
	var last time.Duration
	for i := range e.out {
		last = max(last, e.out[i].at)
	}
	return hasPassed(&e.interval, now-last)
}

func (e *nfdEntry) unsuppressedFaces(now time.Duration, faces []Face) []Face {
	kept := faces[:0]
	for _, face := range faces {
		if out := recordOf(e.out, face); out == nil || hasPassed(&out.interval, now-out.at) {
			kept = append(kept, face)
		}
	}
	return kept
}

// leastTried is the first next hop with no unexpired out-record, or else the one used longest ago.
func (e *nfdEntry) leastTried(now time.Duration, nextHops []Face) Face {
	var oldest *nfdRecord
	for _, face := range nextHops {
		out := recordOf(e.out, face)
		if out == nil || out.expires <= now {
			return face
		}
		if oldest == nil || out.at < oldest.at {
			oldest = out
		}
	}
	return oldest.face
}
