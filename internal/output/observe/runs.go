package observe

import (
	"maps"
	"sync"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// maxPolicies bounds the series of a node that lives through many sweeps over parameters. Later policies
// share the series whose labels are empty.
const maxPolicies = 100

// Runs adds up the runs of a process for Prometheus. The zero value is ready, and a nil one ignores all.
type Runs struct {
	mutex                     sync.Mutex
	planned, finished, failed int
	totals                    map[policy]metrics.Counts // in which Now adds up too
	running                   map[*metrics.Live]*running
}

type running struct {
	policy  policy
	counted metrics.Counts // already in the totals
}

// Expect announces runs that are to come.
func (r *Runs) Expect(runs int) {
	if r == nil {
		return
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.planned += runs
}

// Begin counts the run that publishes to live, until End.
func (r *Runs) Begin(live *metrics.Live, s *scenario.Scenario) {
	if r == nil {
		return
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.totals == nil {
		r.totals, r.running = map[policy]metrics.Counts{}, map[*metrics.Live]*running{}
	}
	p := policyOf(s)
	if _, known := r.totals[p]; !known && len(r.totals) >= maxPolicies {
		p = policy{}
	}
	r.running[live] = &running{policy: p}
	r.catchUp(live)
}

// End takes the last counts of a run, which either finished or failed.
func (r *Runs) End(live *metrics.Live, finished bool) {
	if r == nil {
		return
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.running[live] == nil {
		return
	}
	r.catchUp(live)
	delete(r.running, live)
	if finished {
		r.finished++
	} else {
		r.failed++
	}
}

// Begun counts the runs that are under way or over.
func (r *Runs) Begun() int {
	now := r.standing()
	return now.running + now.finished + now.failed
}

// catchUp adds what a run has done since it was last looked at. A run that is repeated after a node was
// lost starts from zero again, and adds nothing until it has passed its earlier counts: Prometheus would
// take a counter that falls for a restart of the process.
func (r *Runs) catchUp(live *metrics.Live) {
	run, now := r.running[live], live.Counts()
	total := r.totals[run.policy]
	raise(&total.Now, &run.counted.Now, now.Now)
	raise(&total.Waiting, &run.counted.Waiting, now.Waiting)
	raise(&total.Requests, &run.counted.Requests, now.Requests)
	raise(&total.Packets, &run.counted.Packets, now.Packets)
	raise(&total.Lookups, &run.counted.Lookups, now.Lookups)
	raise(&total.Hits, &run.counted.Hits, now.Hits)
	raise(&total.Drops, &run.counted.Drops, now.Drops)
	r.totals[run.policy] = total
}

func raise[T ~int64](total, counted *T, now T) {
	if now > *counted {
		*total += now - *counted
		*counted = now
	}
}

// standing is a snapshot of Runs.
type standing struct {
	planned, running, finished, failed int
	totals                             map[policy]metrics.Counts
}

func (r *Runs) standing() standing {
	if r == nil {
		return standing{}
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for live := range r.running {
		r.catchUp(live)
	}
	return standing{r.planned, len(r.running), r.finished, r.failed, maps.Clone(r.totals)}
}
