package actors

import (
	"math"
	"slices"

	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/engine"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/real/names"
)

// receiveAt runs a packet through a router's pipeline, and reports false instead if no application has to do with its name.
func (t *realTraffic) receiveAt(r *router, m *engine.Message) bool {
	s, packet := t.shard, &m.Packet
	entry := t.names.Find(packet.Name)
	if entry == nil {
		return false
	}
	if packet.IsData || packet.Name.Prefix() != t.plan.Real {
		r.tables.ReceiveReal(s.Now, m.Face, packet, &s.effects)
		return true
	}
	interestSize, spent := packet.UnmarkedSize(), false
	if packet.Nack != forwarding.NoNack {
		interestSize -= plan.NackHeader
	} else {
		// All real names share one prefix in the FIB, so it is given the next hops of the name in hand.
		var nextHops []forwarding.Face
		nextHops, spent = t.nextHops(r, entry, packet.Hops)
		r.tables.AddRoute(t.plan.Real, nextHops...)
		entry.Ask()
	}
	r.tables.ReceiveReal(s.Now, m.Face, packet, &s.effects)
	if spent && s.effects.Outcome == forwarding.NoRoute {
		s.effects.Others = s.effects.Others[:0]
	}
	for i := range s.effects.Others {
		if other := &s.effects.Others[i].Packet; other.Nack != forwarding.NoNack {
			other.Size = interestSize + plan.NackHeader
		}
	}
	return true
}

// nextHops are for an Interest that has crossed some links. Spent says that its hop limit took some away, for which NDN
// has no Nack.
func (t *realTraffic) nextHops(r *router, entry *names.Entry, hops int32) (faces []forwarding.Face, spent bool) {
	if entry.Synthetic {
		faces = r.tables.NextHops(entry.Content)
	} else if route := entry.Route(); route != nil {
		faces = t.plan.NextHops(t.shard.Now, r.planned().Index, route.FacesFor(entry.Asker))
	}
	limited := entry.Interest != nil && entry.Interest.HasHopLimit && hops >= int32(entry.Interest.HopLimit)
	if !limited && hops < scopeOf(entry) {
		return faces, false
	}
	local := slices.DeleteFunc(slices.Clone(faces), func(face forwarding.Face) bool { return r.planned().Ports[face].Link != plan.AccessLink })
	return local, limited && len(local) < len(faces)
}

// scopeOf is how many routers a name may reach.
func scopeOf(entry *names.Entry) int32 {
	switch name := entry.Name(); {
	case name.Under("localhost"):
		return 1
	case name.Under("localhop"):
		return 2
	}
	return math.MaxInt32
}
