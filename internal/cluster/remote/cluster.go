// Package remote is the controller's side of a cluster of other processes.
package remote

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/cluster"
	"github.com/ndnemu/ndnemu/internal/cluster/locate"
	"github.com/ndnemu/ndnemu/internal/cluster/trust"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/layout"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/observe"
)

// Options say which nodes to use, and how.
type Options struct {
	Source locate.Source
	// MinNodes is how many must be free. 0 asks for one behind each name of the source.
	MinNodes int
	Wait     time.Duration
	Identity *trust.Identity
	// Insecure says that the user knows that traffic is in plain text.
	Insecure bool
	// MixedArchitectures lets nodes in whose floating point may differ from the controller's.
	MixedArchitectures bool
	// MixedBuilds lets nodes in that are built from other code.
	MixedBuilds bool
	Shards      int // of each run on each node; 0 chooses
	Split       bool
	Profiled    bool
	// Scenarios are those known to come, so that a node that lacks a policy is found before the first.
	Scenarios []*scenario.Scenario
}

// Cluster is the nodes that a controller has claimed. It goes on looking for more until it is closed.
type Cluster struct {
	options Options
	pool    pool
	roster  roster
	advice  sync.Once

	// What nodes are held against. first is the first that joined.
	samples         []sample
	usesOwnPolicies bool
	first           *candidate

	stopLooking context.CancelFunc
	looking     sync.WaitGroup
}

// Expect prefers giving nodes runs of their own, which never wait for each other.
func (c *Cluster) Expect(runs int) { c.pool.plan(runs, c.options.Split) }

// Lanes is how many runs the nodes of the moment have cores for.
func (c *Cluster) Lanes() int { return c.pool.lanes() }

// Execute makes a run, and repeats it when a node is lost or short of memory.
func (c *Cluster) Execute(ctx context.Context, job *cluster.Job) ([]cluster.Part, error) {
	var past setbacks
	var why string
	for repeated := false; ; repeated = true {
		seats, err := c.pool.acquire(ctx, job, past.needs)
		if err != nil {
			return nil, past.explain(err)
		}
		if repeated {
			slog.Warn(fmt.Sprintf("repeating run %s on %s%s", job.ID, namesOf(seats), why))
		}
		c.adviseOnSplit(job, seats)
		parts, err := makeAttempt(ctx, job, seats)
		c.pool.release(job, seats)
		if err == nil {
			c.roster.noteFinishedRun(seats)
			return parts, nil
		}
		if why, err = c.learn(ctx, &past, job, seats, err); ctx.Err() != nil || err != nil {
			return nil, cmp.Or(context.Cause(ctx), err)
		}
		if job.Log.Reset(); job.Steps != nil {
			job.Steps.Reset()
		}
		for position := range seats {
			job.Live.Publish(position, metrics.Counts{})
			job.Live.Show(position)
		}
	}
}

// packetsWorthAWindow is about how many packets a core handles in the time that nodes take to swap
// batches, and then some: a split must save more than that in each window.
const packetsWorthAWindow = 1000

func (c *Cluster) adviseOnSplit(job *cluster.Job, seats []seat) {
	if len(seats) == 1 || job.Realtime {
		return
	}
	c.advice.Do(func() {
		shards := 0
		for _, s := range seats {
			shards += s.shards
		}
		remedy := "run it on one machine, or give each node runs of its own with repeats or a sweep"
		if c.options.Split {
			remedy = "leave out --split, so that each node makes runs of its own, or run it on one machine"
		}
		if spread := layout.Spread(job.Plan, shards); spread.Window != forwarding.Never && layout.PacketsPerWindow(spread) < packetsWorthAWindow {
			slog.Warn(fmt.Sprintf("splitting run %s will be slow: short links make the nodes wait for each other every %v of virtual time, "+
				"with about %.0f packets of work in between; %s (longer link delays or more traffic also help)",
				job.ID, spread.Window, math.Ceil(layout.PacketsPerWindow(spread)), remedy))
		}
	})
}

// Profiles ends the profiling of all nodes. It gives what it could fetch, also along with an error.
func (c *Cluster) Profiles(ctx context.Context) ([]observe.Profile, error) {
	members := c.pool.present()
	profiles, problems := make([]observe.Profile, len(members)), make([]error, len(members))
	var group sync.WaitGroup
	for i, m := range members {
		group.Go(func() {
			if profiles[i], problems[i] = m.profile(ctx); problems[i] != nil {
				problems[i] = fmt.Errorf("node %s: %s", m.address, reason(problems[i]))
			}
		})
	}
	group.Wait()
	for _, address := range c.roster.departures() {
		problems = append(problems, fmt.Errorf("node %s: what it captured before it left is lost", address))
	}
	return slices.DeleteFunc(profiles, func(p observe.Profile) bool { return p.Node == "" }), errors.Join(problems...)
}

// Close frees the nodes.
func (c *Cluster) Close() error {
	c.stopLooking()
	c.looking.Wait()
	releaseAll(c.pool.present())
	return nil
}
