package names

import (
	"slices"

	"github.com/ndnemu/ndnemu/internal/real/ndn"
)

// Route is a prefix that applications have registered.
type Route struct {
	// Owners are in the order in which they registered.
	Owners []Owner
	// Faces are those of the owners, ascending and each once.
	Faces []int
	node  *node
}

// Owner is a connection at a face.
type Owner struct {
	Face       int
	Connection uint64
}

// Depth counts the components of the prefix.
func (r *Route) Depth() int { return r.node.depth }

// Register adds an owner to the route of a prefix, unless it is one already.
func (t *Table) Register(prefix ndn.Name, owner Owner) *Route {
	n := t.add(prefix)
	if n.route == nil {
		n.route = &Route{node: n}
	}
	if !slices.Contains(n.route.Owners, owner) {
		n.route.setOwners(append(n.route.Owners, owner))
	}
	return n.route
}

// Unregister takes an owner off a route. The route goes with its last.
func (t *Table) Unregister(r *Route, owner Owner) {
	if r.setOwners(slices.DeleteFunc(r.Owners, func(o Owner) bool { return o == owner })); len(r.Owners) == 0 {
		r.node.route = nil
		t.prune(r.node)
	}
}

func (r *Route) setOwners(owners []Owner) { r.Owners, r.Faces = owners, facesOf(owners) }

func facesOf(owners []Owner) (faces []int) {
	for _, owner := range owners {
		faces = append(faces, owner.Face)
	}
	slices.Sort(faces)
	return slices.Compact(faces)
}

// FacesFor are those to which a connection's Interests may go. If it shares the prefix with others, it is asking them.
func (r *Route) FacesFor(connection uint64) []int {
	asks := func(o Owner) bool { return o.Connection == connection }
	if len(r.Faces) == 1 || !slices.ContainsFunc(r.Owners, asks) {
		return r.Faces
	}
	return facesOf(slices.DeleteFunc(slices.Clone(r.Owners), asks))
}

// RouteFor is that of the longest registered prefix of a name, or nil.
func (t *Table) RouteFor(name ndn.Name) *Route {
	n := t.find(name)
	return n.longestRoute()
}

// Route is that of the longest registered prefix of the entry's name, or nil.
func (e *Entry) Route() *Route { return e.node.longestRoute() }

func (n *node) longestRoute() *Route {
	for ; n != nil; n = n.parent {
		if n.route != nil {
			return n.route
		}
	}
	return nil
}
