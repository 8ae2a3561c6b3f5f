package forwarding

import "github.com/ndnemu/ndnemu/caching"

func init() {
	RegisterStrategy(StrategyInfo{AllNextHops: true, Info: caching.Info{
		Name:    "multicast",
		Summary: "send each Interest to all next hops",
		Source:  "NFD 0.7",
	}}, func(*caching.Router, caching.Args) Strategy { return multicast{} })
}

type multicast struct{}

func (multicast) Choose(interest *Packet, _ Face, nextHops, faces []Face) []Face {
	interest.Multicast = interest.Multicast || len(nextHops) > 1
	return append(faces, nextHops...)
}

func (multicast) manner() manner { return manner{suppression: byFace} }
