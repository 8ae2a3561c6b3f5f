package engine

import (
	"sync"
	"testing"
	"time"

	"github.com/asynkron/protoactor-go/actor"
)

// BenchmarkDelivery passes packets round a ring of 900 entities that do nothing else: through the engine,
// from the same calendar with no actors, and behind Proto.Actor's own mailboxes and dispatcher.
func BenchmarkDelivery(b *testing.B) {
	const entities, hops = 900, 1000
	for b.Loop() {
		for unit, drive := range map[string]func(*Engine, []*relay, time.Duration){
			"engine-ns/hop":     func(g *Engine, _ []*relay, end time.Duration) { g.RunBefore(end) },
			"no-actors-ns/hop":  withNoActors,
			"dispatcher-ns/hop": withDefaultDispatcher,
		} {
			g, relays := newRing(b, entities, 1)
			began := time.Now()
			drive(g, relays, hops*hop)
			b.ReportMetric(float64(time.Since(began))/entities/hops, unit)
		}
	}
	b.ReportMetric(0, "ns/op")
}

func (r *relay) passDirectly(m *Message) {
	r.sender.last++
	m.Kind, m.at, m.order, m.to = Packet, m.at+hop, r.sender.last, r.next.entity
	r.shard.calendar.push(m)
}

func withNoActors(g *Engine, relays []*relay, end time.Duration) {
	for s := g.Shards[0]; s.calendar.popBefore(end, &s.message); {
		relays[s.message.to].passDirectly(&s.message)
	}
}

// withDefaultDispatcher waits for all actors after each link delay. They share one calendar, hence the lock.
func withDefaultDispatcher(g *Engine, relays []*relay, end time.Duration) {
	var window sync.WaitGroup
	var mutex sync.Mutex
	props := actor.PropsFromFunc(func(context actor.Context) {
		if m, isMessage := context.Message().(*Message); isMessage {
			mutex.Lock()
			relays[m.to].passDirectly(m)
			mutex.Unlock()
			window.Done()
		}
	})
	pids, due := make([]*actor.PID, len(relays)), make([]Message, len(relays))
	for i := range pids {
		pids[i] = system().Root.Spawn(props)
	}
	for limit := hop; limit <= end; limit += hop {
		for i := range due {
			g.Shards[0].calendar.popBefore(limit, &due[i])
		}
		window.Add(len(due))
		for i := range due {
			system().Root.Send(pids[due[i].to], &due[i])
		}
		window.Wait()
	}
	for _, pid := range pids {
		system().Root.Stop(pid)
	}
}
