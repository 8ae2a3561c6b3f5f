package actors

import (
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/engine"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/steps"
)

// follower records the steps of the followed names for one shard, and changes nothing. A run that follows none has none.
type follower struct {
	shard *shard
	names steps.Followed
	batch []steps.Step // not yet logged

	// cause is the ID of the packet in hand, and arrival its step, which is recorded once the outcome is known.
	cause   uint64
	arrival steps.Step

	// Steps of one time are ordered by Lamport's clock. A link of no delay is never cut, so a shard sees both of its
	// ends, and the ticks are the same on any layout.
	now         time.Duration
	entityTicks map[int32]int32
	packetTicks map[uint64]int32 // of the packets that arrive when they were sent

	followedRouters
}

func newFollower(s *shard) *follower {
	if len(s.run.how.Follow) == 0 {
		return nil
	}
	return &follower{shard: s, names: s.run.how.Follow, now: -1, followedRouters: followedRouters{pendingUntil: map[int32]time.Duration{}}}
}

// follows is false for all names if the follower is nil.
func (f *follower) follows(name caching.Name) bool { return f != nil && f.names.Has(name) }

func (f *follower) record(n *entity, step steps.Step) {
	if now := f.shard.Now; now != f.now {
		f.now, f.entityTicks, f.packetTicks = now, map[int32]int32{}, map[uint64]int32{}
	}
	step.At, step.Entity = f.now, n.number()
	step.Tick = max(f.entityTicks[step.Entity], f.packetTicks[step.Cause]) + 1
	f.entityTicks[step.Entity] = step.Tick
	f.add(step)
}

func (f *follower) add(step steps.Step) {
	if held := len(f.batch); held >= largestLogBatch || held >= logBatch && f.batch[held-1].At < step.At {
		f.flush()
	}
	f.batch = append(f.batch, step)
}

func (f *follower) flush() {
	if f == nil || len(f.batch) == 0 {
		return
	}
	slices.SortFunc(f.batch, steps.Compare)
	if err := f.shard.run.how.Steps(f.shard.index, f.batch); err != nil {
		f.shard.run.engine.Fail(err)
	}
	f.batch = f.batch[:0]
}

// stepOf begins the step of a packet that comes or goes by a face.
func (f *follower) stepOf(n *entity, face forwarding.Face, packet *forwarding.Packet) steps.Step {
	step := steps.Step{Name: packet.Name, Cause: f.cause, Peer: n.planned().Ports[face].Peer, Packet: steps.Interest, Lifetime: packet.Lifetime}
	switch {
	case packet.IsData:
		step.Packet, step.Lifetime = steps.Data, 0
	case packet.Nack == forwarding.NackDuplicate:
		step.Packet, step.Reason = steps.Nack, steps.Loop
	case packet.Nack != forwarding.NoNack:
		step.Packet, step.Reason = steps.Nack, steps.NoRoute
	}
	return step
}

// arrives takes a packet in hand.
func (f *follower) arrives(n *entity, m *engine.Message) steps.Step {
	f.cause = m.ID()
	return f.stepOf(n, m.Face, &m.Packet)
}

// sends comes after the link has taken a packet or not, and before the engine has.
func (f *follower) sends(n *entity, face forwarding.Face, packet *forwarding.Packet, arrival, busy time.Duration) {
	step := f.stepOf(n, face, packet)
	switch step.Leaving = true; {
	case arrival != forwarding.Never:
		step.Kind, step.ID = steps.Sent, n.sender.NextID()
	case busy == 0 && n.ports[face].link.Sending(f.shard.Now):
		step.Kind, step.Reason = steps.Dropped, steps.QueueFull
	default:
		step.Kind, step.Reason = steps.Dropped, steps.Loss
	}
	if f.record(n, step); arrival == f.now {
		f.packetTicks[step.ID] = f.entityTicks[n.number()]
	}
}

func (f *follower) loses(t *timeline, m *engine.Message) {
	step := f.arrives(t.entity, m)
	if step.Kind, step.Reason = steps.Dropped, steps.LinkDown; t.down {
		step.Reason = steps.RouterDown
	}
	f.record(t.entity, step)
}

// originates records an Interest that an entity is about to send of its own accord, which is its own cause.
func (f *follower) originates(n *entity, step steps.Step) {
	f.cause = n.sender.NextID()
	step.Cause, step.Peer, step.Packet, step.Sends = f.cause, steps.Nobody, steps.Interest, 1
	f.record(n, step)
}

func (f *follower) asks(c *client, r *request, again bool) {
	step := steps.Step{Kind: steps.Asked, Name: r.name, Serial: r.serial, Stage: r.stage}
	if again {
		step.Kind = steps.Retransmitted
	}
	f.originates(&c.entity, step)
}

func (f *follower) receives(c *client, m *engine.Message) {
	step := f.arrives(&c.entity, m)
	switch {
	case step.Packet == steps.Nack:
		step.Kind = steps.Nacked
	case c.open.find(step.Name) == 0:
		step.Kind, step.Reason = steps.Dropped, steps.Unwanted
	default:
		step.Kind = steps.Received
	}
	f.record(&c.entity, step)
}

func (f *follower) ends(c *client, outcome *metrics.Request) {
	step := steps.Step{Kind: steps.Satisfied, Name: outcome.Name, Serial: outcome.Serial, Peer: outcome.Server, Hops: outcome.Hops}
	switch outcome.Source {
	case metrics.FromCache:
		step.Reason = steps.FromCache
	case metrics.FromProducer:
		step.Reason = steps.FromProducer
	case metrics.Failed:
		step.Kind, step.Peer = steps.Failed, steps.Nobody
	}
	f.record(&c.entity, step)
}

func (f *follower) answers(p *producer, m *engine.Message) {
	step := f.arrives(&p.entity, m)
	if step.Kind, step.Sends = steps.Answered, 1; m.Packet.Unanswered {
		step.Kind, step.Reason, step.Sends = steps.Dropped, steps.Ignored, 0
	}
	f.record(&p.entity, step)
}
