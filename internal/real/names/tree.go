package names

import (
	"github.com/ndnemu/ndnemu/internal/base/seeded"
	"github.com/ndnemu/ndnemu/internal/real/ndn"
)

// node is a name that is in use, or a prefix of one.
type node struct {
	edge
	hash  uint64
	depth int
	// Children form a list, the newest first.
	firstChild, previous, next *node

	plain     *Entry   // for the exact name, with no digest and no hop limit
	interests []*Entry // that were asked for
	data      []*Entry // that have Data, the newest last
	route     *Route
	untidy    bool // its lists have entries that are gone
}

// edge leads from a node to one child.
type edge struct {
	parent *node
	kind   uint16
	value  string
}

type tree struct {
	root  node
	nodes map[edge]*node
}

// find gives the node of the longest prefix that has one.
func (t *tree) find(name ndn.Name) *node {
	n := &t.root
	for c := range name.Components() {
		child := t.nodes[edge{n, c.Type, string(c.Value)}]
		if child == nil {
			return n
		}
		n = child
	}
	return n
}

func (t *tree) add(name ndn.Name) *node {
	n := &t.root
	for c := range name.Components() {
		child := t.nodes[edge{n, c.Type, string(c.Value)}]
		if child == nil {
			child = &node{edge: edge{n, c.Type, string(c.Value)}, hash: hashOf(n.hash, c), depth: n.depth + 1, next: n.firstChild}
			if n.firstChild != nil {
				n.firstChild.previous = child
			}
			n.firstChild, t.nodes[child.edge] = child, child
		}
		n = child
	}
	return n
}

func hashOf(parent uint64, c ndn.Component) uint64 {
	hash := seeded.Mix(parent + uint64(c.Type))
	for _, b := range c.Value {
		hash = seeded.Mix(hash + uint64(b) + 1)
	}
	return hash
}

// prune removes a node that nothing needs, and then its parents likewise.
func (t *tree) prune(n *node) {
	for ; n.parent != nil && n.firstChild == nil && n.route == nil && len(n.interests)+len(n.data) == 0 && !n.untidy; n = n.parent {
		if n.previous != nil {
			n.previous.next = n.next
		} else {
			n.parent.firstChild = n.next
		}
		if n.next != nil {
			n.next.previous = n.previous
		}
		// Otherwise one stray pointer to a dead node would keep a chain of all that died after it.
		n.previous, n.next = nil, nil
		delete(t.nodes, n.edge)
	}
}

// after is the next node of a walk through all that is under top, or nil.
func (n *node) after(top *node) *node {
	if n.firstChild != nil {
		return n.firstChild
	}
	for ; n != top; n = n.parent {
		if n.next != nil {
			return n.next
		}
	}
	return nil
}

func (n *node) isUnder(top *node) bool {
	for n.depth > top.depth {
		n = n.parent
	}
	return n == top
}
