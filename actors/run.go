package actors

import (
	"context"
	"fmt"
	"runtime"
	"runtime/pprof"
	"slices"
	"time"
	"unsafe"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/base/ram"
	"github.com/ndnemu/ndnemu/internal/engine"
	"github.com/ndnemu/ndnemu/internal/model/advice"
	"github.com/ndnemu/ndnemu/internal/model/layout"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/model/schedule"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// run is one node's part of one run.
type run struct {
	engine          *engine.Engine
	guard           *ram.Guard
	plan            *plan.Plan
	schedule        *schedule.Schedule
	sites           *plan.Sites
	how             layout.Execution
	window          time.Duration
	longestLifetime time.Duration
	shards          []*shard
	listeners       []int32 // the routers that are sent notices
}

// Run runs this node's part of a plan to its end, and gives what it counted and what that cost.
func Run(ctx context.Context, p *plan.Plan, how layout.Execution) (*metrics.Totals, metrics.Usage, error) {
	began := time.Now()
	r, err := newRun(ctx, p, how)
	if err != nil {
		return nil, metrics.Usage{}, err
	}
	defer r.close()
	if err := r.spawn(r.newActor); err != nil {
		return nil, metrics.Usage{}, err
	}
	started := time.Now()
	if how.Realtime {
		r.shorten(p.Scenario.StoppedAt)
		r.engine.RunRealtime()
	} else {
		r.stopAt(p.Scenario.StoppedAt)
	}
	totals, err := r.finish()
	if err != nil {
		return nil, metrics.Usage{}, err
	}
	return totals, r.usage(started.Sub(began), time.Since(started)), nil
}

// within does work that may run out of memory on the caller's goroutine, and gives r.err.
func (r *run) within(work func()) error {
	if err := ram.Catch(func() error { work(); return nil }); err != nil {
		r.engine.Fail(err)
	}
	return r.err()
}

// spawn makes the actors.
func (r *run) spawn(newActor func(shard int, entity int32) actor.Actor) error {
	return r.within(func() { r.engine.Spawn(newActor) })
}

// err is why the run has failed, or nil. It is asked while the shards stand still.
func (r *run) err() error { return r.explained(r.engine.Err()) }

// finish runs to the end, and adds up the counts of the shards.
func (r *run) finish() (*metrics.Totals, error) {
	r.runToEnd()
	r.dropTables()
	parts := make([]*metrics.Totals, len(r.shards))
	r.engine.OnEveryShard(func(index int) { parts[index] = r.shards[index].finish() })
	if err := r.err(); err != nil {
		return nil, err
	}
	err := r.within(func() {
		for _, part := range parts[1:] {
			parts[0].Merge(part)
		}
	})
	return parts[0], err
}

func newRun(ctx context.Context, p *plan.Plan, how layout.Execution) (*run, error) {
	measuring, err := schedule.Of(ctx, p)
	if err != nil {
		return nil, err
	}
	if how.Realtime && (measuring.FindStart || measuring.FindEnd) {
		return nil, p.Scenario.Errorf("duration", "give warmup and duration as times, or use --clock virtual",
			"the requests of closed clients, of windows and of downloads cannot be counted out in real time")
	}
	// The layout and the engine have tables by entity, and each shard has one block for its routers.
	const perEntity = 168
	ram.Expect(len(p.Entities) * (perEntity + int(unsafe.Sizeof(router{}))/len(how.Shards)))
	r := &run{plan: p, schedule: measuring, sites: p.Sites(), how: how}
	for _, client := range p.Scenario.Clients {
		r.longestLifetime = max(r.longestLifetime, client.Lifetime)
	}
	config := engine.Config{Layout: layout.Spread(p, how.Shards...), Shards: how.Shards, Node: how.Node, Peers: how.Peers, Describe: r.describe, Accepts: r.accepts}
	if how.Profiled {
		config.Labels = r.profilerLabels(ctx)
	}
	r.engine, r.window = engine.New(ctx, config), config.Window
	if p.NoticeDelay != 0 {
		r.listeners = listeners(p, config.ShardOf)
	}
	routers := make([]int, len(config.Loads))
	for number, shard := range config.ShardOf {
		if p.Entities[number].Kind == plan.RouterKind {
			routers[shard]++
		}
	}
	for index, s := range r.engine.Shards {
		r.shards = append(r.shards, newShard(r, index, routers[s.Number()]))
	}
	r.guard = ram.NewGuard()
	return r, nil
}

// dropTables frees the routers' tables. They are most of a large run's memory, so there that happens at
// once, before gathering its counts needs any.
func (r *run) dropTables() {
	r.engine.OnEveryShard(func(index int) {
		for i := range r.shards[index].routers {
			r.shards[index].routers[i].dropTables()
		}
	})
	if slices.ContainsFunc(r.shards, func(s *shard) bool { return s.releaseHeap != nil }) {
		runtime.GC()
	}
}

func (r *run) close() {
	defer r.guard.Close()
	r.engine.Close()
	for _, s := range r.shards {
		if s.releaseHeap != nil {
			s.releaseHeap()
		}
	}
}

func (r *run) newActor(index int, number int32) actor.Actor {
	s := r.shards[index]
	ram.ExpectEach(len(s.members), advice.BytesPerActor)
	base := entity{shard: s, sender: engine.NewSender(number)}
	var made member
	switch r.plan.Entities[number].Kind {
	case plan.ClientKind:
		made = &client{entity: base}
	case plan.ProducerKind:
		made = &producer{entity: base}
	case plan.RouterKind:
		s.routers = append(s.routers, router{entity: base, slot: s.enrol(r.sites.Of[number])})
		made = &s.routers[len(s.routers)-1]
	}
	s.members = append(s.members, made)
	return made
}

func (r *run) describe(entity int32) string {
	return fmt.Sprintf("%s %q", r.plan.Entities[entity].Kind, r.plan.Name(entity))
}

// mostStrayHops allows for packets that go back and forth as routes change.
const mostStrayHops = 1 << 16

// accepts checks a packet from another node, whose numbers are about to be used as indexes.
func (r *run) accepts(entity int32, m *engine.Message) bool {
	p, receiver, entities := &m.Packet, &r.plan.Entities[entity], uint32(len(r.plan.Entities))
	if m.Kind == engine.Notice && m.Timer.Kind >= bodyNotice {
		return r.plan.Hosted() && receiver.Kind == plan.RouterKind && uint32(m.Timer.Item) < uint32(len(receiver.Ports))
	}
	if m.Kind == engine.Notice {
		return r.plan.NoticeDelay != 0 && receiver.Kind == plan.RouterKind && uint32(m.Timer.Item) < uint32(r.plan.Destinations.Caches)
	}
	return uint32(m.Face) < uint32(len(receiver.Ports)) && uint32(p.Server) < entities && uint32(p.Hops) <= 2*entities+mostStrayHops &&
		int(p.Name.Prefix()) < r.plan.Prefixes.Len() && p.Lifetime <= r.longestLifetime &&
		int(p.Freshness) <= len(r.plan.Rules.Periods) && (p.Nack == forwarding.NoNack || r.plan.Rules.NFD) &&
		(receiver.Kind == plan.RouterKind || (p.IsData || p.Nack != forwarding.NoNack) == (receiver.Kind == plan.ClientKind))
}

// profilerLabels tells the profiler which kind of actor is at work. The contexts are made beforehand,
// because making one allocates.
func (r *run) profilerLabels(ctx context.Context) func(entity int32) context.Context {
	var byKind [plan.Kinds]context.Context
	for kind := range byKind {
		byKind[kind] = pprof.WithLabels(ctx, pprof.Labels("actor_kind", plan.Kind(kind).String()))
	}
	kinds := make([]plan.Kind, len(r.plan.Entities))
	for number := range kinds {
		kinds[number] = r.plan.Entities[number].Kind
	}
	return func(entity int32) context.Context { return byKind[kinds[entity]] }
}

func (r *run) usage(setup, took time.Duration) metrics.Usage {
	usage := metrics.Usage{Setup: setup, Run: took, Shards: len(r.shards), Windows: r.shards[0].Windows}
	usage.Neighbours, usage.BatchesSent = r.engine.Neighbours(), r.engine.BatchesSent
	if r.window != forwarding.Never {
		usage.Window = r.window
	}
	for _, s := range r.shards {
		usage.Lateness.Merge(&s.lateness)
		usage.Lateness.ShedPackets += s.Shed
		usage.Entities += len(s.members)
		usage.Packets += s.Delivered
		usage.CrossedShards += s.CrossedShards
		usage.CrossedNodes += s.CrossedNodes
		usage.Waiting += s.Waiting / time.Duration(len(r.shards))
	}
	return usage
}
