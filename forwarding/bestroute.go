package forwarding

import "github.com/ndnemu/ndnemu/caching"

func init() {
	RegisterStrategy(StrategyInfo{Info: caching.Info{
		Name:    "best-route",
		Summary: "send each Interest to the first shortest next hop",
	}}, func(*caching.Router, caching.Args) Strategy { return bestRoute{} })
}

type bestRoute struct{}

func (bestRoute) Choose(_ *Packet, _ Face, nextHops, faces []Face) []Face {
	return append(faces, nextHops[0])
}

// With these, a repeated Interest under NFD tries the next hops in the FIB's order.
func (bestRoute) rank(caching.Name, []Face)  {}
func (bestRoute) sending(caching.Name, Face) {}
