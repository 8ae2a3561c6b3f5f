package actors

import (
	"fmt"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/base/seeded"
	"github.com/ndnemu/ndnemu/internal/engine"
	"github.com/ndnemu/ndnemu/internal/model/plan"
)

// hosting is the part of a router that serves its policies' Hosts. Every router has one if any policy of the run
// has UsesHost, since any may be asked by a neighbour.
type hosting struct {
	router     *router
	hosts      []*policyHost // those that have not ended
	storeless  caching.Placement
	neighbours []caching.Neighbour
	storedAt   map[caching.Name]time.Duration

	arrival caching.Arrival
	mayTry  bool         // an Interest is in its pipeline
	try     caching.Face // the neighbour that the strategy wants tried

	timers   slab[hostTimer]
	orders   []order
	fetching map[caching.Name]time.Duration // until when
	fetches  uint32
	body     []byte // of the message that is arriving
	outgoing engine.Message

	// It has taken so many actions since the start of a burst.
	burstStart time.Duration
	actions    int
}

type hostTimer struct {
	host *policyHost
	call func()
}

// startItem stands for no hostTimer. Its timeout makes the router build its policies without waiting for a packet.
const startItem = -1

// order is a fetch or a drop. It waits, because a hook may be called from the middle of a change to the tables.
type order struct {
	host  *policyHost
	name  caching.Name
	drop  bool
	first caching.Face // the neighbour to try, or caching.NoFace
}

// The run's HostTag holds these marks, and above them the face by which an Interest goes on after a try.
const (
	fetchMark  = 1 << iota
	tryMark    // the Interest is on its way to a neighbour's store
	missedMark // it is on its way back
	markBits   = iota
)

// A router's policies may take mostActions in a burst. More is a storm, which would fill the memory or stop time.
const (
	mostActions = 20_000
	burst       = 10 * time.Millisecond
)

func newHosting(r *router) *hosting {
	h := &hosting{router: r, arrival: caching.Arrival{Face: caching.NoFace}, storedAt: map[caching.Name]time.Duration{}, fetching: map[caching.Name]time.Duration{}}
	for face, port := range r.planned().Ports {
		if peer := &r.shard.run.plan.Entities[port.Peer]; peer.Kind == plan.RouterKind {
			h.neighbours = append(h.neighbours, caching.Neighbour{Face: caching.Face(face), Index: int(peer.Index)})
		}
	}
	r.setTimer(policyTimer, startItem, 0)
	return h
}

// NewHost gives a router that is down hosts that have ended already. It gets new policies when it comes up.
func (h *hosting) NewHost(role plan.Role, info *caching.Info) caching.Host {
	timeline := h.router.parts.timeline
	made := &policyHost{hosting: h, role: role, info: info, channel: seeded.Seed(0, string(role), info.Name), ended: timeline != nil && timeline.down}
	h.hosts = append(h.hosts, made)
	return made
}

func (h *hosting) RunWithoutCache(placement caching.Placement) { h.storeless = placement }

// end stops the strategy, or the placement and the eviction, or all. The hosting may be nil.
func (h *hosting) end(strategy, cache bool) {
	if h == nil {
		return
	}
	if cache {
		h.storeless = nil
		clear(h.fetching)
	}
	h.hosts = slices.DeleteFunc(h.hosts, func(host *policyHost) bool {
		host.ended = host.ended || strategy && host.role == plan.AsStrategy || cache && host.role != plan.AsStrategy
		return host.ended
	})
}

// forward takes the place of the router's.
func (h *hosting) forward(m *engine.Message) {
	r, s, packet := h.router, h.router.shard, &m.Packet
	tag := &packet.Tags[s.run.plan.HostTag()]
	marks := *tag
	*tag &= fetchMark
	if h.arrival = (caching.Arrival{Face: caching.Face(m.Face), Fetch: marks&fetchMark != 0}); packet.IsData {
		h.arrival.Payload = h.payload(packet.UnmarkedSize())
	}
	switch {
	case marks&tryMark != 0:
		if r.tables.SearchOnly(s.Now, m.Face, packet, &s.effects); !packet.IsData {
			*tag = marks ^ (tryMark | missedMark)
		}
	case marks&missedMark != 0:
		// The way there and back is no part of the path that the Data will take.
		packet.Hops -= 2
		s.effects = forwarding.Effects{Outcome: forwarding.Forwarded, Bypassed: true, Faces: append(s.effects.Faces[:0], forwarding.Face(marks>>markBits)), Others: s.effects.Others[:0]}
	default:
		h.runPipeline(m)
	}
	h.arrival = caching.Arrival{Face: caching.NoFace}
	r.passOn(m)
	h.carryOut()
}

