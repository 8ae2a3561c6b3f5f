package caching

import "math/rand/v2"

func init() {
	RegisterPlacement(Info{
		Name:    "probcache",
		Summary: "keep with probability N/(target_window * own capacity) * x/c, where N is the capacity from here down",
		Source:  "Psaras, Chai and Pavlou, Probabilistic In-Network Caching for Information-Centric Networks, 2012",
		Params:  []Param{targetWindow},
		Tags:    []string{"capacity_below"},
	}, func(router *Router, args Args) Placement { return newProbCache(router, args) })
}

var targetWindow = Param{Name: "target_window", Default: "10", Min: 0.001, Doc: "divides the probability; larger keeps less"}

type probCache struct {
	rand          *rand.Rand
	capacityBelow Tag
	capacity      int
	window        float64 // times the capacity
}

func newProbCache(router *Router, args Args) *probCache {
	return &probCache{
		rand:          router.Rand,
		capacityBelow: args.Tag("capacity_below"),
		capacity:      router.UsualPackets(),
		window:        args.Float("target_window") * float64(router.UsualPackets()),
	}
}

func (p *probCache) OnInterest(interest *Packet) {
	p.capacityBelow.SetInt(interest, p.capacityBelow.Int(interest)+p.capacity)
}

func (p *probCache) OnHit(_ Slot, data *Packet) HitAction {
	p.leave(data)
	return Serve
}

func (p *probCache) Keep(data *Packet) bool {
	x, c := rankAndCount(data)
	return p.rand.Float64()*p.window*float64(c) < float64(p.leave(data))*float64(x)
}

// leave gives the capacity from this router down, and takes this router's off the packet.
func (p *probCache) leave(data *Packet) int {
	// The sum runs out early on a branch that a PIT merged into a shorter path.
	fromHere := max(p.capacityBelow.Int(data), p.capacity)
	p.capacityBelow.SetInt(data, fromHere-p.capacity)
	return fromHere
}

// rankAndCount gives ProbCache's x and c. A router past the end of the path that counts is its last.
func rankAndCount(data *Packet) (x, c int) { return int(data.Rank), int(max(data.Rank, data.Below)) }
