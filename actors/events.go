package actors

import (
	"github.com/ndnemu/ndnemu/internal/engine"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// timeline takes an entity through its timed events. It is nil for one that will never have any.
type timeline struct {
	entity   *entity
	coming   []plan.Event
	down     bool
	faceDown []bool
	lost     []metrics.Crossings // by the face that they came by
}

func newTimeline(n *entity) *timeline {
	events, faces := n.shard.run.plan.EventsOf(n.number()), len(n.planned().Ports)
	if len(events) == 0 && !n.shard.run.plan.Scenario.Steppable {
		return nil
	}
	t := &timeline{entity: n, coming: events, faceDown: make([]bool, faces), lost: make([]metrics.Crossings, faces)}
	t.await()
	return t
}

// extend adds later events while the run is paused. A move may have given the entity more ports.
func (t *timeline) extend(events []plan.Event) {
	n, awaits := t.entity, len(t.coming) > 0
	for range len(n.planned().Ports) - len(t.faceDown) {
		if t.faceDown, t.lost = append(t.faceDown, false), append(t.lost, metrics.Crossings{}); n.ports != nil {
			n.ports = append(n.ports, n.openPort(n.planned().Ports[len(n.ports)]))
		}
	}
	if t.coming = append(t.coming, events...); !awaits {
		t.await()
	}
}

func (r *router) events() *timeline   { return r.parts.timeline }
func (c *client) events() *timeline   { return c.timeline }
func (p *producer) events() *timeline { return p.timeline }

// await lets an event come before the packets of the same nanosecond.
func (t *timeline) await() {
	if n := t.entity; len(t.coming) > 0 && !n.shard.draining {
		n.shard.SetFirstTimer(&n.sender, t.coming[0].At, engine.Timer{Kind: eventTimer})
	}
}

// advance applies the events that are due, and leaves those that are not about links to the actor.
func (t *timeline) advance(apply func(plan.Change)) {
	for due := t.coming[0].At; len(t.coming) > 0 && t.coming[0].At == due; t.coming = t.coming[1:] {
		switch change := t.coming[0].Change.(type) {
		case plan.LinkChange:
			t.entity.ports[change.Face].link.Change(change.Settings)
		case plan.LinkState:
			t.faceDown[change.Face] = change.Down
		default:
			apply(change)
		}
	}
	t.await()
}

// loses reports whether a packet has arrived while its link or its router is down.
func (t *timeline) loses(m *engine.Message) bool {
	if t == nil || !t.down && !t.faceDown[m.Face] {
		return false
	}
	s := t.entity.shard
	if s.recorder.LostOnArrival(s.Now, &t.lost[m.Face], &m.Packet); s.follower.follows(m.Packet.Name) {
		s.follower.loses(t, m)
	}
	return true
}

func (t *timeline) report(totals *metrics.Totals) {
	for face := 0; t != nil && face < len(t.lost); face++ {
		if from := t.entity.planned().Ports[face]; t.lost[face].Drops > 0 {
			totals.Lost = append(totals.Lost, metrics.Port{Crossings: t.lost[face], Entity: from.Peer, Face: int32(from.PeerFace)})
		}
	}
}
