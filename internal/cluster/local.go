package cluster

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/pprof"

	"github.com/ndnemu/ndnemu/actors"
	"github.com/ndnemu/ndnemu/internal/base/ram"
	"github.com/ndnemu/ndnemu/internal/model/layout"
	"github.com/ndnemu/ndnemu/internal/output/observe"
	"github.com/ndnemu/ndnemu/internal/version"
)

// LocalNode is the name of the node inside the controller.
const LocalNode = "local"

// Local is a cluster of one node, embedded in the controller's process.
type Local struct {
	Shards int // of each run; 0 chooses what is fastest

	lanes, coresPerRun int
}

// Expect gives each core a run of its own where it can, which beats splitting runs: they never wait for
// each other.
func (l *Local) Expect(runs int) {
	cores := runtime.GOMAXPROCS(0)
	l.lanes = max(1, min(runs, cores/max(1, l.Shards)))
	l.coresPerRun = cores / l.lanes
}

// Lanes is the same for a whole study.
func (l *Local) Lanes() int { return l.lanes }

// Execute runs the job in this process.
func (l *Local) Execute(ctx context.Context, job *Job) ([]Part, error) {
	shards := l.Shards
	if shards == 0 {
		shards = layout.UsefulShards(job.Plan, l.coresPerRun)
	}
	part, err := RunPart(ctx, LocalNode, job, layout.Execution{Shards: []int{shards}})
	return []Part{part}, err
}

// Close has nothing to free.
func (l *Local) Close() error { return nil }

// RunPart runs one node's part of a job, under the labels by which profiles tell runs apart. A run that is
// short of memory ends as OutOfMemory says.
func RunPart(ctx context.Context, node string, job *Job, how layout.Execution) (part Part, err error) {
	how.Realtime, how.Live, how.Log = job.Realtime, job.Live, job.Log.Append
	if how.Profiled, how.Follow = observe.Sampling(), job.Follow; job.Steps != nil {
		how.Steps = job.Steps.Append
	}
	pprof.Do(ctx, observe.Labels(node, job.ID, job.Plan.Scenario), func(ctx context.Context) {
		err = ram.Catch(func() (err error) {
			part.Totals, part.Usage, err = actors.Run(ctx, job.Plan, how)
			return err
		})
	})
	part.Node, part.Build = node, version.Own()
	return part, OutOfMemory(err)
}

// OutOfMemory turns a shortage of memory into ErrCrowded if other runs shared the process, and otherwise into a
// GivenUpError. It leaves other errors as they are.
func OutOfMemory(err error) error {
	shortage, is := errors.AsType[*ram.Shortage](err)
	switch {
	case !is:
		return err
	case shortage.Crowded:
		return fmt.Errorf("%w: %s", ErrCrowded, shortage.Error())
	}
	return &GivenUpError{Reason: shortage.Error()}
}
