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
	patience                    patience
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

// runWindows drives the shard in virtual time. A window starts at the earliest event of the whole run
// and lasts for the least delay between shards, so nothing sent in it can be due in it.
func (s *shard) runWindows() {
	for {
		start, running := s.meet()
		if !running || start == forwarding.Never {
			return
		}
		if !s.deliverBefore(start + min(s.engine.layout.Window, forwarding.Never-start)) {
			return
		}
	}
}

// meet ends a window: it takes what other shards and nodes have sent, and gives the next one's start.
func (s *shard) meet() (time.Duration, bool) {
	engine, turn := s.engine, s.windows&1
	s.dispatches[turn].earliest = min(s.earliestSent, s.calendar.earliest())
	if !s.await() {
		return 0, false
	}
	start := forwarding.Never
	for _, other := range engine.shards {
		start = min(start, other.dispatches[turn].earliest)
		for _, e := range other.dispatches[turn].events[s.index] {
			s.calendar.push(e)
		}
	}
	s.windows++
	s.earliestSent = forwarding.Never
	next := s.dispatches[turn^1].events
	for to := range next {
		if len(next[to]) > 0 {
			next[to] = next[to][:0]
		}
	}
	if engine.peers == nil {
		return start, true
	}
	return s.meetNodes(start)
}

// meetNodes lets the first shard swap batches with the other nodes while the rest stand still.
func (s *shard) meetNodes(earliest time.Duration) (time.Duration, bool) {
	engine := s.engine
	if s.index == 0 {
		began := time.Now()
		if err := engine.swap(earliest); err != nil {
			engine.fail(err)
		}
		s.waiting += time.Since(began)
	}
	if !s.await() {
		return 0, false
	}
	for _, e := range engine.imports[s.index] {
		own := s.pool.get()
		*own = e
		s.calendar.push(own)
	}
	return engine.nextWindow, true
}

func (s *shard) await() bool {
	waited, running := s.engine.barrier.wait(&s.patience)
	s.waiting += waited
	return running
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
