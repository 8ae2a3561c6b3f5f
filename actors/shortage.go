package actors

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/ndnemu/ndnemu/internal/base/ram"
	"github.com/ndnemu/ndnemu/internal/input/units"
	"github.com/ndnemu/ndnemu/internal/model/advice"
)

// guardMemory stops the run before the kernel would stop the process.
func (s *shard) guardMemory() {
	// Sampling the routers misses the processor's caches, so it is done seldom.
	const weighEvery = 16
	if s.checkpoints++; s.checkpoints%weighEvery == 1 {
		weight := int64(s.footprint()) + advice.BytesPerActor*int64(len(s.members)) + advice.BytesPerPacket*s.inFlight()
		s.run.guard.Grow(weight - s.weight)
		s.weight = weight
	}
	if shortage := s.run.guard.Check(); shortage != nil {
		s.run.engine.Fail(shortage)
	}
}

// inFlight is this shard's part in the count of packets on links. Only the sum over all shards means something.
func (s *shard) inFlight() int64 {
	return s.recorder.Conservation.Sent - s.recorder.Conservation.Dropped - s.Delivered - s.Shed
}

// holding is one kind of thing that a run keeps in memory.
type holding struct {
	count, bytesEach int64
	what, remedy     string
}

// explained adds to a shortage what took the memory. The shards must have stopped.
func (r *run) explained(err error) error {
	shortage, is := errors.AsType[*ram.Shortage](err)
	if !is {
		return err
	}
	const overload = "lower the clients' rate, or raise topology.links.bandwidth"
	stored := holding{0, advice.BytesPerStored, "Data packets in stores", "lower routers.capacity or the number of contents"}
	pending := holding{0, advice.BytesPerPending, "PIT entries", "shorten the clients' lifetime, " + overload}
	open := holding{0, advice.BytesPerRequest, "open requests", "shorten the clients' lifetime, " + overload}
	queued := holding{0, advice.BytesPerPacket, "packets on links and in their queues", "shorten topology.links.queue, " + overload}
	actors := holding{0, advice.BytesPerActor, "routers, clients and producers", "use fewer routers or clients, or spread the run over nodes with --split"}
	for _, s := range r.shards {
		queued.count += s.inFlight()
		for _, m := range s.members {
			switch actors.count++; m := m.(type) {
			case *router:
				stored.count += int64(m.tables.Store().Len())
				pending.count += int64(m.tables.PendingNames())
			case *client:
				open.count += int64(len(m.open.all))
			}
		}
	}
	most := slices.MaxFunc([]holding{actors, stored, pending, open, queued}, func(a, b holding) int {
		return cmp.Compare(a.count*a.bytesEach, b.count*b.bytesEach)
	})
	cause := fmt.Sprintf("At %s of emulated time ", units.FormatDuration(r.shards[0].Now.Round(1e6)))
	if bytes := most.count * most.bytesEach; bytes > ram.Used()/10 {
		cause += fmt.Sprintf("it held %d %s, in about %s. Give it more memory, or %s", most.count, most.what, ram.Format(bytes), most.remedy)
	} else {
		cause += "its stores, PITs and queues held little, so the memory went to the graph, the routes or a policy's own tables. " +
			"Give it more memory, or use fewer routers, prefixes or contents, or another policy"
	}
	return &ram.Shortage{Limit: shortage.Limit, Cause: cause, Crowded: r.guard.Crowded()}
}
