package actors

import (
	"time"

	"github.com/ndnemu/ndnemu/forwarding"
)

// crossing is a shard's traffic with other shards and nodes.
type crossing struct {
	windows                     int64
	waiting                     time.Duration
	crossedShards, crossedNodes int64
	earliestSent                time.Duration // in this window
	exports                     [][]byte      // by node
	// One dispatch is filled while the other shards still read the last, so a window needs one barrier.
	dispatches [2]dispatch
}

// dispatch is what a shard has for the other shards at the end of a window.
type dispatch struct {
	_        cacheLinePad
	earliest time.Duration // of all the events that it holds or has sent
	events   [][]*event    // by shard
	_        cacheLinePad
}

// handOver keeps an event for another shard of this node until the window ends.
func (s *shard) handOver(to int, e *event) {
	events := &s.dispatches[s.windows&1].events[to]
	*events = append(*events, e)
	s.earliestSent = min(s.earliestSent, e.at)
	s.crossedShards++
}

// export keeps an event for another node until the window ends.
func (s *shard) export(e *event) {
	batch := &s.exports[s.engine.nodeOf(e.to)]
	*batch = appendEvent(*batch, e)
	s.earliestSent = min(s.earliestSent, e.at)
	s.crossedNodes++
	s.pool.put(e)
}

func (s *shard) closeWindow() {
	s.dispatches[s.windows&1].earliest = min(s.earliestSent, s.calendar.earliest())
}

// takeDispatches queues what the node's shards have for this one, once all have closed the window. It
// gives the time of the node's earliest event.
func (s *shard) takeDispatches() time.Duration {
	turn, earliest := s.windows&1, forwarding.Never
	for _, other := range s.engine.shards {
		earliest = min(earliest, other.dispatches[turn].earliest)
		for _, e := range other.dispatches[turn].events[s.index] {
			s.calendar.push(e)
		}
	}
	s.windows++
	s.earliestSent = forwarding.Never
	next := s.dispatches[turn^1].events
	for to := range next {
		// Writing only where needed leaves the line in the other cores' caches.
		if len(next[to]) > 0 {
			next[to] = next[to][:0]
		}
	}
	return earliest
}

func (s *shard) takeImports() {
	imports := s.engine.imports[s.index]
	for i := range imports {
		e := s.pool.get()
		*e = imports[i]
		s.calendar.push(e)
	}
}

// swap trades this window's packets with the other nodes, and sorts theirs by shard.
func (g *engine) swap(earliest time.Duration) error {
	for node := range g.batches {
		g.batches[node] = g.batches[node][:0]
		for _, s := range g.shards {
			g.batches[node] = append(g.batches[node], s.exports[node]...)
			s.exports[node] = s.exports[node][:0]
		}
	}
	batches, start, err := g.peers.Swap(g.context, g.batches, earliest)
	if err != nil {
		return err
	}
	g.nextWindow = start
	for index := range g.imports {
		g.imports[index] = g.imports[index][:0]
	}
	for _, batch := range batches {
		err := g.readBatch(batch, start, func(index int, e *event) { g.imports[index] = append(g.imports[index], *e) })
		if err != nil {
			return err
		}
	}
	return nil
}
