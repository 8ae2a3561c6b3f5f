package forwarding

import "github.com/ndnemu/ndnemu/caching"

func init() {
	for _, kind := range []struct {
		name, data     string
		direct, copies bool
	}{
		{"hash-symmetric", "Data returns through that cache", false, false},
		{"hash-asymmetric", "Data goes straight to the client, and is kept only if it passes that cache", true, false},
		{"hash-multicast", "Data goes straight to the client, and a copy to that cache", true, true},
	} {
		RegisterStrategy(StrategyInfo{OffPath: true, DirectData: kind.direct, Info: caching.Info{
			Name:    kind.name,
			Summary: "ask the one cache that owns the content; after a miss, " + kind.data,
			Source:  "Hash routing, as in Icarus (Saino, Psaras and Pavlou, 2014)",
			Tags:    []string{wayTag},
		}}, func(_ *caching.Router, args caching.Args) Strategy {
			return &hashRouting{offPath{tag: args.Tag(wayTag), direct: kind.direct, copies: kind.copies}}
		})
	}
}

// hashRouting gives each content to one cache, its owner.
type hashRouting struct{ offPath }

// owner deals contents out in turn, as Icarus does. A true hash could give one cache several of the few
// hottest. The chunks of a file go to the caches that follow its first.
func owner(name caching.Name, caches int) Destination {
	if caches == 0 {
		return Nowhere
	}
	return Destination((name.Content() + uint64(name.Chunk())) % uint64(caches))
}

func (*hashRouting) cacheFor(name caching.Name, r *Router) Destination {
	return owner(name, r.routeTable().Caches)
}

func (*hashRouting) usesStore(name caching.Name, routes *RouteTable) bool {
	return owner(name, routes.Caches) == routes.Self
}
