package scenario

import (
	"reflect"
	"time"

	"github.com/ndnemu/ndnemu/internal/input/units"
)

// Topology names one source of the router graph, and the link settings that the source leaves open.
type Topology struct {
	Grid           *Grid           `yaml:"grid,omitempty"`
	Torus          *Grid           `yaml:"torus,omitempty"`
	Line           *Line           `yaml:"line,omitempty"`
	Ring           *Line           `yaml:"ring,omitempty"`
	Tree           *Tree           `yaml:"tree,omitempty"`
	BarabasiAlbert *BarabasiAlbert `yaml:"barabasi_albert,omitempty"`
	Abilene        Switch          `yaml:"abilene,omitempty"`
	// File holds paths as written: one, or Rocketfuel's latencies and weights.
	File []string `yaml:"file,omitempty,single,path"`
	// Format is that of File. It is "" for auto, which detects it.
	Format string `yaml:"format,omitempty" oneof:"auto brite caida csv dot edgelist gml graphml inet matrix miniccnx minindn ndnsim ned node-link rocketfuel-cch rocketfuel-intra sndlib sndlib-xml"`
	// Routers and Edges are a graph written in the scenario. Without Routers, Edges name them.
	Routers []Router `yaml:"routers,omitempty"`
	Edges   []Edge   `yaml:"edges,omitempty"`

	// Component is LargestComponent, or "" for all.
	Component string `yaml:"component,omitempty" oneof:"all largest"`

	Links       Link       `yaml:"links" hint:"single links are listed under edges"`
	AccessLinks Link       `yaml:"access_links"`
	ForceLinks  ForcedLink `yaml:"force_links,omitempty" hint:"single links are listed under edges"`
}

// LargestComponent leaves out the routers that have no path to the largest part of the graph.
const LargestComponent = "largest"

// DefaultLink is Topology.Links where a scenario sets none of its keys.
var DefaultLink = Link{Delay: time.Millisecond, Queue: 100}

// ForcedLink holds settings that every link between routers takes, whatever its source says.
type ForcedLink struct {
	Bandwidth *units.Bandwidth `yaml:"bandwidth,omitempty"`
	Delay     *time.Duration   `yaml:"delay,omitempty" max:"1d"`
	Queue     *int             `yaml:"queue,omitempty" min:"0" max:"1000000000"`
	Loss      *float64         `yaml:"loss,omitempty" min:"0" max:"1"`
	Metric    *float64         `yaml:"metric,omitempty" min:"0.000001" max:"1e12"`
}

// Link holds the settings of a link, alike in both directions.
type Link struct {
	Bandwidth units.Bandwidth `yaml:"bandwidth"`
	Delay     time.Duration   `yaml:"delay" max:"1d"`
	Queue     int             `yaml:"queue" default:"100" min:"0" max:"1000000000"`
	Loss      float64         `yaml:"loss" min:"0" max:"1"`
}

// Grid is the size of a grid or a torus.
type Grid struct {
	Rows    int `yaml:"rows" example:"30" min:"1"`
	Columns int `yaml:"columns" example:"30" min:"1"`
}

// Line is the size of a line or a ring.
type Line struct {
	Routers int `yaml:"routers,short" example:"5" min:"1"`
}

// Tree is a full tree. Depth counts its levels.
type Tree struct {
	Fanout int `yaml:"fanout" example:"2" min:"1"`
	Depth  int `yaml:"depth" example:"3" min:"1"`
}

// BarabasiAlbert is a scale-free graph, in which each new router links to M earlier ones.
type BarabasiAlbert struct {
	Routers int `yaml:"routers,short" example:"100" min:"2"`
	M       int `yaml:"m" default:"2" min:"1"`
	// Seed is nil for a graph that changes with the seed of the run.
	Seed *uint64 `yaml:"seed,omitempty"`
}

// Switch turns on something that has no settings. It is written true or {}.
type Switch bool

func (s *Switch) decode(c cursor) error {
	if c.value.is(mapping) && len(c.value.entries) == 0 {
		*s = true
		return nil
	}
	return decodeScalar(c, reflect.ValueOf((*bool)(s)).Elem(), &field{})
}

func (s *Switch) encode() *node { return formatScalar(reflect.ValueOf(*s)) }

func (t *Topology) setDefaults() { t.Links = DefaultLink }

// Source is the key that gives the graph, such as grid, file or edges.
func (t *Topology) Source() string {
	if sources := t.sources(); len(sources) > 0 {
		return sources[0]
	}
	return ""
}

func (t *Topology) sources() []string {
	var given []string
	for _, source := range []struct {
		key   string
		given bool
	}{
		{"grid", t.Grid != nil}, {"torus", t.Torus != nil}, {"line", t.Line != nil}, {"ring", t.Ring != nil},
		{"tree", t.Tree != nil}, {"barabasi_albert", t.BarabasiAlbert != nil}, {"abilene", bool(t.Abilene)},
		{"file", t.File != nil}, {"edges", t.Edges != nil}, {"routers", t.Routers != nil && t.Edges == nil},
	} {
		if source.given {
			given = append(given, source.key)
		}
	}
	return given
}

func (t *Topology) check(c cursor) error {
	switch sources := t.sources(); {
	case len(sources) == 0:
		return c.errorf("add one of grid, torus, line, ring, tree, barabasi_albert, `abilene: true`, file or edges", "there is no graph")
	case len(sources) > 1:
		return c.child(sources[1]).errorf("keep one; --set topology."+sources[0]+"=null removes the first",
			"the graph is given by both %s and %s", sources[0], sources[1])
	case len(t.File) > 2:
		return c.child("file").refuse("name one file, or the two of a Rocketfuel map: latencies and weights")
	}
	if t.Format == "auto" {
		t.Format = ""
	}
	if t.Component == "all" {
		t.Component = ""
	}
	return t.checkWrittenGraph(c)
}
