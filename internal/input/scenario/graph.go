package scenario

import (
	"time"

	"github.com/ndnemu/ndnemu/internal/input/units"
)

// Router is a router of a graph that is written in the scenario.
type Router struct {
	Name     string   `yaml:"name,short" example:"core"`
	Capacity *int     `yaml:"capacity,omitempty" min:"0" max:"1000000000"`
	X        *float64 `yaml:"x,omitempty" min:"-1e12" max:"1e12"`
	Y        *float64 `yaml:"y,omitempty" min:"-1e12" max:"1e12"`
}

// Edge is a link of a graph that is written in the scenario. Topology.Links fills in what is nil.
type Edge struct {
	Between   []string         `yaml:"between,short" example:"[a, b]"`
	Bandwidth *units.Bandwidth `yaml:"bandwidth,omitempty"`
	Delay     *time.Duration   `yaml:"delay,omitempty" max:"1d"`
	Queue     *int             `yaml:"queue,omitempty" min:"0" max:"1000000000"`
	Loss      *float64         `yaml:"loss,omitempty" min:"0" max:"1"`
	Metric    *float64         `yaml:"metric,omitempty" min:"0.000001" max:"1e12"`
}

func (r *Router) check(c cursor) error {
	if (r.X == nil) != (r.Y == nil) {
		return c.errorf("give both or neither", "only one of x and y is given")
	}
	return nil
}

func (e *Edge) check(c cursor) error {
	if len(e.Between) != 2 {
		return c.errorf("write [a, b], or {between: [a, b], delay: 5ms}", "an edge joins two routers, not %d", len(e.Between))
	}
	if e.Between[0] == e.Between[1] {
		return c.errorf("name two different routers", "%s is linked to itself", quote(e.Between[0]))
	}
	return nil
}

func (t *Topology) checkWrittenGraph(c cursor) error {
	listed := make(map[string]bool, len(t.Routers))
	for i, router := range t.Routers {
		if listed[router.Name] {
			return c.child("routers").item(i).errorf("give each router a name of its own", "%s is listed twice", quote(router.Name))
		}
		listed[router.Name] = true
	}
	joined := make(map[[2]string]bool, len(t.Edges))
	for i, edge := range t.Edges {
		a, b := min(edge.Between[0], edge.Between[1]), max(edge.Between[0], edge.Between[1])
		if joined[[2]string{a, b}] {
			return c.child("edges").item(i).errorf("keep one edge: it carries both directions", "%s and %s are linked twice", quote(a), quote(b))
		}
		joined[[2]string{a, b}] = true
		for _, name := range edge.Between {
			if t.Routers != nil && !listed[name] {
				remedy := "add it there, or " + NameRemedy(name, t.routerNames)
				return c.child("edges").item(i).errorf(remedy, "%s is not in topology.routers", quote(name))
			}
		}
	}
	return nil
}

func (t *Topology) routerNames(yield func(string) bool) {
	for i := range t.Routers {
		if !yield(t.Routers[i].Name) {
			return
		}
	}
}
