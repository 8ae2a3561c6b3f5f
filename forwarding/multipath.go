package forwarding

import (
	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/flat"
	"github.com/ndnemu/ndnemu/internal/seeded"
)

// multipath sends a file's Interests to all next hops until one of them answers, and then to that one.
type multipath struct {
	chosen flat.Table[caching.Name, Face] // by file; noFace while the next hops race
}

// mostChoices bounds the table. When it is reached, all files race again.
const mostChoices = 1 << 20

// UseMultipath replaces best-route forwarding: a file's Interests go to all next hops until one answers,
// and then to that one. The routes of all routers together must have no loop.
func (r *Router) UseMultipath() { r.multipath = new(multipath) }

func (r *Router) multipathMiss(from Face, interest *Packet, effects *Effects) {
	// Copies of one Interest meet again where paths join. Taking the later for a loop would leave a dead
	// PIT entry on its path, in which other clients' Interests would wait out their lifetime.
	interest.Nonce = uint32(seeded.Mix(seeded.Mix(uint64(interest.Nonce)) + uint64(r.id)<<32 + uint64(from)))
	r.storeMiss(from, interest, effects)
	if nextHops := r.fib.match(interest.Name.Prefix()); effects.Outcome == Forwarded && len(nextHops) > 1 {
		effects.Faces = r.multipath.choose(interest, nextHops, effects.Faces[:0])
	}
}

// choose starts a new race for a retransmission, since the chosen path may be the one that failed.
func (m *multipath) choose(interest *Packet, nextHops, faces []Face) []Face {
	if m.chosen.Len() == mostChoices {
		m.chosen = flat.Table[caching.Name, Face]{}
	}
	face, added := m.chosen.Put(interest.Name.File())
	if added || interest.Retransmitted || *face == noFace {
		*face = noFace
		return append(faces, nextHops...)
	}
	return append(faces, *face)
}

func (m *multipath) answered(from Face, data *Packet) {
	if position := m.chosen.Find(data.Name.File()); position >= 0 && *m.chosen.At(position) == noFace {
		*m.chosen.At(position) = from
	}
}
