package caching

import "math/rand/v2"

func init() {
	RegisterPlacement(Info{
		Name:    "mapc",
		Summary: "keep shareable Data at busy routers and far from the producer",
		Source:  "Zhang and Zhang, Multi-attribute Probability Caching Algorithm in Named Data Network, 2020",
		Params: []Param{
			{Name: "mode", Default: "threshold", Choices: []string{"threshold", "random"},
				Doc: "keep if 1 - (Degree + Distance) < q, or with probability Degree + Distance"},
			{Name: "q", Default: "0.5", Max: 1, Doc: "the threshold"},
			{Name: "node_count", Default: Auto, Min: 1, Integer: true,
				Doc: "Degree is P/(node_count + P) for P pending faces; auto is the number of routers"},
			{Name: "constant", Default: Auto, Min: 1, Integer: true,
				Doc: "Distance is h/(h + constant) after h routers; auto is half the diameter, rounded up"},
			{Name: "hop_count", Default: "since_producer", Choices: []string{"since_producer", "since_hit"},
				Doc: "whether h carries on from the stored value after a hit, or restarts"},
		},
		Tags: []string{"hops_to_server"},
	}, newMAPC)
}

type mapc struct {
	rand                   *rand.Rand
	state                  State
	q, nodeCount, constant float64
	random, restartAtHit   bool
	// hopsToServer is the HopCount with which Data left its server. Adding Packet.Hops to it counts
	// the routers without a cache too, which run no policy.
	hopsToServer Tag
	storedHops   []int32 // by slot
}

func newMAPC(router *Router, args Args) Placement {
	m := &mapc{
		rand:         router.Rand,
		state:        router.State,
		q:            args.Float("q"),
		nodeCount:    float64(router.Network.Routers()),
		random:       args.Text("mode") == "random",
		restartAtHit: args.Text("hop_count") == "since_hit",
		hopsToServer: args.Tag("hops_to_server"),
		storedHops:   newSlotTable[int32](router.Capacity),
	}
	if !args.IsAuto("node_count") {
		m.nodeCount = args.Float("node_count")
	}
	if args.IsAuto("constant") {
		m.constant = float64(max(1, (router.Network.Diameter()+1)/2))
	} else {
		m.constant = args.Float("constant")
	}
	return m
}

func (m *mapc) hopCount(data *Packet) int { return m.hopsToServer.Int(data) + int(data.Hops) }

func (m *mapc) Keep(data *Packet) bool {
	if data.Name.Private() {
		return false
	}
	faces, hops := float64(m.state.PendingFaces()), float64(m.hopCount(data))
	// Degree + Distance as one fraction of whole numbers, so that rounding cannot tip an exact tie.
	whole := float64((m.nodeCount + faces) * (hops + m.constant))
	part := float64(faces*(hops+m.constant)) + float64(hops*(m.nodeCount+faces))
	if m.random {
		return m.rand.Float64() < part/whole
	}
	return (whole-part)/whole < m.q
}

func (m *mapc) OnStore(slot Slot, data *Packet) {
	m.storedHops = reach(m.storedHops, slot)
	m.storedHops[slot] = int32(m.hopCount(data))
}

func (m *mapc) OnHit(slot Slot, data *Packet) HitAction {
	if !m.restartAtHit {
		m.hopsToServer.SetInt(data, int(m.storedHops[slot]))
	}
	return Serve
}