func (h *hosting) runPipeline(m *engine.Message) {
	r, s, packet := h.router, h.router.shard, &m.Packet
	if h.storeless != nil && packet.Nack == forwarding.NoNack {
		h.showWithoutCache(packet)
	}
	h.mayTry, h.try = !packet.IsData, caching.NoFace
	r.tables.Receive(s.Now, m.Face, packet, &s.effects)
	h.mayTry = false
	switch effects := &s.effects; {
	case effects.Outcome == forwarding.Satisfied:
		if s.Now < h.fetching[packet.Name] {
			r.tables.KeepFetched(packet, effects)
		}
		delete(h.fetching, packet.Name)
	case effects.Outcome == forwarding.Forwarded && h.try != caching.NoFace:
		if len(effects.Faces) != 1 {
			panic(fmt.Sprintf("a strategy that calls TryNeighbour must choose one face, and chose %d", len(effects.Faces)))
		}
		r.checkChosen(effects.Faces[0])
		effects.Faces[0] = h.divert(packet, h.try, effects.Faces[0])
	}
}

// divert marks an Interest for a neighbour's store, and gives that neighbour.
func (h *hosting) divert(interest *forwarding.Packet, neighbour caching.Face, onward forwarding.Face) forwarding.Face {
	interest.Tags[h.router.shard.run.plan.HostTag()] |= tryMark | uint64(onward)<<markBits
	return forwarding.Face(neighbour)
}

func (h *hosting) showWithoutCache(packet *forwarding.Packet) {
	tables, now := &h.router.tables, h.router.shard.Now
	if packet.IsData {
		if depth, awaited := tables.Awaits(now, packet); awaited {
			packet.Depth = depth
			h.storeless.Keep(&packet.Packet)
		}
	} else if watcher, watches := h.storeless.(caching.InterestWatcher); watches {
		tables.Advance(now)
		packet.Depth = packet.Hops
		watcher.OnInterest(&packet.Packet)
	}
}

func (h *hosting) payload(size uint32) int {
	return int(size) - int(h.router.shard.run.plan.Scenario.Packets.DataOverhead)
}

func (h *hosting) routed(packet *forwarding.Packet, effects *forwarding.Effects) {
	for name := range effects.Victims() {
		delete(h.storedAt, name)
	}
	if effects.Stored {
		h.storedAt[packet.Name] = h.router.shard.Now
	}
}

func (h *hosting) noteState() {}

func (h *hosting) timeout(item int32) {
	if item != startItem {
		timer := h.timers.items[item]
		h.timers.items[item] = hostTimer{}
		if h.timers.remove(item); timer.host.acts() {
			h.router.tables.Advance(h.router.shard.Now)
			timer.call()
		}
	}
	h.carryOut()
}

// carryOut does the orders, and those that they bring about.
func (h *hosting) carryOut() {
	r, s := h.router, h.router.shard
	for i := 0; i < len(h.orders); i++ {
		switch o := h.orders[i]; {
		case !o.host.acts():
		case o.drop:
			r.drop(o.name)
		case r.tables.Store().Capacity() > 0 && s.Now >= h.fetching[o.name] && !r.tables.Store().Contains(o.name):
			h.fetch(o)
		}
	}
	h.orders = h.orders[:0]
}

// fetch sends nothing for a name that is pending, whose Data is then kept all the same.
func (h *hosting) fetch(o order) {
	r, s, interest := h.router, h.router.shard, &h.outgoing.Packet
	h.fetches++
	*interest = forwarding.Packet{
		Lifetime: s.run.longestLifetime, Nonce: uint32(seeded.Mix(^(uint64(r.number())<<32 | uint64(h.fetches)))),
		Size: uint32(s.run.plan.Scenario.Packets.InterestSize), Measured: s.recorder.Period.Contains(s.Now),
	}
	// It has the hops of an Interest from a client of this router.
	interest.Name, interest.Hops, interest.Tags[s.run.plan.HostTag()] = o.name, 1, fetchMark
	h.fetching[o.name] = s.Now + interest.Lifetime
	face, sends := r.tables.Fetch(s.Now, interest, &s.effects)
	if s.countPITs(); !sends {
		return
	}
	if o.first != caching.NoFace {
		face = h.divert(interest, o.first, face)
	}
	if s.recorder.Fetched(&r.counts, r.level, interest); s.follower.follows(o.name) {
		s.follower.fetches(r, interest)
	}
	if r.sendOrMark(face, &h.outgoing); !r.timerSet {
		r.watchPIT()
	}
}

// faceChecker stops a program's own strategy from sending an Interest where none can go.
type faceChecker struct{ router *router }

func (c faceChecker) routed(_ *forwarding.Packet, effects *forwarding.Effects) {
	for i := 0; i < len(effects.Faces) && effects.Outcome == forwarding.Forwarded; i++ {
		c.router.checkChosen(effects.Faces[i])
	}
}

func (faceChecker) noteState() {}

func (r *router) checkChosen(face forwarding.Face) {
	ports := r.planned().Ports
	if uint(face) >= uint(len(ports)) || r.shard.run.plan.Entities[ports[face].Peer].Kind == plan.ClientKind {
		panic(fmt.Sprintf("the strategy chose face %d, which leads to no router or producer; choose among the next hops", face))
	}
}
