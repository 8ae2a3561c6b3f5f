package engine

import (
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/forwarding"
)

// Cut stands for the links between two shards, with the least delay that any of them ever has.
type Cut struct {
	A, B  int32
	Delay time.Duration
}

// neighbour is a node that this one shares links with.
type neighbour struct {
	node  int
	delay time.Duration // the least of those links
	// heldSince is the start of the first window whose packets have not been swapped yet.
	heldSince time.Duration
}

// neighboursOf lists the neighbours of a node in order.
func neighboursOf(node int, l *Layout, nodeOfShard []int) (neighbours []neighbour) {
	least := slices.Repeat([]time.Duration{forwarding.Never}, slices.Max(nodeOfShard)+1)
	for _, cut := range l.Cuts {
		switch a, b := nodeOfShard[cut.A], nodeOfShard[cut.B]; node {
		case a:
			least[b] = min(least[b], cut.Delay)
		case b:
			least[a] = min(least[a], cut.Delay)
		}
	}
	for other, delay := range least {
		if l.NoticeDelay != 0 {
			delay = min(delay, l.NoticeDelay)
		}
		if other != node && delay != forwarding.Never {
			neighbours = append(neighbours, neighbour{node: other, delay: delay})
		}
	}
	return neighbours
}

// agreementRounds lists whom a node swaps with, round by round, until it has heard from every node. In the
// first round those are its neighbours and the nodes next to it by number, and then the nodes 3, 9, 27 and so
// on away. Each round triples the nodes that it has heard from, so 128 nodes need five.
func agreementRounds(node, nodes int, neighbours []neighbour) (rounds [][]int) {
	var with []int
	for _, n := range neighbours {
		with = append(with, n.node)
	}
	for away := 1; away < nodes; away *= 3 {
		with = append(with, (node+away)%nodes, (node+nodes-away)%nodes)
		slices.Sort(with)
		rounds, with = append(rounds, slices.Compact(with)), nil
	}
	return rounds
}
