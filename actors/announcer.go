package actors

import (
	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/engine"
	"github.com/ndnemu/ndnemu/internal/model/plan"
)

// The kinds of engine.Notice. The item of the first two is the store's number as a destination, and that of the
// others the face that they come by.
const (
	storedNotice uint8 = iota
	removedNotice
	bodyNotice    // a piece of a policy's message
	messageNotice // its end
)

// announcer makes known what enters and leaves a store, for a strategy that asks the nearest replica. The
// routers of a shard share what they know, so one of them is told for all. Every shard hears after the
// same delay, which keeps results the same on any layout.
type announcer struct {
	router *router
	notice engine.Message
}

func (a *announcer) routed(packet *forwarding.Packet, effects *forwarding.Effects) {
	for name := range effects.Victims() {
		a.announce(removedNotice, name)
	}
	if effects.Stored {
		a.announce(storedNotice, packet.Name)
	}
}

func (a *announcer) announce(kind uint8, name caching.Name) {
	r, s := a.router, a.router.shard
	a.notice.Timer, a.notice.Packet.Name = engine.Timer{Kind: kind, Item: int32(r.planned().Table.Self)}, name
	for _, listener := range s.run.listeners {
		to := s.run.engine.Address(listener)
		s.Notify(&r.sender, &to, s.Now+s.run.plan.NoticeDelay, &a.notice)
	}
}

func (a *announcer) noteState() {}

// hear takes in a notice for all routers of the shard.
func (s *shard) hear(m *engine.Message) {
	s.replicas.Note(m.Packet.Name, forwarding.Destination(m.Timer.Item), m.Timer.Kind == storedNotice)
}

// listeners picks one router of each shard.
func listeners(p *plan.Plan, shardOf []int32) (routers []int32) {
	has := map[int32]bool{}
	for entity, shard := range shardOf {
		if p.Entities[entity].Kind == plan.RouterKind && !has[shard] {
			has[shard], routers = true, append(routers, int32(entity))
		}
	}
	return routers
}
