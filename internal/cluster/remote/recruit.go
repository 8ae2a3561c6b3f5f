package remote

import (
	"context"
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/cluster/protocol"
)

// recruit looks for nodes that start, restart or come back, until the context ends. It is silent about those that
// stay away, unless no node is left.
func (c *Cluster) recruit(ctx context.Context) {
	var desertedAt time.Time
	var said reminder
	for protocol.Pause(ctx, protocol.Heartbeat) {
		began, members := time.Now(), c.pool.present()
		found := look(ctx, &c.options, func(address string) bool {
			return slices.ContainsFunc(members, func(m *member) bool { return m.address == address })
		})
		c.admitAll(ctx, found)
		if len(members) > 0 || len(c.pool.present()) > 0 || ctx.Err() != nil {
			desertedAt, said = time.Time{}, reminder{}
			continue
		}
		// The time that this process was suspended is not time spent waiting.
		if desertedAt.IsZero() || c.roster.suspensions.recent() > 0 {
			desertedAt = began
		}
		absent := strings.Join(append([]string{""}, found.absent...), "\n  ")
		if left := c.options.Wait - time.Since(desertedAt); left <= 0 {
			c.pool.refuse(&desertedError{c.options.Wait, absent}, func(*request) bool { return true })
		} else if said.isDue(absent) {
			slog.Info(fmt.Sprintf("no node is left; waiting up to %v for one:%s", left.Round(time.Second), absent))
		}
	}
}

// desertedError ends the wait of a cluster that has no node left.
type desertedError struct {
	waited time.Duration
	absent string // a line for each
}

func (e *desertedError) Error() string {
	return fmt.Sprintf("no node is left, and none came within %v (--wait sets that); start the nodes again:%s", e.waited, e.absent)
}

// admitAll claims the ready nodes, and adds those that it cannot to the absent.
func (c *Cluster) admitAll(ctx context.Context, found *survey) {
	objections := make([]string, len(found.ready))
	var group sync.WaitGroup
	for i, node := range found.ready {
		group.Go(func() { objections[i] = c.admit(ctx, node) })
	}
	group.Wait()
	for i, node := range found.ready {
		if objections[i] != "" {
			node.conn.Close()
			found.absent = append(found.absent, node.address+": "+objections[i])
		}
	}
}

// admit says why a node did not join, if it did not. One that would have been refused at the start does not end the study.
func (c *Cluster) admit(ctx context.Context, node *candidate) (objection string) {
	if objection = c.roster.objection(node); objection != "" {
		return objection
	}
	var m *member
	err := checkFit(node, &c.options)
	if err == nil {
		m, err = c.engage(ctx, node)
	}
	if badinput.Is(err) {
		objection = strings.TrimPrefix(err.Error(), "node "+node.address+": ")
		slog.Warn(fmt.Sprintf("node %s is set aside: %s", node.address, objection))
		c.roster.exclude(node, objection)
		return objection
	} else if err != nil {
		return reason(err)
	}
	if c.roster.enrol(m) {
		slog.Info(fmt.Sprintf("node %s is back; it has been running all along", m.address))
	} else {
		slog.Info(fmt.Sprintf("node %s has joined", m.address))
		c.warnOfRisks([]*candidate{node})
	}
	c.pool.add(m)
	return ""
}
