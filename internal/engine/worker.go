package engine

import (
	"runtime"
	"sync"
	"time"

	"github.com/ndnemu/ndnemu/forwarding"
)

// worker is a goroutine that drives some shards in virtual time. With more shards than cores they take
// turns, because waking a goroutine for each would cost more than a window's work.
type worker struct {
	engine *Engine
	shards []*Shard
	alone  bool // it drives all shards of the node
}

func workerCount(shards int) int { return min(shards, runtime.GOMAXPROCS(0)) }

// RunBefore drives the node in virtual time until no event before end is left on any node, and gives the
// time of the next. A window lasts for the least delay between shards, so nothing that is sent in it can be due
// in it. On one node it starts at the earliest event; see swapping for several.
func (g *Engine) RunBefore(end time.Duration) (next time.Duration) {
	if g.Err() != nil {
		return forwarding.Never
	}
	next, running := g.newWorker(0, 1).meet(0, 0)
	for running && next < end {
		next, running = g.runWorkers(next, end)
	}
	if !running {
		return forwarding.Never
	}
	return next
}

func (g *Engine) events() (count int64) {
	for _, s := range g.Shards {
		count += s.events
	}
	return count
}

// runWorkers runs on one goroutine or on many, until staffing changes its mind. The goroutines outlast
// their stints, because new ones would start on other cores, whose caches hold other shards.
func (g *Engine) runWorkers(start, end time.Duration) (next time.Duration, running bool) {
	workers := g.workers()
	var group sync.WaitGroup
	for i := 1; i < workers; i++ {
		group.Go(func() { g.newWorker(i, workers).run(start, end) })
	}
	defer group.Wait()
	return g.newWorker(0, workers).run(start, end)
}

func (g *Engine) workers() int {
	if g.staffing.alone {
		return 1
	}
	return int(g.barrier.parties)
}

func (g *Engine) newWorker(i, workers int) *worker {
	return &worker{engine: g, shards: g.Shards[i*len(g.Shards)/workers : (i+1)*len(g.Shards)/workers], alone: workers == 1}
}

func (w *worker) run(start, end time.Duration) (next time.Duration, running bool) {
	g, first := w.engine, w.shards[0]
	for workers := g.workers(); start < end && g.workers() == workers; {
		windows, began := first.Windows, time.Now()
		if start, running = w.runStint(start, end, g.staffing.windows); !running {
			return start, false
		}
		if first.index == 0 {
			events := g.events()
			g.staffing.learn(first.Windows-windows, events-g.eventsJudged, time.Since(began))
			g.eventsJudged = events
		}
		if !w.await() {
			return start, false
		}
	}
	return start, true
}

func (w *worker) runStint(start, end time.Duration, windows int64) (next time.Duration, running bool) {
	for running = true; running && start < end && windows > 0; windows-- {
		limit := start + min(w.engine.config.Window, end-start)
		for _, s := range w.shards {
			s.guard(func(s *Shard) { s.deliverBefore(limit) })
		}
		start, running = w.meet(limit, end)
	}
	return start, running
}

// meet ends a window at limit: the worker's shards take what others have sent. It gives the start of the next
// window, or false if the run has failed.
func (w *worker) meet(limit, end time.Duration) (time.Duration, bool) {
	defer w.engine.failOnShortage()
	for _, s := range w.shards {
		s.closeWindow()
	}
	if !w.await() {
		return 0, false
	}
	start := forwarding.Never
	for _, s := range w.shards {
		start = s.takeOutboxes()
	}
	if w.engine.config.Peers == nil {
		return start, true
	}
	return w.meetNodes(start, limit, end)
}

// meetNodes lets the first worker swap packets with the other nodes while the rest stand still.
func (w *worker) meetNodes(earliest, limit, end time.Duration) (time.Duration, bool) {
	if w.shards[0].index == 0 {
		began := time.Now()
		if err := w.engine.swap(earliest, limit, end); err != nil {
			w.engine.Fail(err)
		}
		w.waited(time.Since(began))
	}
	if !w.await() {
		return 0, false
	}
	for _, s := range w.shards {
		s.calendar.pushBatch(&w.engine.incoming[s.index])
	}
	return w.engine.nextWindow, true
}

func (w *worker) await() bool {
	if w.alone {
		return !w.engine.barrier.broken.Load()
	}
	waited, running := w.engine.barrier.wait(&w.shards[0].spinBudget)
	w.waited(waited)
	return running
}

func (w *worker) waited(d time.Duration) {
	for _, s := range w.shards {
		s.Waiting += d
	}
}
