package engine

import (
	"errors"
	"time"

	"github.com/ndnemu/ndnemu/forwarding"
)

// swapping is a node's traffic with the other nodes in virtual time.
//
// All nodes run the same windows. While the network is busy each window starts where the last one ended, which
// a node knows without asking, so it swaps only with its neighbours. Now and then all nodes agree on the time of
// the run's earliest event, and skip to it. That carries a run over its idle stretches, and finds its end.
type swapping struct {
	neighbours []neighbour
	rounds     [][]int // of an agreement

	// These follow from agreed times alone, so they are the same on all nodes.
	busyWindows    int // since an agreement last skipped a window
	untilAgreement int // windows

	due        []int    // nodes
	outgoing   [][]byte // by node
	incoming   []batch  // by shard
	decoded    Message
	nextWindow time.Duration

	// BatchesSent counts the messages to other nodes, empty ones too.
	BatchesSent int64
}

// Between two agreements lie a quarter as many windows as the network has been busy for, up to a limit. So at
// most that share of windows is run in vain once it falls idle.
const (
	busyWindowsPerUnagreed = 4
	mostUnagreedWindows    = 256
)

var errStrayPacket = errors.New("a packet was sent to a node that shares no link with its sender's")

// Neighbours is the number of nodes that this one shares links with.
func (g *Engine) Neighbours() int { return len(g.neighbours) }

// swap ends a window at limit, and sets the start of the next. From end on that is exactly the time of the
// run's earliest event. Earliest is that of this node's shards.
func (g *Engine) swap(earliest, limit, end time.Duration) (err error) {
	for index := range g.incoming {
		g.incoming[index].reset()
	}
	g.busyWindows++
	if g.untilAgreement--; g.untilAgreement > 0 && limit < end {
		return g.swapWithNeighbours(limit)
	}
	for _, n := range g.neighbours {
		earliest = min(earliest, earliestPacket(g.gather(n.node)))
	}
	if g.holdsPackets() {
		return errStrayPacket
	}
	if g.nextWindow, err = g.agree(earliest, limit); err != nil {
		return err
	}
	for i := range g.neighbours {
		g.neighbours[i].heldSince = g.nextWindow
	}
	if g.nextWindow-limit >= g.config.Window {
		g.busyWindows = 0
	}
	g.untilAgreement = min(g.busyWindows/busyWindowsPerUnagreed, mostUnagreedWindows)
	return nil
}

// swapWithNeighbours leaves out those whose packets cannot be due in the next window. With 1 ms windows, a
// neighbour whose links take 10 ms is swapped with every tenth.
func (g *Engine) swapWithNeighbours(limit time.Duration) error {
	g.nextWindow, g.due = limit, g.due[:0]
	for i := range g.neighbours {
		if n := &g.neighbours[i]; limit-n.heldSince > n.delay-g.config.Window {
			n.heldSince, g.due = limit, append(g.due, n.node)
			g.gather(n.node)
		}
	}
	_, err := g.trade(g.due, forwarding.Never, limit)
	return err
}

// gather joins what the shards have for a node.
func (g *Engine) gather(node int) []byte {
	for _, s := range g.Shards {
		g.outgoing[node], s.exports[node] = append(g.outgoing[node], s.exports[node]...), s.exports[node][:0]
	}
	return g.outgoing[node]
}

func (g *Engine) holdsPackets() bool {
	for _, s := range g.Shards {
		for _, held := range s.exports {
			if len(held) > 0 {
				return true
			}
		}
	}
	return false
}

// agree gives the least of the times of all nodes. What was gathered travels in its first round.
func (g *Engine) agree(least, notBefore time.Duration) (_ time.Duration, err error) {
	for _, with := range g.rounds {
		if least, err = g.trade(with, least, notBefore); err != nil {
			return 0, err
		}
	}
	return least, nil
}

// trade sends some nodes what was gathered for them, and sorts their packets by shard.
func (g *Engine) trade(with []int, own, notBefore time.Duration) (least time.Duration, err error) {
	received, least, err := g.config.Peers.Swap(g.context, with, g.outgoing, own)
	g.BatchesSent += int64(len(with))
	for _, node := range with {
		if g.outgoing[node] = g.outgoing[node][:0]; err == nil {
			err = g.readPackets(received[node], notBefore, g.incoming)
		}
	}
	return least, err
}

// OnAnyNode reports whether something holds here or on another node. All nodes must ask together, between
// two calls of RunBefore. The answer travels as a time, of which nodes take the least.
func (g *Engine) OnAnyNode(holds bool) bool {
	if g.config.Peers == nil || g.Err() != nil {
		return holds
	}
	vote := forwarding.Never
	if holds {
		vote = 0
	}
	least, err := g.agree(vote, forwarding.Never)
	if err != nil {
		g.Fail(err)
	}
	return least == 0
}
