package caching

import "math/rand/v2"

func init() {
	const source = "Fan, Shannigrahi, Papadopoulos and Partridge, Discovering in-network Caching Policies in NDN Networks from a Measurement Perspective"
	RegisterPlacement(Info{
		Name:    "probcache-weight",
		Summary: "keep at the x-th of c caching routers below the server with probability x/c",
		Source:  source,
	}, func(router *Router, _ Args) Placement { return &probCacheWeight{rand: router.Rand} })
	RegisterPlacement(Info{
		Name:    "probcache-inv",
		Summary: "keep at the x-th of c caching routers below the server with probability (c-x+1)/c",
		Source:  source,
	}, func(router *Router, _ Args) Placement { return &probCacheWeight{rand: router.Rand, inverse: true} })
}

type probCacheWeight struct {
	rand    *rand.Rand
	inverse bool
}

func (p *probCacheWeight) Keep(data *Packet) bool {
	x, c := rankAndCount(data)
	if p.inverse {
		x = c - x + 1
	}
	return p.rand.IntN(c) < x
}
