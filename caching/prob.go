package caching

import "math/rand/v2"

func init() {
	RegisterPlacement(Info{
		Name:    "prob",
		Summary: "keep at each router below the server with a fixed probability",
		Source:  "Laoutaris, Syntila and Stavrakakis, Meta algorithms for hierarchical Web caches, 2004",
		Params:  []Param{{Name: "p", Default: "0.5", Max: 1, Doc: "the probability of keeping"}},
	}, func(router *Router, args Args) Placement {
		return &prob{rand: router.Rand, p: args.Float("p")}
	})
}

type prob struct {
	rand *rand.Rand
	p    float64
}

func (p *prob) Keep(*Packet) bool { return p.rand.Float64() < p.p }
