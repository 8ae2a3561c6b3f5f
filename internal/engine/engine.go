package engine

import (
	"context"
	"sync"
	"time"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/ndnemu/ndnemu/internal/base/ram"
)

// Layout spreads entities over the shards of all nodes. It changes the speed of a run, never its results.
type Layout struct {
	ShardOf []int32 // by entity
	// Window is the least delay that a link between shards ever has, and forwarding.Never if there is none.
	Window time.Duration
	Cuts   []Cut
	// NoticeDelay, unless it is 0, is how long the notices take that any shard may send to any other.
	NoticeDelay time.Duration
	Loads       []float64 // by shard, in packets a second
	// Most events are set between LeastDelay and Span ahead.
	LeastDelay, Span time.Duration
}

// Config is what an Engine needs to know of a run.
type Config struct {
	Layout
	Shards []int // of each node
	Node   int   // this one's position in Shards
	Peers  Peers // nil if there is one node
	// Describe names an entity in errors.
	Describe func(entity int32) string
	// Accepts says whether a packet from another node makes sense for the entity that it is sent to.
	Accepts func(entity int32, m *Message) bool
	// Labels gives the profiler's labels for an entity, without allocating. It is nil unless a profiler runs.
	Labels func(entity int32) context.Context
}

// Engine is one node's part of one run.
type Engine struct {
	// Shards are those of this node.
	Shards []*Shard

	config       Config
	pids         []*actor.PID // by entity; nil on other nodes
	barrier      *barrier
	staffing     staffing
	eventsJudged int64 // by staffing so far
	closing      bool

	context context.Context
	cancel  context.CancelCauseFunc

	firstShard  int // this node's, among those of all nodes
	nodeOfShard []int
	swapping
}

// New makes the shards of this node, with no entities. The caller closes it.
func New(ctx context.Context, config Config) *Engine {
	shards := config.Shards[config.Node]
	g := &Engine{
		config: config, pids: make([]*actor.PID, len(config.ShardOf)), barrier: newBarrier(workerCount(shards)),
		staffing: newStaffing(),
		swapping: swapping{outgoing: make([][]byte, len(config.Shards)), incoming: make([]batch, shards)},
	}
	g.context, g.cancel = context.WithCancelCause(ctx)
	context.AfterFunc(g.context, g.barrier.abort)
	for node, count := range config.Shards {
		if node == config.Node {
			g.firstShard = len(g.nodeOfShard)
		}
		for range count {
			g.nodeOfShard = append(g.nodeOfShard, node)
		}
	}
	g.neighbours = neighboursOf(config.Node, &config.Layout, g.nodeOfShard)
	g.rounds = agreementRounds(config.Node, len(config.Shards), g.neighbours)
	receivers := make([]receiver, len(g.pids))
	for index := range shards {
		s := &Shard{
			engine: g, index: index, number: int32(g.firstShard + index), receivers: receivers,
			calendar: newCalendar(config.Loads[g.firstShard+index], config.LeastDelay, config.Span),
			crossing: newCrossing(shards, len(config.Shards)),
		}
		if config.Labels != nil {
			s.labels = ctx
		}
		g.Shards = append(g.Shards, s)
	}
	return g
}

// Spawn makes an actor of each entity of this node, and once all exist sends each its actor.Started.
func (g *Engine) Spawn(newActor func(shard int, entity int32) actor.Actor) {
	var next actor.Actor
	var box *mailbox
	props := actor.PropsFromProducer(func() actor.Actor { return next }, actor.WithMailbox(func() actor.Mailbox { return box }))
	for index, s := range g.Shards {
		for entity, owner := range g.config.ShardOf {
			if owner == s.number {
				next, box = newActor(index, int32(entity)), &mailbox{shard: s, entity: int32(entity)}
				g.pids[entity] = system().Root.Spawn(props)
				s.receivers[entity].prefetcher, _ = next.(Prefetcher)
			}
		}
	}
	g.OnEveryShard(func(shard int) { g.Shards[shard].runSystemMessages() })
}

// Address looks an entity up.
func (g *Engine) Address(entity int32) Address {
	address := Address{entity: entity, shard: g.config.ShardOf[entity]}
	if pid := g.pids[entity]; pid != nil {
		process, _ := system().ProcessRegistry.Get(pid)
		address.process, _ = process.(*actor.ActorProcess)
	}
	return address
}

// OnEveryShard does some work for all shards at once, unless the run has failed. A panic fails the run.
func (g *Engine) OnEveryShard(work func(shard int)) {
	if g.Err() != nil {
		return
	}
	var group sync.WaitGroup
	for index, s := range g.Shards {
		group.Go(func() { s.guard(func(*Shard) { work(index) }) })
	}
	group.Wait()
}

// Fail ends the run from any goroutine. The first cause is the one reported.
func (g *Engine) Fail(cause error) {
	g.cancel(cause)
	g.barrier.abort()
}

// failOnShortage is deferred where calendars grow with no entity at work.
func (g *Engine) failOnShortage() {
	reason := recover()
	if shortage, is := reason.(*ram.Shortage); is {
		g.Fail(shortage)
	} else if reason != nil {
		panic(reason)
	}
}

// Err is why the run has failed or was cancelled, or nil.
func (g *Engine) Err() error { return context.Cause(g.context) }

// Close stops the actors, which takes them out of the process registry.
func (g *Engine) Close() {
	g.cancel(nil)
	g.closing = true
	for _, s := range g.Shards {
		s.systemMutex.Lock()
		s.systemMessages = nil
		s.systemMutex.Unlock()
	}
	for entity, pid := range g.pids {
		// Stopping an actor twice would be a dead letter.
		if pid != nil && isRegistered(pid) {
			system().Root.Stop(pid)
			g.Shards[int(g.config.ShardOf[entity])-g.firstShard].runSystemMessages()
		}
	}
}

func isRegistered(pid *actor.PID) bool {
	_, found := system().ProcessRegistry.Get(pid)
	return found
}
