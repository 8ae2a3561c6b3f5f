package caching

func init() {
	RegisterPlacement(Info{
		Name:    "cl4m",
		Summary: "keep at the router below the server with the highest betweenness; ties go towards the client",
		Source:  "Chai, He, Psaras and Pavlou, Cache Less for More in Information-centric Networks, 2012",
		Tags:    []string{"keeper", "betweenness"},
		// Betweenness takes time in proportion to routers times links.
		MaxRouters: 20_000,
	}, func(router *Router, args Args) Placement {
		return &cl4m{
			election:    newElection(router, args),
			highest:     args.Tag("betweenness"),
			betweenness: router.Network.Betweenness(router.Index),
		}
	})
}

type cl4m struct {
	election
	highest     Tag
	betweenness float64
}

func (c *cl4m) OnInterest(interest *Packet) {
	wins := c.keeper.Int(interest) == 0 || c.betweenness > c.highest.Float(interest)
	if wins {
		c.highest.SetFloat(interest, c.betweenness)
	}
	c.stand(interest, wins)
}
