package engine

import (
	"sync"
	"sync/atomic"
	"time"
)

// realtime drives a node's shards from the wall clock.
type realtime struct {
	*Engine
	epoch   time.Time
	pacers  []*pacer
	busy    sync.WaitGroup // shards whose hosts have not finished
	stopped atomic.Bool
}

// RunRealtime runs until the hosts of all nodes have finished. An event waits for its time and is then
// handled as of that time, so lateness does not add up from hop to hop. What is still in flight at the end
// stays queued for RunBefore.
func (g *Engine) RunRealtime() {
	r := &realtime{Engine: g}
	for _, s := range g.Shards {
		r.pacers = append(r.pacers, newPacer(r, s))
	}
	r.busy.Add(len(r.pacers))
	// The clocks of all nodes start when they have met, so they differ by a few network delays.
	if r.meetNodes(); g.Err() != nil {
		return
	}
	r.epoch = time.Now()
	allPosted := make(chan struct{})
	var receiving, ending sync.WaitGroup
	if g.config.Peers != nil {
		receiving.Go(func() { r.receive(allPosted) })
	}
	ending.Go(r.stopWhenDone)
	g.OnEveryShard(func(shard int) { r.pacers[shard].run() })
	for _, p := range r.pacers {
		p.markDone()
	}
	ending.Wait()
	r.meetNodes()
	close(allPosted)
	receiving.Wait()
	for _, p := range r.pacers {
		p.collect()
		p.Late = 0
	}
}

func (r *realtime) meetNodes() { r.OnAnyNode(false) }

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
	byShard, arrivals := make([]batch, len(r.pacers)), r.config.Peers.Arrivals()
	for {
		var encoded []byte
		select {
		case encoded = <-arrivals:
		case <-allPosted:
			select {
			case encoded = <-arrivals:
			default:
				return
			}
		case <-r.context.Done():
			return
		}
		if err := r.readPackets(encoded, 0, byShard); err != nil {
			r.Fail(err)
		}
		for index := range byShard {
			r.pacers[index].post(&byShard[index])
		}
	}
}
