package remote

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/ndnemu/ndnemu/internal/base/ram"
	"github.com/ndnemu/ndnemu/internal/cluster"
	"github.com/ndnemu/ndnemu/internal/cluster/protocol"
)

const (
	// A run is given up when the weights of the deaths under it come to enoughWeight. A death is doubtful if the
	// run was split and nothing points to memory: such a run is on every node, so any crash anywhere meets it.
	enoughWeight, fullWeight, doubtfulWeight = 4, 2, 1
	// mostCrowdings is over 1 because a node may still be stopping a cancelled run when it gets the next.
	mostCrowdings = 4

	memoryRemedies = "give the nodes more memory, split the run over more nodes with --split, or make its topology, caches or rates smaller"
)

// setbacks are what has gone wrong with the attempts at one run.
type setbacks struct {
	needs
	deaths    []death
	crowdings int
}

type death struct {
	node   *member
	weight int
	// short says that there was a sign of lack of memory.
	short bool
}

// tooLargeError is a node's word that a run does not fit in its memory.
type tooLargeError struct {
	node    *member
	message string
}

func (e *tooLargeError) Error() string { return fmt.Sprintf("node %s: %s", e.node.address, e.message) }

// learn takes the error of an attempt. It gives the error with which the run ends, or else the reason for repeating it.
func (c *Cluster) learn(ctx context.Context, past *setbacks, job *cluster.Job, seats []seat, err error) (why string, final error) {
	if tooLarge, is := errors.AsType[*tooLargeError](err); is {
		past.needs = needs{alone: true, largest: true, outgrown: tooLarge.node.memory(), tooLarge: &cluster.GivenUpError{Reason: err.Error()}}
		return ", since it is too large for " + tooLarge.node.address, nil
	}
	switch {
	case errors.Is(err, cluster.ErrCrowded):
		if past.alone, past.crowdings = true, past.crowdings+1; past.crowdings == mostCrowdings {
			return "", &cluster.GivenUpError{Reason: fmt.Sprintf("it ran out of memory %d times on nodes; %s", mostCrowdings, memoryRemedies)}
		} else if past.crowdings > 1 {
			protocol.Pause(ctx, protocol.Silence)
		}
		return ", alone, since the runs side by side took too much memory", nil
	case !errors.Is(err, errNodeLost):
		return "", err
	}
	past.nodes, past.lostAt = len(seats), time.Now()
	deaths := weigh(job, len(seats), c.findDead(ctx, seats))
	if len(deaths) == 0 {
		return "", nil
	}
	past.alone, past.largest = true, true
	past.deaths = append(slices.DeleteFunc(past.deaths, func(d death) bool { return c.roster.hasReturned(d.node) }), deaths...)
	return "", past.verdict()
}

// findDead gives the nodes that hung up and whose process no longer answers. One that still answers has only lost its connection.
func (c *Cluster) findDead(ctx context.Context, seats []seat) []*member {
	if len(seats) > 1 && slices.ContainsFunc(seats, func(s seat) bool { return s.hungUp.Load() }) {
		// Nodes that die together are one event, and the next attempt should not meet the rest of it.
		protocol.Pause(ctx, protocol.Heartbeat/2)
	}
	dead := make([]*member, len(seats))
	var group sync.WaitGroup
	for i, s := range seats {
		if !s.hungUp.Load() {
			continue
		}
		group.Go(func() {
			now := greet(ctx, s.address, c.options.Identity)
			if now.problem == nil {
				now.conn.Close()
			}
			if now.GetInstance() != s.GetInstance() {
				dead[i] = s.member
			}
		})
	}
	group.Wait()
	return slices.DeleteFunc(dead, func(m *member) bool { return m == nil })
}

// weigh judges the deaths in one attempt on so many nodes. All the doubtful ones together count as one.
func weigh(job *cluster.Job, nodes int, dead []*member) (deaths []death) {
	doubtful := doubtfulWeight
	for _, m := range dead {
		if short := m.memoryUsed.Load() >= uint64(m.memory()/2) || job.Memory/int64(nodes) > m.memory(); short || nodes == 1 {
			deaths = append(deaths, death{m, fullWeight, short})
		} else {
			deaths, doubtful = append(deaths, death{m, doubtful, false}), 0
		}
	}
	return deaths
}

func (s *setbacks) verdict() error {
	weight := 0
	for _, d := range s.deaths {
		weight += d.weight
	}
	if weight < enoughWeight {
		return nil
	}
	doubt := ""
	if !slices.ContainsFunc(s.deaths, func(d death) bool { return d.short }) {
		doubt = "But nothing showed memory running short, so a crash or a kill from outside may be the cause. "
	}
	return &cluster.GivenUpError{Reason: fmt.Sprintf("%d nodes died while they made it: %s. The likely cause is lack of memory; %s. "+
		"%sThe nodes' logs show any other cause, and the same command tries the run again", len(s.deaths), s.describeDeaths(), memoryRemedies, doubt)}
}

func (s *setbacks) describeDeaths() string {
	var names []string
	for _, d := range s.deaths {
		name := d.node.address
		if limit := d.node.memory(); limit < ram.Unlimited {
			name += fmt.Sprintf(" (last seen using %s of %s)", ram.Format(int64(d.node.memoryUsed.Load())), ram.Format(limit))
		}
		names = append(names, name)
	}
	return strings.Join(names, ", ")
}

// explain adds what the run has met to the reason why it gets no node.
func (s *setbacks) explain(err error) error {
	if _, deserted := errors.AsType[*desertedError](err); deserted && len(s.deaths) > 0 {
		return fmt.Errorf("%w\nlack of memory may be what killed %s during this run", err, s.describeDeaths())
	}
	return err
}
