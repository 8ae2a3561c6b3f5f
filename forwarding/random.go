package forwarding

import (
	"math/rand/v2"

	"github.com/ndnemu/ndnemu/caching"
)

func init() {
	RegisterStrategy(StrategyInfo{AllNextHops: true, Info: caching.Info{
		Name:    "random",
		Summary: "send each Interest to one of the next hops, each as likely as any other",
		Source:  "NFD 0.7",
	}}, func(router *caching.Router, _ caching.Args) Strategy { return randomHop{router.Rand} })
}

type randomHop struct{ random *rand.Rand }

func (r randomHop) Choose(_ *Packet, _ Face, nextHops, faces []Face) []Face {
	return append(faces, nextHops[r.random.IntN(len(nextHops))])
}

func (randomHop) manner() manner { return manner{suppression: unsuppressed} }
