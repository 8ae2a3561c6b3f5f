package forwarding

import (
	"slices"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/base/flat"
	"github.com/ndnemu/ndnemu/internal/base/seeded"
)

func init() {
	RegisterStrategy(StrategyInfo{AllNextHops: true, Info: caching.Info{
		Name:    "multipath",
		Summary: "send a file's Interests to all shortest next hops until one answers, and then to that one",
	}}, func(router *caching.Router, _ caching.Args) Strategy { return &multipath{router: uint64(router.Index)} })
}

type multipath struct {
	router uint64
	chosen flat.Table[caching.Name, Face] // by file; noFace while the next hops race
}

// mostChoices bounds the table. When it is reached, all files race again.
const mostChoices = 1 << 20

// UseMultipath replaces best-route forwarding: a file's Interests go to all next hops until one answers,
// and then to that one. The routes of all routers together must have no loop.
func (r *Router) UseMultipath() { r.SetStrategy(&multipath{router: uint64(r.id)}) }

// OnMiss gives each copy of an Interest a nonce of its own. Copies meet again where paths join, and taking
// the later for a loop would leave a dead PIT entry on its path, in which other clients' Interests would
// wait out their lifetime.
func (m *multipath) OnMiss(interest *Packet, from Face) {
	interest.Nonce = uint32(seeded.Mix(seeded.Mix(uint64(interest.Nonce)) + m.router<<32 + uint64(from)))
}

func (*multipath) manner() manner { return manner{keepsNonces: true} }

// Choose starts a new race for a retransmission, since the chosen path may be the one that failed.
func (m *multipath) Choose(interest *Packet, _ Face, nextHops, faces []Face) []Face {
	if len(nextHops) == 1 {
		return append(faces, nextHops[0])
	}
	if m.chosen.Len() == mostChoices {
		m.chosen = flat.Table[caching.Name, Face]{}
	}
	face, added := m.chosen.Put(interest.Name.File())
	if added || interest.Retransmitted || !slices.Contains(nextHops, *face) {
		*face = noFace
		return append(faces, nextHops...)
	}
	return append(faces, *face)
}

func (m *multipath) OnData(data *Packet, from Face) {
	if position := m.chosen.Find(data.Name.File()); position >= 0 && *m.chosen.At(position) == noFace {
		*m.chosen.At(position) = from
	}
}
