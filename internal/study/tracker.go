package study

import (
	"slices"
	"sync"

	"github.com/ndnemu/ndnemu/internal/cluster"
	"github.com/ndnemu/ndnemu/internal/output/observe"
	"github.com/ndnemu/ndnemu/internal/output/watch"
)

// Tracker shows the runs of one or more studies to other goroutines. The zero value is ready.
type Tracker struct {
	// Metrics has the same runs for Prometheus.
	Metrics observe.Runs

	mutex    sync.Mutex
	expected int
	finished int
	givenUp  int
	running  []*cluster.Job
}

// Progress is how far the work has come.
type Progress = watch.Progress

// Progress is the state now.
func (t *Tracker) Progress() Progress {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	progress, done := Progress{Runs: t.expected, Finished: t.finished}, float64(t.finished+t.givenUp)
	for _, job := range t.running {
		done += job.Plan.Fraction(job.Live.Counts())
	}
	progress.Fraction = done / float64(max(1, t.expected))
	return progress
}

func (t *Tracker) update(change func()) {
	if t != nil {
		t.mutex.Lock()
		defer t.mutex.Unlock()
		change()
	}
}

func (t *Tracker) expect(runs int) {
	t.update(func() {
		t.expected += runs
		t.Metrics.Expect(runs)
	})
}

func (t *Tracker) giveUp() { t.update(func() { t.givenUp++ }) }

func (t *Tracker) begin(job *cluster.Job) {
	t.update(func() {
		t.running = append(t.running, job)
		t.Metrics.Begin(job.Live, job.Plan.Scenario)
	})
}

func (t *Tracker) end(job *cluster.Job, finished bool) {
	t.update(func() {
		t.running = slices.DeleteFunc(t.running, func(other *cluster.Job) bool { return other == job })
		t.Metrics.End(job.Live, finished)
		if finished {
			t.finished++
		}
	})
}
