package actors

import (
	"fmt"
	"time"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/metrics"
	"github.com/ndnemu/ndnemu/internal/seeded"
)

// behaviour is what tells a router, a client and a producer apart.
type behaviour interface {
	actor.Actor
	base() *entity
	start()
	// handle takes the event over: it must send it on or release it.
	handle(e *event)
	// noteState keeps what results report "at the end", when the measured period ends.
	noteState(totals *metrics.Totals)
	// report adds the entity's counts to its shard's when the run has ended.
	report(totals *metrics.Totals)
}

// address is a PID with its process, which is looked up once instead of at every send.
type address struct {
	pid     *actor.PID
	process interface {
		SendUserMessage(pid *actor.PID, message any)
	}
}

// resolve gives the zero address for nil.
func resolve(pid *actor.PID) address {
	if pid == nil {
		return address{}
	}
	process, _ := system().ProcessRegistry.Get(pid)
	return address{pid, process}
}

func (a *address) send(e *event) { a.process.SendUserMessage(a.pid, e) }

// entity is what all actors have: ports, and a way to send packets and timers.
type entity struct {
	shard  *shard
	order  uint64 // of the last event sent
	ports  []port
	self   address
	number int32
}

// port is the sending end of a link.
type port struct {
	to       address // zero if the peer is on another node
	peer     int32
	peerFace forwarding.Face
	counts   metrics.Port
	link     forwarding.Link
}

func (n *entity) base() *entity { return n }

func (n *entity) noteState(*metrics.Totals) {}

// lifecycle handles the messages that are not events.
func (n *entity) lifecycle(context actor.Context, self behaviour) {
	switch context.Message().(type) {
	case *actor.Started:
		n.self, n.shard.current = resolve(context.Self()), n.number
		n.openPorts()
		self.start()
	case *actor.Stopped:
		if !n.shard.finished {
			n.shard.engine.fail(fmt.Errorf("%s was stopped in mid-run", n.shard.engine.describe(n.number)))
		}
	}
}

func (n *entity) openPorts() {
	engine := n.shard.engine
	p := engine.plan
	planned := p.Entities[n.number].Ports
	n.ports = make([]port, len(planned))
	for face, end := range planned {
		settings, seed := p.LinkSettings(end.Link), uint64(0)
		if settings.Loss != 0 {
			seed = seeded.Seed(p.Scenario.Seed, "loss", engine.describe(n.number), engine.describe(end.Peer))
		}
		n.ports[face] = port{
			to: resolve(engine.pids[end.Peer]), peer: end.Peer, peerFace: end.PeerFace,
			counts: metrics.Port{Entity: n.number, Face: int32(face)}, link: forwarding.NewLink(settings, seed),
		}
	}
}

// send puts the event's packet on a link.
func (n *entity) send(face forwarding.Face, e *event) {
	s, out, packet := n.shard, &n.ports[face], &e.packet
	arrival, busy := out.link.Send(s.now, packet.Size)
	s.recorder.Books.Sent++
	if s.recorder.Period.Contains(s.now) {
		out.counts.Busy += busy
	}
	if arrival == forwarding.Never {
		n.drop(out, e)
		return
	}
	if packet.Measured {
		out.counts.Bytes.AddInt(int64(packet.Size))
		if packet.IsData {
			out.counts.Data++
		} else {
			out.counts.Interests++
		}
	}
	packet.Hops++
	n.order++
	e.at, e.order, e.from, e.to, e.face = arrival, n.order, s, out.peer, out.peerFace
	if out.to.pid == nil {
		s.export(e)
		return
	}
	out.to.send(e)
}

// sendCopy is send for a packet that is needed again.
func (n *entity) sendCopy(face forwarding.Face, packet *forwarding.Packet) {
	e := n.shard.pool.get()
	e.packet = *packet
	n.send(face, e)
}

func (n *entity) drop(out *port, e *event) {
	if e.packet.Measured {
		out.counts.Drops++
	}
	n.shard.recorder.Dropped(n.shard.now, e.packet.Measured)
	n.release(e)
}

// setTimer sends the entity itself an event.
func (n *entity) setTimer(timer forwarding.Face, at time.Duration) {
	e := n.shard.pool.get()
	n.order++
	e.at, e.order, e.from, e.to, e.face = at, n.order, n.shard, n.number, timer
	n.self.send(e)
}

func (n *entity) release(e *event) { n.shard.pool.put(e) }

func (n *entity) reportPorts(totals *metrics.Totals) {
	for i := range n.ports {
		totals.Ports = append(totals.Ports, n.ports[i].counts)
	}
}
