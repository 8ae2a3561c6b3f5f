package caching

import "math/rand/v2"

func init() {
	RegisterPlacement(Info{
		Name:    "random-choice",
		Summary: "keep at one caching router below the server, chosen uniformly",
		Source:  "Random choice, as in Icarus (Saino, Psaras and Pavlou, 2014)",
		Tags:    []string{"keeper"},
	}, func(router *Router, args Args) Placement {
		return &randomChoice{rand: router.Rand, election: newElection(router, args)}
	})
}

// randomChoice samples on the way up: the n-th router takes over with probability 1/n.
type randomChoice struct {
	election
	rand *rand.Rand
}

func (r *randomChoice) OnInterest(interest *Packet) {
	r.stand(interest, r.rand.IntN(int(interest.Below)+1) == 0)
}
