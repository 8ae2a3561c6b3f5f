package remote

import (
	"context"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/cluster/locate"
	"github.com/ndnemu/ndnemu/internal/cluster/protocol"
)

const (
	lookEvery   = 500 * time.Millisecond
	remindEvery = 10 * time.Second
	// answerWithin bounds each step of one look for nodes.
	answerWithin = 4 * time.Second
)

// Connect waits until enough nodes are free, and claims all that are. The caller closes the cluster.
func Connect(ctx context.Context, options Options) (*Cluster, error) {
	c := &Cluster{options: options, pool: pool{shards: options.Shards}}
	c.takeSamples(ctx)
	deadline := time.Now().Add(options.Wait)
	var said reminder
	for {
		found := look(ctx, &options, func(string) bool { return false })
		members, err := c.claimAll(ctx, found)
		switch state := found.describe(options.MinNodes); {
		case err != nil:
			return nil, err
		case members != nil:
			found.announce()
			c.first = found.ready[0]
			c.warnOfRisks(found.ready)
			c.begin(ctx, members)
			return c, nil
		case ctx.Err() != nil:
			return nil, fmt.Errorf("interrupted while waiting for nodes: %w", ctx.Err())
		case !time.Now().Before(deadline):
			return nil, fmt.Errorf("gave up waiting for nodes after %v (--wait sets that): %s", options.Wait, state)
		case said.isDue(state):
			slog.Info(fmt.Sprintf("waiting up to %v for nodes: %s", time.Until(deadline).Round(time.Second), state))
		}
		protocol.Pause(ctx, lookEvery)
	}
}

func (c *Cluster) begin(ctx context.Context, members []*member) {
	for _, m := range members {
		c.roster.enrol(m)
	}
	c.pool.add(members...)
	ctx, c.stopLooking = context.WithCancel(ctx)
	c.looking.Go(func() { c.recruit(ctx) })
	c.looking.Go(func() {
		for going := true; going; going = protocol.Pause(ctx, protocol.Heartbeat) {
			c.roster.suspensions.recent()
			c.pool.reconsider()
		}
	})
}

// reminder lets a state be said when it changes, and otherwise now and then.
type reminder struct {
	state string
	at    time.Time
}

func (r *reminder) isDue(state string) bool {
	if state == r.state && time.Since(r.at) < remindEvery {
		return false
	}
	r.state, r.at = state, time.Now()
	return true
}

// survey is one look for nodes.
type survey struct {
	ready []*candidate
	// absent says of each name or address that gave no free node why not.
	absent []string
	// unanswered counts the names with no free node behind them.
	unanswered int
}

func look(ctx context.Context, options *Options, skip func(address string) bool) *survey {
	finding, cancel := context.WithTimeout(ctx, answerWithin)
	defer cancel()
	names := options.Source.Find(finding)
	candidates := make([][]*candidate, len(names))
	var group sync.WaitGroup
	for i, name := range names {
		addresses := slices.DeleteFunc(slices.Clone(name.Addresses), skip)
		candidates[i] = make([]*candidate, len(addresses))
		for j, address := range addresses {
			group.Go(func() { candidates[i][j] = greet(ctx, address, options.Identity) })
		}
	}
	group.Wait()
	found := new(survey)
	for i, name := range names {
		found.add(name, candidates[i])
	}
	return found
}

func (s *survey) add(name locate.Found, candidates []*candidate) {
	if name.Err != nil {
		s.absent = append(s.absent, fmt.Sprintf("%s: %v", name.Name, name.Err))
	}
	answered := slices.ContainsFunc(candidates, func(c *candidate) bool { return c.problem == nil })
	if !answered {
		s.unanswered++
	}
	for _, c := range candidates {
		switch {
		// A name for this machine has a loopback address in each family, and a node listens on one of them.
		case c.problem != nil && answered && locate.IsLoopback(c.host()):
		case c.problem != nil:
			s.absent = append(s.absent, c.address+": "+reason(c.problem))
		case slices.ContainsFunc(s.ready, func(other *candidate) bool { return other.GetInstance() == c.GetInstance() }):
			c.conn.Close()
		default:
			s.ready = append(s.ready, c)
		}
	}
}

func (s *survey) describe(minNodes int) string {
	wanted := max(minNodes, 1)
	if minNodes == 0 {
		wanted = len(s.ready) + s.unanswered
	}
	return strings.Join(append([]string{fmt.Sprintf("%d of %d are ready", len(s.ready), wanted)}, s.absent...), "\n  ")
}

// claimAll takes all the ready nodes or none, so that two controllers never hold half each while they wait.
func (c *Cluster) claimAll(ctx context.Context, s *survey) (members []*member, err error) {
	options := &c.options
	defer func() {
		for _, c := range s.ready {
			if members == nil {
				c.conn.Close()
			}
		}
	}()
	for _, c := range s.ready {
		if err := checkFit(c, options); err != nil {
			return nil, err
		}
	}
	if len(s.ready) < max(1, options.MinNodes) || options.MinNodes == 0 && s.unanswered > 0 {
		return nil, nil
	}
	claimed := make([]*member, len(s.ready))
	var group sync.WaitGroup
	for i, node := range s.ready {
		group.Go(func() { claimed[i], node.problem = c.engage(ctx, node) })
	}
	group.Wait()
	if !slices.Contains(claimed, nil) {
		return claimed, nil
	}
	releaseAll(slices.DeleteFunc(claimed, func(m *member) bool { return m == nil }))
	for _, c := range s.ready {
		if badinput.Is(c.problem) {
			return nil, c.problem
		} else if c.problem != nil {
			s.absent = append(s.absent, c.address+": "+reason(c.problem))
		}
	}
	// The other controller must not come back in step with this one.
	protocol.Pause(ctx, rand.N(lookEvery))
	return nil, nil
}

// engage claims a node, and lets it go again if its policies behave otherwise than the controller's.
func (c *Cluster) engage(ctx context.Context, node *candidate) (*member, error) {
	m, err := c.claim(ctx, node)
	if err != nil {
		return nil, err
	}
	if err := c.compareSamples(ctx, m); err != nil {
		releaseAll([]*member{m})
		return nil, err
	}
	return m, nil
}

func (s *survey) announce() {
	var names []string
	for _, c := range s.ready {
		names = append(names, c.address)
	}
	slog.Info("using nodes " + strings.Join(names, ", "))
	for _, absent := range s.absent {
		slog.Warn("going on without " + absent)
	}
}
