package study

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"github.com/ndnemu/ndnemu/internal/base/ram"
	"github.com/ndnemu/ndnemu/internal/cluster"
)

// Lanes does tasks side by side, as far as there are lanes and memory for them.
type Lanes struct {
	// Count is how many tasks may go on at a time. It can change.
	Count func() int
	// Memory is about how many bytes of this process a task takes.
	Memory func(task int) int64
	// Work does one task. It is called again for a task that ran out of memory beside others.
	Work func(ctx context.Context, task int) error
	// GiveUp takes a task that cannot be done. The others go on unless it gives an error.
	GiveUp func(task int, why *cluster.GivenUpError) error
	// Elsewhere says that nodes do the work, so that their verdicts do not depend on what else goes on here.
	Elsewhere bool
}

// recountEvery is how often the lanes are counted again.
const recountEvery = 500 * time.Millisecond

// attempt is one go at a task.
type attempt struct {
	task   int
	bytes  int64
	alone  bool // it must have the process to itself
	shared bool // it has not had
	err    error
}

// traffic is the state of Lanes.Do.
type traffic struct {
	Lanes
	waiting []*attempt
	running map[*attempt]bool
	room    int64 // as of when nothing was running
	// caution multiplies the estimates. It doubles whenever they have proved too low.
	caution float64
}

// Do begins the tasks in order, and stops at the first that fails.
func (l Lanes) Do(ctx context.Context, tasks []int) (failure error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	t := &traffic{Lanes: l, running: map[*attempt]bool{}, caution: 1}
	for _, task := range tasks {
		t.waiting = append(t.waiting, &attempt{task: task, bytes: l.Memory(task)})
	}
	ended, recount := make(chan *attempt), time.NewTicker(recountEvery)
	defer recount.Stop()
	for len(t.running) > 0 || len(t.waiting) > 0 && failure == nil {
		for failure == nil && len(t.waiting) > 0 && t.admits(t.waiting[0]) {
			a := t.begin()
			go func() {
				if a.err = ctx.Err(); a.err == nil {
					a.err = ram.Catch(func() error { return l.Work(ctx, a.task) })
				}
				ended <- a
			}()
		}
		select {
		case <-recount.C:
		case a := <-ended:
			if err := t.end(a); err != nil && failure == nil {
				failure = err
				cancel()
			}
		}
	}
	return failure
}

// admits always lets one task go, however large it seems and even with no lane. Estimates can be wrong, and a cluster
// with no node waits for one or says that none came.
func (t *traffic) admits(next *attempt) bool {
	if len(t.running) == 0 {
		t.room = ram.Room()
		return true
	}
	if next.alone || len(t.running) >= t.Count() {
		return false
	}
	planned := float64(next.bytes)
	for a := range t.running {
		if planned += float64(a.bytes); a.alone {
			return false
		}
	}
	// The running tasks may have yet to take what is planned for them, or have taken more.
	return planned*t.caution <= float64(t.room) && float64(next.bytes)*t.caution <= float64(ram.Room())
}

func (t *traffic) begin() *attempt {
	next := t.waiting[0]
	for a := range t.running {
		a.shared, next.shared = true, true
	}
	t.waiting, t.running[next] = t.waiting[1:], true
	return next
}

func (t *traffic) end(a *attempt) error {
	delete(t.running, a)
	_, short := errors.AsType[*ram.Shortage](a.err)
	err := cluster.OutOfMemory(a.err)
	givenUp, isGivenUp := errors.AsType[*cluster.GivenUpError](err)
	switch crowded := errors.Is(err, cluster.ErrCrowded); {
	// A run's guard sees only other runs, and not the tasks that are planning or writing tables.
	case !a.alone && (crowded || a.shared && (short || isGivenUp && !t.Elsewhere)):
		const mostCaution = 16
		t.caution = min(2*t.caution, mostCaution)
		slog.Debug("a run was short of memory beside others, and is made again alone", "error", a.err)
		// It goes last, since the lanes must empty for it.
		t.waiting = append(t.waiting, &attempt{task: a.task, bytes: a.bytes, alone: true})
		return nil
	case crowded:
		return t.GiveUp(a.task, &cluster.GivenUpError{Reason: err.Error()})
	case isGivenUp:
		return t.GiveUp(a.task, givenUp)
	}
	return err
}
