package actors

import (
	"time"
	"unsafe"

	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/base/heap"
	"github.com/ndnemu/ndnemu/internal/base/ram"
	"github.com/ndnemu/ndnemu/internal/engine"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// shard is what the actors of one engine.Shard share. They run one at a time, so it needs no lock.
type shard struct {
	_ engine.CacheLinePad

	*engine.Shard
	follower  *follower          // nil unless the run follows names
	effects   forwarding.Effects // of the packet in hand
	outgoing  engine.Message     // for a packet that no received one turns into
	commons   forwarding.Commons // of its routers
	recorder  metrics.Recorder
	nextFrame time.Duration
	siteReader

	run         *run
	index       int      // on this node
	routers     []router // in one block that never moves
	members     []member
	busyClients []*client         // those not yet seen to have finished
	requests    []metrics.Request // not yet logged
	replicas    forwarding.Replicas
	lateness    metrics.Lateness
	glimpser    glimpser
	real        *realTraffic // nil unless the run is served
	releaseHeap func()       // nil until the routers have grown large
	checkpoints int
	weight      int64 // in bytes, as the run's guard knows it
	periodEnded bool
	draining    bool // clients ask for nothing more
	quiet       bool // policies no longer act on their own

	_ engine.CacheLinePad
}

func newShard(r *run, index, routers int) *shard {
	s := &shard{Shard: r.engine.Shards[index], recorder: metrics.NewRecorder(r.schedule.Metrics), run: r, index: index, routers: make([]router, 0, routers)}
	// Every packet writes these faces, so they get cache lines of their own.
	s.Host, s.effects.Faces = s, make([]forwarding.Face, 0, 32)
	s.commons.Rules, s.follower = r.plan.Rules, newFollower(s)
	s.siteReader = siteReader{tallies: make([]tally, 0, routers), position: map[int32]int32{}}
	s.recorder.Frames = metrics.NewFrames(r.sites.InUse, r.schedule.Metrics.End, r.plan.Scenario.Steppable)
	return s
}

// Checkpoint shows other goroutines how far the shard has come.
func (s *shard) Checkpoint() {
	counts := s.recorder.Counts
	counts.Now, counts.Waiting = s.Now, s.Waiting
	counts.Packets, counts.Drops = s.Delivered, counts.Drops+s.recorder.Conservation.Dropped+s.Shed
	s.run.how.Live.Publish(s.index, counts)
	s.showGlimpse()
	s.guardMemory()
	if !s.LooksAhead && s.footprint() > lookAheadFrom {
		s.LooksAhead = true
		if heap.Owned() {
			s.releaseHeap = heap.CollectAt(heapGrowth(s.run.plan))
		}
	}
}

// heapGrowth is the percent of growth at which a large run collects garbage. Routers' tables hold no
// pointers and stop growing, so collecting often costs little, while Go's default of 100 would double the
// memory for outgrown ones. A user's policy may allocate for each packet, which makes it cost much.
func heapGrowth(p *plan.Plan) int {
	const manyEntities, gigabyteEntities = 10_000, 200_000
	switch {
	case p.Scenario.Served: // real packets are garbage soon
	case !p.HasUserPolicies() && len(p.Entities) >= gigabyteEntities:
		return 4
	case !p.HasUserPolicies():
		return 8
	case len(p.Entities) >= manyEntities:
		return 20
	}
	return 100
}

// lookAheadFrom is the size in bytes from which routers no longer stay in a core's own cache.
const lookAheadFrom = 2 << 20

// footprint estimates the bytes of all routers from a few.
func (s *shard) footprint() (bytes int) {
	const sampled = 32
	stride := len(s.routers)/sampled + 1
	for i := 0; i < len(s.routers); i += stride {
		bytes += stride * (int(unsafe.Sizeof(router{})) + s.routers[i].tables.Footprint())
	}
	return bytes
}

// Due counts lateness. It also ends the measured period, since shards do not stop together in real time.
func (s *shard) Due(kind engine.Kind, late time.Duration) {
	if kind == engine.Packet {
		s.lateness.Packets.Add(late)
	}
	if s.Now >= s.recorder.Period.End {
		s.endPeriod()
	}
}

// Finished reports whether the shard's clients have only the tail left. A client that has finished stays
// so, and is not asked again.
func (s *shard) Finished() bool {
	for len(s.busyClients) > 0 && s.busyClients[0].finished() {
		s.busyClients = s.busyClients[1:]
	}
	return len(s.busyClients) == 0
}

// endPeriod notes the state that results report "at the end", once.
func (s *shard) endPeriod() {
	if s.periodEnded {
		return
	}
	s.periodEnded = true
	s.recorder.FreezeStores()
	s.recorder.Frames.Last, s.nextFrame = s.readSites(), forwarding.Never
	for _, m := range s.members {
		m.noteState()
	}
}

// countEnded counts a request that got its Data or failed, be it a synthetic client's or an application's.
func (s *shard) countEnded(client *metrics.Client, group *metrics.Group, outcome *metrics.Request, stage metrics.Stage, payload int64, retransmitted bool) {
	s.recorder.Ended(client, outcome, stage)
	if s.recorder.Follow(group, outcome, stage, payload); stage != metrics.Measured {
		return
	}
	s.logRequest(outcome)
	s.recorder.Delivered(group, outcome.Source, payload)
	if group.Ended(outcome); outcome.Source == metrics.FromCache && retransmitted {
		s.recorder.AddFor(group, metrics.FromCacheAfterRetry, 1)
	}
}

// countPITs follows whatever can make or end PIT entries.
func (s *shard) countPITs() {
	if census := &s.commons.Census; census.Change != 0 {
		s.recorder.PITsChanged(s.Now, census)
	}
}

// finish gathers the counts of the shard's actors.
func (s *shard) finish() *metrics.Totals {
	s.flushLog()
	s.follower.flush()
	s.recorder.PITsEnded(&s.commons.Census)
	s.Checkpoint()
	totals, ports := &s.recorder.Totals, 0
	for _, m := range s.members {
		ports += len(m.planned().Ports)
	}
	ram.Expect(len(s.routers)*int(unsafe.Sizeof(metrics.Router{})) + ports*int(unsafe.Sizeof(metrics.Port{})))
	totals.Routers, totals.Ports = make([]metrics.Router, 0, len(s.routers)), make([]metrics.Port, 0, ports)
	for _, m := range s.members {
		m.report(totals)
	}
	s.recorder.Conservation.Delivered = s.Delivered
	s.recorder.Conservation.Dropped += s.Shed
	return s.recorder.Finish()
}
