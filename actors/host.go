package actors

import (
	"time"

	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/engine"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// shard is what the actors of one engine.Shard share. They run one at a time, so it needs no lock.
type shard struct {
	_ engine.CacheLinePad

	*engine.Shard
	effects  forwarding.Effects // of the packet in hand
	outgoing engine.Message     // for a packet that no received one turns into
	recorder metrics.Recorder

	run         *run
	index       int // on this node
	members     []member
	busyClients []*client         // those not yet seen to have finished
	requests    []metrics.Request // not yet logged
	lateness    metrics.Lateness
	periodEnded bool
	draining    bool // clients ask for nothing more

	_ engine.CacheLinePad
}

func newShard(r *run, index int) *shard {
	s := &shard{Shard: r.engine.Shards[index], recorder: metrics.NewRecorder(r.schedule.Metrics), run: r, index: index}
	s.Host = s
	return s
}

// Checkpoint shows other goroutines how far the shard has come.
func (s *shard) Checkpoint() {
	counts := s.recorder.Counts
	counts.Now, counts.Waiting = s.Now, s.Waiting
	counts.Packets, counts.Drops = s.Delivered, s.recorder.Conservation.Dropped+s.Shed
	s.run.how.Live.Publish(s.index, counts)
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
	for _, m := range s.members {
		m.noteState(&s.recorder.Totals)
	}
}

// finish gathers the counts of the shard's actors.
func (s *shard) finish() *metrics.Totals {
	s.flushLog()
	s.Checkpoint()
	for _, m := range s.members {
		m.report(&s.recorder.Totals)
	}
	s.recorder.Conservation.Delivered = s.Delivered
	s.recorder.Conservation.Dropped += s.Shed
	return s.recorder.Finish()
}
