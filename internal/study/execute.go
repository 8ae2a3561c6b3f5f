package study

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/base/ram"
	"github.com/ndnemu/ndnemu/internal/cluster"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/results"
	"github.com/ndnemu/ndnemu/internal/output/tabulate"
	"github.com/ndnemu/ndnemu/internal/output/watch"
)

// Execution says where and how the runs of a study are made.
type Execution struct {
	Cluster  cluster.Cluster
	Realtime bool
	// Jobs is the most runs at a time; 0 leaves that to the cluster and the memory.
	Jobs int
	// Layout describes the shards and nodes asked for, on which results in real time depend.
	Layout  string
	Tracker *Tracker // may be nil
	// Page may be nil. Whoever takes a finished run tells it the summary.
	Page *watch.Page
	// Skip leaves out the runs that are finished already. It may be nil.
	Skip func(id string) bool
	// Follow has the names whose steps the runs record.
	Follow []string
	// Scratch is where logs wait; empty is the system's temporary folder.
	Scratch string
	// Note and Warn, if set, take what there is to say about a result folder that is used again, or a run that is given up.
	Note, Warn func(text string)
}

// Finished takes a run that has ended. It is called from several goroutines, and the log can be read
// only until it returns.
type Finished func(m tabulate.Measurement, timing results.Timing, log *tabulate.RequestLog) error

// Execute makes the study's runs, as many at a time as the cluster advises and the memory allows. It goes on after a
// run that is given up, and then ends with an *IncompleteError. It stops at the first run that fails in another way.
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
	if pending[0] != 0 {
		p.First = nil
	}
	how.Tracker.expect(len(pending))
	_, local := how.Cluster.(*cluster.Local)
	reasons, jobs := map[int]string{}, cmp.Or(how.Jobs, len(pending))
	lanes := Lanes{
		Count: func() int { return min(jobs, how.Cluster.Lanes()) }, Elsewhere: !local,
		Memory: func(index int) int64 { return p.Costs[index].Planning },
		Work: func(ctx context.Context, index int) error {
			err := p.executeOne(ctx, index, how, finished)
			if err != nil && !badinput.Is(err) {
				return fmt.Errorf("run %s: %w", p.Runs[index].ID, err)
			}
			return err
		},
		GiveUp: func(index int, why *cluster.GivenUpError) error {
			reasons[index] = why.Reason
			how.Page.GiveUp(p.Runs[index], why.Reason)
			if how.Tracker.giveUp(); how.Warn != nil && len(pending) > 1 {
				how.Warn(fmt.Sprintf("run %s is given up, and the others go on: %s", p.Runs[index].ID, why.Reason))
			}
			return nil
		},
	}
	expected := len(pending)
	if local {
		// Cores that get no run of their own then go to the shards of the others.
		lanes.Memory, expected = func(index int) int64 { return p.Costs[index].Memory }, min(jobs, p.AtATime(pending))
	}
	// Runs in real time would make one another late, so each has the whole cluster.
	if how.Realtime {
		expected, jobs = 1, 1
	}
	how.Cluster.Expect(expected)
	if err := lanes.Do(ctx, pending); err != nil {
		return err
	}
	return p.incomplete(reasons)
}

// AtATime is the most of some runs that are expected to fit in this process's memory together, and at least 1.
func (p *Prepared) AtATime(indices []int) int {
	sizes := make([]int64, len(indices))
	for i, index := range indices {
		sizes[i] = p.Costs[index].Memory
	}
	slices.Sort(sizes)
	count := 0
	for room := ram.Room(); count < len(sizes) && sizes[count] <= room; count++ {
		room -= sizes[count]
	}
	return max(1, count)
}

func (p *Prepared) executeOne(ctx context.Context, index int, how Execution, finished Finished) error {
	compiled, compiling, err := p.Plan(index)
	if err != nil {
		return err
	}
	if index == 0 {
		p.First = nil // later runs may need its memory
	}
	log := tabulate.NewRequestLog(how.Scratch)
	defer log.Reset()
	job := &cluster.Job{ID: p.Runs[index].ID, Plan: compiled, Realtime: how.Realtime, Memory: p.Costs[index].Memory, Live: new(metrics.Live), Log: log}
	var steps *tabulate.StepLog
	if len(how.Follow) > 0 {
		steps = tabulate.NewStepLog(how.Scratch)
		defer steps.Reset()
		job.Follow, job.Steps = followedIn(compiled, how.Follow), steps
	}
	how.Page.Begin(p.Runs[index], job)
	defer how.Page.End(job)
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
	return finished(tabulate.Measurement{Run: p.Runs[index], Plan: compiled, Totals: totals, Steps: steps}, timing, log)
}
