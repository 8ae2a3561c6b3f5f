package network

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
)

const absent = -1

// among gives at least one router, ascending, in a slice that the caller may change.
func (n *Network) among(key string, places scenario.Places) ([]int32, error) {
	switch {
	case len(places.Names) > 0:
		return n.named(key, places.Names)
	case places.Group == scenario.Root:
		root, certain := n.root()
		if !certain {
			n.notef("%s: the topology has no root, so its first router, %q, stands for it", key, n.Graph.Routers[root].Name)
		}
		return []int32{root}, nil
	}
	routers := make([]int32, len(n.Graph.Routers))
	for i := range routers {
		routers[i] = int32(i)
	}
	if places.Group != scenario.Leaves || len(routers) == 1 {
		return routers, nil
	}
	root, certain := n.root()
	routers = slices.DeleteFunc(routers, func(router int32) bool { return n.degree(router) != 1 || certain && router == root })
	if len(routers) == 0 {
		return nil, n.scenario.Errorf(key, "use {degree: {lowest: N}} or {random: N}", "the topology has no leaves, which are routers with one link")
	}
	return routers, nil
}

// root is the first router of a tree or a line, or else the router called root.
func (n *Network) root() (router int32, certain bool) {
	if t := &n.scenario.Topology; t.Tree != nil || t.Line != nil {
		return 0, true
	}
	name := string(scenario.Root)
	n.lookUp([]string{name})
	return max(0, n.indices[name]), n.indices[name] != absent
}

func (n *Network) named(key string, names []string) ([]int32, error) {
	n.lookUp(names)
	routers := make([]int32, len(names))
	for i, name := range names {
		if routers[i] = n.indices[name]; routers[i] == absent {
			return nil, n.scenario.Errorf(fmt.Sprint(key, ".", i), n.nameRemedy(name), "the topology has no router %.80q", name)
		}
	}
	slices.Sort(routers)
	return routers, nil
}

func (n *Network) nameRemedy(name string) string {
	if slices.Contains(n.dropped, name) {
		return "it is outside the largest component: name another, or set topology.component to all"
	}
	groups := []string{string(scenario.All), string(scenario.Root), string(scenario.Leaves)}
	if slices.Contains(groups, name) {
		return "write " + name + " alone, without brackets, for the group of that name"
	}
	if name == "random" {
		return "write {random: N} for N routers picked by the seed"
	}
	if name == "leaf" || name == "leafs" {
		name = string(scenario.Leaves)
	}
	return cmp.Or(scenario.DidYouMean(name, n.routerNames), scenario.DidYouMean(name, slices.Values(groups)), scenario.NameRemedy(name, n.routerNames))
}

func (n *Network) routerNames(yield func(string) bool) {
	for i := range n.Graph.Routers {
		if !yield(n.Graph.Routers[i].Name) {
			return
		}
	}
}

// lookUp finds names in one pass over the routers, which spares an index of them all.
func (n *Network) lookUp(names []string) {
	known := len(n.indices)
	for _, name := range names {
		if _, found := n.indices[name]; !found {
			n.indices[name] = absent
		}
	}
	if len(n.indices) == known {
		return
	}
	for i := range n.Graph.Routers {
		if name := n.Graph.Routers[i].Name; n.indices[name] == absent {
			n.indices[name] = int32(i)
		}
	}
}

func namesIn(s *scenario.Scenario) []string {
	var names []string
	for _, group := range s.Producers {
		names = append(names, group.At.Among.Names...)
	}
	for _, group := range s.Clients {
		names = append(names, group.At.Among.Names...)
	}
	for _, override := range s.Routers.Overrides {
		names = append(names, override.At.Among.Names...)
	}
	for _, event := range s.Events {
		if event.Link != nil {
			names = append(names, event.Link.Between...)
		} else {
			names = append(names, cmp.Or(event.Router, event.To).Among.Names...)
		}
	}
	if budget := s.Routers.Budget; budget != nil {
		names = append(names, budget.Among.Among.Names...)
	}
	return names
}
