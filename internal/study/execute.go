package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/cluster"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/results"
	"github.com/ndnemu/ndnemu/internal/output/tabulate"
)

// Execution says where and how the runs of a study are made.
type Execution struct {
	Cluster  cluster.Cluster
	Realtime bool
	// Layout describes the shards and nodes asked for, on which results in real time depend.
	Layout  string
	Tracker *Tracker // may be nil
	// Skip leaves out the runs that are finished already. It may be nil.
	Skip func(id string) bool
	// Scratch is where request logs wait; empty is the system's temporary folder.
	Scratch string
	// Note and Warn, if set, take what there is to say about a result folder that is used again.
	Note, Warn func(text string)
}

// Finished takes a run that has ended. It is called from several goroutines, and the log can be read
// only until it returns.
type Finished func(m tabulate.Measurement, timing results.Timing, log *tabulate.RequestLog) error

// Execute makes the study's runs, as many at a time as the cluster advises. It goes on after a run that is given up,
// and stops at the first that fails in another way.
func (p *Prepared) Execute(ctx context.Context, how Execution, finished Finished) error {
	var pending []int
	for index, run := range p.Runs {
		if how.Skip == nil || !how.Skip(run.ID) {
			pending = append(pending, index)
		}
	}
	if len(pending) == 0 {
		return nil
	}
	how.Tracker.expect(len(pending))
	// Runs in real time would make one another late, so each has the whole cluster.
	if how.Realtime {
		how.Cluster.Expect(1)
	} else {
		how.Cluster.Expect(len(pending))
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	ended, recount := make(chan error), time.NewTicker(recountEvery)
	defer recount.Stop()
	var failure error
	var givenUp []error
	for running := 0; running > 0 || len(pending) > 0 && failure == nil; {
		// With no lane at all, one run still goes to the cluster, which waits for a node or says that none came.
		for ; len(pending) > 0 && failure == nil && running < max(1, how.Cluster.Lanes()); pending = pending[1:] {
			running++
			go func(index int) {
				err := ctx.Err()
				if err == nil {
					err = p.executeOne(ctx, index, how, finished)
				}
				if err != nil && !badinput.Is(err) {
					err = fmt.Errorf("run %s: %w", p.Runs[index].ID, err)
				}
				ended <- err
			}(pending[0])
		}
		select {
		case <-recount.C:
		case err := <-ended:
			running--
			if _, is := errors.AsType[*cluster.GivenUpError](err); is {
				givenUp = append(givenUp, err)
			} else if err != nil && failure == nil {
				failure = err
				cancel()
			}
		}
	}
	return cmp.Or(failure, errors.Join(givenUp...))
}

// recountEvery is how often the cluster is asked for its lanes.
const recountEvery = 500 * time.Millisecond

func (p *Prepared) executeOne(ctx context.Context, index int, how Execution, finished Finished) error {
	compiled, compiling, err := p.Plan(index)
	if err != nil {
		return err
	}
	log := tabulate.NewRequestLog(how.Scratch)
	defer log.Reset()
	job := &cluster.Job{ID: p.Runs[index].ID, Plan: compiled, Realtime: how.Realtime, Live: new(metrics.Live), Log: log}
	how.Tracker.begin(job)
	parts, err := how.Cluster.Execute(ctx, job)
	how.Tracker.end(job, err == nil)
	if err != nil {
		return err
	}
	totals, timing := parts[0].Totals, results.Timing{ID: job.ID}
	var lateness metrics.Lateness
	for i, part := range parts {
		lateness.Merge(&part.Usage.Lateness)
		if timing.AddNode(part.Node, part.Build, part.Usage); i > 0 {
			totals.Merge(part.Totals)
		}
	}
	if how.Realtime {
		timing.Realtime = results.JudgeLateness(&lateness)
	}
	timing.SetupSeconds += compiling.Seconds()
	if err := totals.Balance(); err != nil {
		return err
	}
	return finished(tabulate.Measurement{Run: p.Runs[index], Plan: compiled, Totals: totals}, timing, log)
}
