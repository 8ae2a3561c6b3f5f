package actors

import (
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/metrics"
	"github.com/ndnemu/ndnemu/internal/plan"
	"github.com/ndnemu/ndnemu/internal/quietactors"
)

// system holds the entities of all runs in this process. It is never joined to the network, so no peer
// can address an entity or stop it.
var system = sync.OnceValue(quietactors.NewSystem)

// engine is one node's part of one run.
type engine struct {
	plan            *plan.Plan
	schedule        *plan.Schedule
	layout          plan.Layout
	longestLifetime time.Duration
	shards          []*shard
	pids            []*actor.PID // by entity; nil on other nodes
	kinds           []plan.Kind  // by entity
	barrier         *barrier
	live            *metrics.Live
	log             func(shard int, requests []metrics.Request) error

	context context.Context
	cancel  context.CancelCauseFunc

	peers       plan.Peers
	firstShard  int // this node's, among those of all nodes
	nodeOfShard []int
	batches     [][]byte  // outgoing, by node
	imports     [][]event // incoming, by shard
	decoded     event
	nextWindow  time.Duration
}

// Run runs this node's part of a plan to its end, and gives what it counted and what that cost.
func Run(ctx context.Context, p *plan.Plan, how plan.Execution) (*metrics.Totals, metrics.Usage, error) {
	began := time.Now()
	tuneHeap(len(p.Entities) / len(how.Shards))
	schedule, err := p.Schedule(ctx)
	if err != nil {
		return nil, metrics.Usage{}, err
	}
	if how.Realtime && (schedule.FindStart || schedule.FindEnd) {
		return nil, metrics.Usage{}, p.Scenario.Errorf("duration", "give warmup and duration as times, or use --clock virtual",
			"the requests of closed clients and of downloads cannot be counted out in real time")
	}
	g := newEngine(ctx, p, schedule, how)
	defer g.close()
	g.onEveryShard((*shard).runSystemMessages)
	started := time.Now()
	if how.Realtime {
		g.runRealtime()
	}
	g.runToEnd()
	parts := make([]*metrics.Totals, len(g.shards))
	g.onEveryShard(func(s *shard) { parts[s.index] = s.finish() })
	if g.context.Err() != nil {
		return nil, metrics.Usage{}, context.Cause(g.context)
	}
	for _, part := range parts[1:] {
		parts[0].Merge(part)
	}
	return parts[0], g.usage(started.Sub(began), time.Since(started)), nil
}

func newEngine(ctx context.Context, p *plan.Plan, schedule *plan.Schedule, how plan.Execution) *engine {
	g := &engine{
		plan: p, schedule: schedule, live: how.Live, peers: how.Peers,
		pids: make([]*actor.PID, len(p.Entities)), kinds: make([]plan.Kind, len(p.Entities)),
		batches: make([][]byte, len(how.Shards)), imports: make([][]event, how.Shards[how.Node]),
	}
	g.context, g.cancel = context.WithCancelCause(ctx)
	if p.Scenario.Metrics.RequestLog {
		g.log = how.Log
	}
	for _, client := range p.Scenario.Clients {
		g.longestLifetime = max(g.longestLifetime, client.Lifetime)
	}
	for node, shards := range how.Shards {
		if node == how.Node {
			g.firstShard = len(g.nodeOfShard)
		}
		for range shards {
			g.nodeOfShard = append(g.nodeOfShard, node)
		}
	}
	g.layout = p.Spread(len(g.nodeOfShard))
	shards := how.Shards[how.Node]
	g.barrier = newBarrier(crewCount(shards))
	context.AfterFunc(g.context, g.barrier.abort)
	g.makeShards(shards)
	g.spawn()
	if how.Profiled {
		for _, s := range g.shards {
			s.labels.prepare(ctx)
		}
	}
	return g
}

func (g *engine) makeShards(count int) {
	invokers, span := make([]actor.MessageInvoker, len(g.plan.Entities)), g.plan.UsualSpan()
	for index := range count {
		s := &shard{
			engine: g, index: index, invokers: invokers, untilCheckpoint: eventsPerCheckpoint,
			calendar: newCalendar(g.layout.Loads[g.firstShard+index], span),
			recorder: metrics.NewRecorder(g.schedule.Metrics),
		}
		s.earliestSent, s.exports = forwarding.Never, make([][]byte, len(g.batches))
		for turn := range s.dispatches {
			s.dispatches[turn].events = make([][]*event, count)
		}
		g.shards = append(g.shards, s)
	}
}

// spawn makes an actor of each entity of this node. They start when their shard first runs.
func (g *engine) spawn() {
	var next behaviour
	var box *mailbox
	props := actor.PropsFromProducer(func() actor.Actor { return next }, actor.WithMailbox(func() actor.Mailbox { return box }))
	for index, s := range g.shards {
		for number, owner := range g.layout.ShardOf {
			if int(owner) != g.firstShard+index {
				continue
			}
			g.kinds[number] = g.plan.Entities[number].Kind
			next, box = newBehaviour(g.plan, number), &mailbox{shard: s}
			*next.base() = entity{shard: s, number: int32(number), order: uint64(number) << sequenceBits}
			g.pids[number] = system().Root.Spawn(props)
			s.invokers[number], s.entities = box.invoker, append(s.entities, next)
		}
	}
}

// onEveryShard does one phase of the run on all shards at once, unless the run has failed.
func (g *engine) onEveryShard(work func(s *shard)) {
	if g.context.Err() != nil {
		return
	}
	var group sync.WaitGroup
	for _, s := range g.shards {
		group.Go(func() { s.guard(work) })
	}
	group.Wait()
}

// fail ends the run from any goroutine. The first cause is the one reported.
func (g *engine) fail(cause error) {
	g.cancel(cause)
	g.barrier.abort()
}

// close stops the actors, which takes them out of the process registry.
func (g *engine) close() {
	g.cancel(nil)
	for _, s := range g.shards {
		s.systemMutex.Lock()
		s.finished, s.systemMessages = true, nil
		s.systemMutex.Unlock()
		for _, b := range s.entities {
			// Stopping an actor twice would be a dead letter.
			if pid := g.pids[b.base().number]; isRegistered(pid) {
				system().Root.Stop(pid)
			}
		}
		s.runSystemMessages()
	}
}

func isRegistered(pid *actor.PID) bool {
	_, found := system().ProcessRegistry.Get(pid)
	return found
}

func (g *engine) nodeOf(entity int32) int { return g.nodeOfShard[g.layout.ShardOf[entity]] }

func (g *engine) describe(entity int32) string {
	return fmt.Sprintf("%s %q", g.plan.Entities[entity].Kind, g.plan.Name(entity))
}

func (g *engine) usage(setup, run time.Duration) metrics.Usage {
	usage := metrics.Usage{Setup: setup, Run: run, Shards: len(g.shards), Windows: g.shards[0].windows}
	if g.layout.Window != forwarding.Never {
		usage.Window = g.layout.Window
	}
	for _, s := range g.shards {
		usage.Lateness.Merge(&s.lateness)
		usage.Entities += len(s.entities)
		usage.Packets += s.recorder.Books.Delivered
		usage.CrossedShards += s.crossedShards
		usage.CrossedNodes += s.crossedNodes
		usage.Waiting += s.waiting / time.Duration(len(g.shards))
	}
	return usage
}
