package actors

import (
	"runtime"
	"sync"
	"time"

	"github.com/ndnemu/ndnemu/forwarding"
)

// crew is the shards that one goroutine drives in virtual time. With more shards than cores they take
// turns, because waking a goroutine for each would cost more than a window's work.
type crew struct {
	engine   *engine
	shards   []*shard
	patience patience
	_        cacheLinePad
}

func crewCount(shards int) int { return min(shards, runtime.GOMAXPROCS(0)) }

// runWindows drives the node until no event before end is left. A window starts at the earliest event of
// the whole run and lasts for the least delay between shards, so nothing sent in it can be due in it.
// It gives the time of the run's next event.
func (g *engine) runWindows(end time.Duration) (next time.Duration) {
	if g.context.Err() != nil {
		return forwarding.Never
	}
	var group sync.WaitGroup
	crews := int(g.barrier.parties)
	newCrew := func(i int) *crew {
		return &crew{engine: g, shards: g.shards[i*len(g.shards)/crews : (i+1)*len(g.shards)/crews]}
	}
	for i := 1; i < crews; i++ {
		group.Go(func() { newCrew(i).run(end) })
	}
	defer group.Wait()
	return newCrew(0).run(end)
}

func (c *crew) run(end time.Duration) (next time.Duration) {
	start, running := c.meet()
	for ; running && start < end; start, running = c.meet() {
		limit := start + min(c.engine.layout.Window, end-start)
		for _, s := range c.shards {
			s.guard(func(s *shard) { s.deliverBefore(limit) })
		}
	}
	return start
}

// meet ends a window: its shards take what others have sent. It gives the start of the next, or false if
// the run has failed.
func (c *crew) meet() (time.Duration, bool) {
	for _, s := range c.shards {
		s.closeWindow()
	}
	if !c.await() {
		return 0, false
	}
	start := forwarding.Never
	for _, s := range c.shards {
		start = s.takeDispatches()
	}
	if c.engine.peers == nil {
		return start, true
	}
	return c.meetNodes(start)
}

// meetNodes lets the first crew swap batches with the other nodes while the rest stand still.
func (c *crew) meetNodes(earliest time.Duration) (time.Duration, bool) {
	if c.shards[0].index == 0 {
		began := time.Now()
		if err := c.engine.swap(earliest); err != nil {
			c.engine.fail(err)
		}
		c.waited(time.Since(began))
	}
	if !c.await() {
		return 0, false
	}
	for _, s := range c.shards {
		s.takeImports()
	}
	return c.engine.nextWindow, true
}

func (c *crew) await() bool {
	waited, running := c.engine.barrier.wait(&c.patience)
	c.waited(waited)
	return running
}

func (c *crew) waited(d time.Duration) {
	for _, s := range c.shards {
		s.waiting += d
	}
}
