//go:build unix

package actors

import (
	"sync"
	"testing"
	"time"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/plan"
)

// straightToCalendar stands in for the process and the mailbox.
type straightToCalendar struct{ shard *shard }

func (d straightToCalendar) SendUserMessage(_ *actor.PID, message any) {
	d.shard.calendar.push(message.(*event))
}

// bareShard starts the entities of a plan on one shard and then cuts Proto.Actor out of their sending.
func bareShard(b *testing.B, p *plan.Plan) *shard {
	g := testEngine(b, p, onShards(1))
	b.Cleanup(g.close)
	s := g.shards[0]
	s.runSystemMessages()
	for _, entity := range s.entities {
		entity.base().self.process = straightToCalendar{s}
		for i := range entity.base().ports {
			entity.base().ports[i].to.process = straightToCalendar{s}
		}
	}
	return s
}

func (s *shard) callDirectly(e *event) {
	if s.now = max(s.now, e.at); e.face >= 0 {
		s.recorder.Books.Delivered++
	}
	// With no engine to end the tail, the load stops with the measured period.
	s.draining = s.now >= s.recorder.Period.End
	s.entities[e.to].handle(e)
}

// withNoActors calls the same handlers from the same calendar, and gives the packets delivered.
func withNoActors(b *testing.B, p *plan.Plan) int64 {
	s := bareShard(b, p)
	for e := s.calendar.popBefore(forwarding.Never); e != nil; e = s.calendar.popBefore(forwarding.Never) {
		s.callDirectly(e)
	}
	return s.finish().Books.Delivered
}

// withDefaultDispatcher puts the handlers behind Proto.Actor's own mailboxes and dispatcher, with a
// barrier after each link delay. The handlers share one shard's state, hence the lock.
func withDefaultDispatcher(b *testing.B, p *plan.Plan) int64 {
	s := bareShard(b, p)
	var window sync.WaitGroup
	var mutex sync.Mutex
	props := actor.PropsFromFunc(func(context actor.Context) {
		if e, isEvent := context.Message().(*event); isEvent {
			mutex.Lock()
			s.callDirectly(e)
			mutex.Unlock()
			window.Done()
		}
	})
	pids := make([]*actor.PID, len(s.entities))
	for i := range pids {
		pids[i] = system().Root.Spawn(props)
	}
	var due []*event
	for start := s.calendar.earliest(); start != forwarding.Never; start = s.calendar.earliest() {
		due = due[:0]
		for e := s.calendar.popBefore(start + time.Millisecond); e != nil; e = s.calendar.popBefore(start + time.Millisecond) {
			due = append(due, e)
		}
		window.Add(len(due))
		for _, e := range due {
			system().Root.Send(pids[e.to], e)
		}
		window.Wait()
	}
	for _, pid := range pids {
		system().Root.Stop(pid)
	}
	return s.finish().Books.Delivered
}
