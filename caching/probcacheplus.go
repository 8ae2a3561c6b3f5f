package caching

func init() {
	RegisterPlacement(Info{
		Name:    "probcache-plus",
		Summary: "probcache as Icarus has it: the last factor is (x/c)^c, c counts a serving cache, and N starts one entity up",
		Source:  "Psaras, Chai and Pavlou, In-Network Cache Management and Resource Allocation for Information-Centric Networks, 2014",
		Params:  []Param{targetWindow},
		Tags:    []string{"capacity_below", "last_capacity", "last_hops"},
	}, func(router *Router, args Args) Placement {
		return &probCachePlus{*newProbCache(router, args), args.Tag("last_capacity"), args.Tag("last_hops")}
	})
}

type probCachePlus struct {
	probCache
	// The last cache that the Data passed. Its capacity counts only if it is one link away.
	lastCapacity, lastHops Tag
}

func (p *probCachePlus) OnHit(slot Slot, data *Packet) HitAction {
	p.lastCapacity.SetInt(data, p.capacity)
	return p.probCache.OnHit(slot, data)
}

func (p *probCachePlus) Keep(data *Packet) bool {
	capacity := p.leave(data)
	if p.lastHops.Int(data) == int(data.Hops)-1 {
		capacity += p.lastCapacity.Int(data)
	}
	p.lastCapacity.SetInt(data, p.capacity)
	p.lastHops.SetInt(data, int(data.Hops))
	x, c := rankAndCount(data)
	if data.FromCache {
		c++
	}
	return p.rand.Float64()*p.window < float64(capacity)*power(float64(x)/float64(c), c)
}

// power is Pow for a whole exponent, which is faster.
func power(base float64, exponent int) float64 {
	result := 1.0
	for ; exponent > 0; exponent >>= 1 {
		if exponent&1 == 1 {
			result *= base
		}
		base *= base
	}
	return result
}
