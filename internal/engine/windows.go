package engine

import (
	"time"

	"github.com/ndnemu/ndnemu/forwarding"
)

// crossing is a shard's traffic with other shards and nodes.
type crossing struct {
	spinBudget   spinBudget    // of the worker whose first shard this is
	earliestSent time.Duration // in this window, to the node's other shards
	exports      [][]byte      // by node
	// One outbox is filled while the other shards still read the last, so a window needs one barrier.
	outboxes [2]outbox
}

// outbox is what a shard has for the other shards at the end of a window.
type outbox struct {
	_        CacheLinePad
	earliest time.Duration // of all the events that the shard holds or has handed over
	batches  []batch       // by shard of this node
	_        CacheLinePad
}

// batchesApart is spare room, which keeps the batches of two shards off one cache line.
const batchesApart = 4

func newCrossing(shards, nodes int) crossing {
	c := crossing{earliestSent: forwarding.Never, exports: make([][]byte, nodes)}
	for turn := range c.outboxes {
		c.outboxes[turn].batches = make([]batch, shards, shards+batchesApart)
	}
	return c
}

func (s *Shard) outbox() *outbox { return &s.outboxes[s.Windows&1] }

// handOver keeps a packet for another shard of this node until the window ends.
func (s *Shard) handOver(m *Message) {
	s.outbox().batches[int(m.toShard)-s.engine.firstShard].add(m)
	s.earliestSent = min(s.earliestSent, m.at)
	s.CrossedShards++
}

// export keeps a packet for another node until the next swap with it.
func (s *Shard) export(m *Message) {
	encoded := &s.exports[s.engine.nodeOfShard[m.toShard]]
	*encoded = appendPacket(*encoded, m)
	s.CrossedNodes++
}

func (s *Shard) closeWindow() { s.outbox().earliest = min(s.earliestSent, s.calendar.earliest()) }

// takeOutboxes queues what the node's shards have for this one, once all have closed the window. It
// gives the time of the node's earliest event.
func (s *Shard) takeOutboxes() time.Duration {
	turn, earliest := s.Windows&1, forwarding.Never
	for _, other := range s.engine.Shards {
		earliest = min(earliest, other.outboxes[turn].earliest)
		s.calendar.pushBatch(&other.outboxes[turn].batches[s.index])
	}
	s.Windows++
	s.earliestSent = forwarding.Never
	for to := range s.outbox().batches {
		s.outbox().batches[to].reset()
	}
	return earliest
}
