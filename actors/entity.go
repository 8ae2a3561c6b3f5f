package actors

import (
	"time"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/base/seeded"
	"github.com/ndnemu/ndnemu/internal/engine"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// member is a router, a client or a producer, as its shard sees it.
type member interface {
	actor.Actor
	planned() *plan.Entity
	// events is only for a steppable run.
	events() *timeline
	// noteState keeps what results report "at the end", when the measured period ends.
	noteState()
	// report adds the actor's counts to its shard's when the run has ended.
	report(totals *metrics.Totals)
}

// The kinds of engine.Timer. Those with an item say what it numbers.
const (
	requestTimer    uint8 = iota // a client's next request is due
	retransmitTimer              // the oldest of a client's open requests may have run out
	chunkTimer                   // the next chunk of a download is due; the item is the download
	pitTimer                     // a router that has gone quiet clears its PIT
	memoryTimer                  // a packet is through one of a router's memories; the item is the packet
	eventTimer                   // a timed event is due
	policyTimer                  // a policy's timer is due; the item is the timer
)

// entity is what all actors have: ports, and a way to send packets and set timers.
type entity struct {
	shard  *shard
	sender engine.Sender
	ports  []port // by face
}

// port is the sending end of a link.
type port struct {
	to       engine.Address
	peerFace forwarding.Face
	link     forwarding.Link
	counts   metrics.Crossings
}

func (n *entity) number() int32 { return n.sender.Entity() }

func (n *entity) planned() *plan.Entity { return &n.shard.run.plan.Entities[n.number()] }

// openPorts uses room if that is large enough.
func (n *entity) openPorts(room []port) {
	planned := n.planned().Ports
	if room == nil || cap(room) < len(planned) {
		room = make([]port, len(planned))
	}
	n.ports = room[:len(planned)]
	for face, end := range planned {
		n.ports[face] = n.openPort(end)
	}
}

func (n *entity) openPort(end plan.Port) port {
	r := n.shard.run
	settings, seed := r.plan.LinkSettings(end.Link), uint64(0)
	if settings.Loss != 0 || r.plan.Scenario.Steppable || r.plan.EventsOf(n.number()) != nil {
		seed = seeded.Seed(r.plan.Scenario.Seed, "loss", r.describe(n.number()), r.describe(end.Peer))
	}
	link := forwarding.NewLink(settings, seed)
	if r.plan.Hosted() {
		link.Meter()
	}
	return port{to: r.engine.Address(end.Peer), peerFace: end.PeerFace, link: link}
}

// send puts the message's packet on a link, and leaves the packet as it was.
func (n *entity) send(face forwarding.Face, m *engine.Message) {
	s, out, packet := n.shard, &n.ports[face], &m.Packet
	arrival, busy := out.link.Send(s.Now, packet.Size)
	if s.follower.follows(packet.Name) {
		s.follower.sends(n, face, packet, arrival, busy)
	}
	if s.recorder.Sent(s.Now, &out.counts, packet, busy, arrival != forwarding.Never); arrival == forwarding.Never {
		return
	}
	packet.Hops++
	s.Send(&n.sender, &out.to, out.peerFace, arrival, m)
	packet.Hops--
}

func (n *entity) setTimer(kind uint8, item int32, at time.Duration) {
	n.shard.SetTimer(&n.sender, at, engine.Timer{Kind: kind, Item: item})
}

func (n *entity) noteState() {}

func (n *entity) report(totals *metrics.Totals) {
	for face := range n.planned().Ports {
		port := metrics.Port{Entity: n.number(), Face: int32(face)}
		if n.ports != nil {
			port.Crossings = n.ports[face].counts
		}
		totals.Ports = append(totals.Ports, port)
	}
}
