package remote

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/ndnemu/ndnemu/internal/cluster"
	"github.com/ndnemu/ndnemu/internal/cluster/protocol"
	"github.com/ndnemu/ndnemu/internal/model/layout"
)

// gatherFor is how long a split run that has lost nodes waits for each next one. Nodes that left together come back
// over a few seconds, and the run would otherwise be made on the first alone. It outlasts a look that got no answer.
const gatherFor = answerWithin + 2*protocol.Heartbeat

// pool shares the nodes out among runs, in the order in which the runs came.
type pool struct {
	shards int // as in Options

	mutex   sync.Mutex
	members []*member
	runs    int // of the study
	split   bool
	waiting []*request
	grown   time.Time // when a node last joined
}

// load is what a node has been given. The pool's mutex guards it.
type load struct {
	runs   int
	memory int64 // by the runs' estimates
	// exclusive says that its run must stay alone.
	exclusive bool
}

// request is a run that waits for nodes.
type request struct {
	needs
	job *cluster.Job
	// answered is closed once the fields below are set.
	answered chan struct{}
	members  []*member
	cores    int
	err      error
}

// needs are what a run's earlier attempts have shown it to need.
type needs struct {
	alone bool
	// largest asks for a node that has about as much memory as any.
	largest bool
	// outgrown is the memory of a node for which the run was too large, and tooLarge is what that node said.
	outgrown int64
	tooLarge error
	// nodes is how many a split run had when it lost one, at lostAt.
	nodes  int
	lostAt time.Time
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

// slots is how many runs of its own a node has cores for.
func (p *pool) slots(m *member) int { return max(1, m.cores()/max(1, p.shards)) }

// living needs the mutex.
func (p *pool) living() []*member {
	p.members = slices.DeleteFunc(p.members, (*member).isLost)
	return slices.Clone(p.members)
}

func (p *pool) present() []*member {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.living()
}

func (p *pool) add(members ...*member) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.members, p.grown = append(p.members, members...), time.Now()
	p.dispatch()
}

// reconsider answers the requests that only waited for time to pass.
func (p *pool) reconsider() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.dispatch()
}

func (p *pool) plan(runs int, split bool) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.runs, p.split = runs, split || runs == 1
}

func (p *pool) allSlots() (slots int) {
	for _, m := range p.members {
		slots += p.slots(m)
	}
	return slots
}

// lanes is at least 1, so that with no node left a run waits for one.
func (p *pool) lanes() int {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.living(); p.split {
		return 1
	}
	return max(1, min(p.runs, p.allSlots()))
}

// acquire waits for room. The caller calls release.
func (p *pool) acquire(ctx context.Context, job *cluster.Job, needs needs) ([]seat, error) {
	r := &request{needs: needs, job: job, answered: make(chan struct{})}
	p.mutex.Lock()
	p.waiting = append(p.waiting, r)
	p.dispatch()
	p.mutex.Unlock()
	defer context.AfterFunc(ctx, func() { p.refuse(context.Cause(ctx), func(other *request) bool { return other == r }) })()
	if <-r.answered; r.err != nil {
		return nil, r.err
	}
	return p.seats(job, r.members, r.cores), nil
}

// refuse ends the wait of some requests.
func (p *pool) refuse(err error, chosen func(*request) bool) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.waiting = slices.DeleteFunc(p.waiting, func(r *request) bool {
		if !chosen(r) {
			return false
		}
		r.err = err
		close(r.answered)
		return true
	})
	p.dispatch()
}

// dispatch answers the requests for which there is room. It needs the mutex.
func (p *pool) dispatch() {
	living := p.living()
	if len(living) == 0 {
		return
	}
	// A request that must wait keeps later ones off one node, or small runs could shut a large one out for ever.
	held := map[*member]bool{}
	p.waiting = slices.DeleteFunc(p.waiting, func(r *request) bool {
		suited := slices.DeleteFunc(slices.Clone(living), func(m *member) bool { return r.tooLarge != nil && !isLarger(m.memory(), r.outgrown) })
		switch {
		case len(living) < r.nodes && min(time.Since(r.lostAt), time.Since(p.grown)) < gatherFor:
			return false
		case len(suited) == 0:
			r.err = r.tooLarge
		case p.split || r.job.Realtime:
			p.grant(r, suited)
		case !p.placeOnOne(r, suited, held):
			return false
		}
		close(r.answered)
		return true
	})
}

// isLarger leaves a margin, since like machines never have quite the same memory free.
func isLarger(memory, than int64) bool { return memory > than+than/8 }

// placeOnOne gives a run the best node that has room, or else holds one for it.
func (p *pool) placeOnOne(r *request, suited []*member, held map[*member]bool) bool {
	most := slices.MaxFunc(suited, func(a, b *member) int { return cmp.Compare(a.memory(), b.memory()) }).memory()
	suited = slices.DeleteFunc(suited, func(m *member) bool { return held[m] || r.largest && isLarger(most, m.memory()) })
	if len(suited) == 0 {
		return false
	}
	// A node's memory counts only as far as the run needs it. Then comes the share of its slots that are taken.
	slices.SortStableFunc(suited, func(a, b *member) int {
		return cmp.Or(cmp.Compare(min(b.room(), r.job.Memory), min(a.room(), r.job.Memory)), cmp.Compare(a.load.runs*p.slots(b), b.load.runs*p.slots(a)))
	})
	at := slices.IndexFunc(suited, func(m *member) bool { return p.admits(m, r) })
	if at < 0 {
		held[suited[0]] = true
		return false
	}
	p.grant(r, suited[at:at+1])
	return true
}

// admits lets any run onto an idle node, since its estimate may be too high.
func (p *pool) admits(m *member, r *request) bool {
	return m.load.runs == 0 || !r.alone && !m.load.exclusive && m.load.runs < p.slots(m) && m.load.memory+r.job.Memory <= m.room()
}

func (p *pool) grant(r *request, members []*member) {
	r.members = members
	for _, m := range members {
		m.load = load{m.load.runs + 1, m.load.memory + r.job.Memory, r.alone}
		r.cores += m.cores()
	}
	if m := members[0]; !p.split && !r.job.Realtime && !r.alone {
		// With fewer runs than slots, a run may use the cores that would stand idle.
		slots := p.allSlots()
		r.cores /= min(p.slots(m), (max(1, p.runs)*p.slots(m)+slots-1)/slots)
	}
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

func (p *pool) release(job *cluster.Job, seats []seat) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for _, s := range seats {
		s.load = load{runs: s.load.runs - 1, memory: s.load.memory - job.Memory}
	}
	p.dispatch()
}
