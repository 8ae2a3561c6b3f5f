package actors

import (
	"sync"
	"sync/atomic"
	"time"
)

// realtime drives a node's shards from the wall clock.
//
// An event waits for its time and is then handled as of that time, so lateness does not add up from hop
// to hop. When all clients of the run have finished, what is still in flight is drained in virtual time,
// and the books must balance as in any run.
type realtime struct {
	*engine
	epoch   time.Time
	pacers  []*pacer
	busy    sync.WaitGroup // shards with clients at work
	stopped atomic.Bool
}

func (g *engine) runRealtime() {
	r := &realtime{engine: g}
	for _, s := range g.shards {
		r.pacers = append(r.pacers, newPacer(r, s))
	}
	r.busy.Add(len(r.pacers))
	// The clocks of all nodes start when they have met, so they differ by one network delay.
	r.meetNodes()
	if g.context.Err() != nil {
		return
	}
	r.epoch = time.Now()
	allPosted := make(chan struct{})
	var helpers sync.WaitGroup
	if g.peers != nil {
		helpers.Go(func() { r.receive(allPosted) })
	}
	var ending sync.WaitGroup
	ending.Go(r.stopWhenDone)
	g.onEveryShard(func(s *shard) { r.pacers[s.index].run() })
	for _, p := range r.pacers {
		p.markDone()
	}
	ending.Wait()
	r.meetNodes()
	close(allPosted)
	helpers.Wait()
	for _, p := range r.pacers {
		p.collect()
	}
}

func (r *realtime) meetNodes() { r.onAnyNode(false) }

func (r *realtime) stopWhenDone() {
	r.busy.Wait()
	r.meetNodes()
	r.stopped.Store(true)
	for _, p := range r.pacers {
		p.nudge()
	}
}

// receive hands the packets of other nodes to their shards, until allPosted is closed and none is left.
func (r *realtime) receive(allPosted <-chan struct{}) {
	byShard := make([][]*event, len(r.pacers))
	for {
		var batch []byte
		select {
		case batch = <-r.peers.Arrivals():
		case <-allPosted:
			select {
			case batch = <-r.peers.Arrivals():
			default:
				return
			}
		case <-r.context.Done():
			return
		}
		if err := r.readBatch(batch, 0, func(index int, e *event) { byShard[index] = append(byShard[index], new(*e)) }); err != nil {
			r.fail(err)
		}
		for index, events := range byShard {
			r.pacers[index].post(events)
			byShard[index] = events[:0]
		}
	}
}
