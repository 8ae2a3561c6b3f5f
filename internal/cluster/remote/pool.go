package remote

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"sync"

	"github.com/ndnemu/ndnemu/internal/cluster"
	"github.com/ndnemu/ndnemu/internal/model/layout"
)

var errNoNodes = errors.New("no node is left; start the nodes again")

// pool shares the nodes out among runs.
type pool struct {
	shards  int // as in Options
	members []*member

	mutex   sync.Mutex
	split   bool
	lanes   int
	running map[*member]int
	freed   chan struct{} // closed and replaced when seats are released
}

// seat is a node's place in a run.
type seat struct {
	*member
	shards int
}

func namesOf(seats []seat) string {
	var names []string
	for _, s := range seats {
		names = append(names, s.address)
	}
	return strings.Join(names, ", ")
}

// slots is how many runs of its own a node makes at a time.
func (p *pool) slots(m *member) int { return max(1, m.cores()/max(1, p.shards)) }

func (p *pool) living() (members []*member, slots, cores int) {
	members = slices.DeleteFunc(slices.Clone(p.members), (*member).isLost)
	for _, m := range members {
		slots, cores = slots+p.slots(m), cores+m.cores()
	}
	return members, slots, cores
}

func (p *pool) plan(runs int, split bool) int {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	_, slots, _ := p.living()
	if p.split, p.lanes = split || runs == 1, max(1, min(runs, slots)); p.split {
		return 1
	}
	return p.lanes
}

// acquire waits for room, which is short once a node is lost. The caller calls release.
func (p *pool) acquire(ctx context.Context, job *cluster.Job) ([]seat, error) {
	for {
		p.mutex.Lock()
		members, slots, cores := p.living()
		split, lanes, freed := p.split || job.Realtime, p.lanes, p.freed
		chosen := members
		if !split {
			chosen = p.leastBusy(members)
		}
		for _, m := range chosen {
			p.running[m]++
		}
		p.mutex.Unlock()
		switch {
		case len(members) == 0:
			return nil, errNoNodes
		case split:
			return p.seats(job, members, cores), nil
		case len(chosen) > 0:
			// With fewer lanes than slots, a run may use the cores that would stand idle.
			m := chosen[0]
			runsHere := min(p.slots(m), (max(1, lanes)*p.slots(m)+slots-1)/slots)
			return p.seats(job, chosen, m.cores()/runsHere), nil
		}
		select {
		case <-freed:
		case <-ctx.Done():
			return nil, context.Cause(ctx)
		}
	}
}

// leastBusy gives the node with the smallest share of its slots taken, or none if all are full.
func (p *pool) leastBusy(members []*member) []*member {
	var best []*member
	for _, m := range members {
		if p.running[m] < p.slots(m) && (best == nil || p.running[m]*p.slots(best[0]) < p.running[best[0]]*p.slots(m)) {
			best = []*member{m}
		}
	}
	return best
}

// seats shares the shards that are worth having, on so many cores, among nodes by their size.
func (p *pool) seats(job *cluster.Job, members []*member, cores int) []seat {
	useful, all := cores, 0
	if p.shards == 0 && cores > len(members) && !job.Realtime {
		useful = layout.UsefulShards(job.Plan, cores)
	}
	for _, m := range members {
		all += m.cores()
	}
	seats := make([]seat, len(members))
	for i, m := range members {
		seats[i] = seat{m, cmp.Or(p.shards, max(1, useful*m.cores()/all))}
	}
	return seats
}

func (p *pool) release(seats []seat) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for _, s := range seats {
		p.running[s.member]--
	}
	close(p.freed)
	p.freed = make(chan struct{})
}
