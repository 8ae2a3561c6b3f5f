package network

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/topologies"
)

// ReadGraph reads topology.file. It gives nil if the scenario names none.
func ReadGraph(s *scenario.Scenario) (*topologies.Graph, error) {
	if len(s.Topology.File) == 0 {
		return nil, nil
	}
	paths := make([]string, len(s.Topology.File))
	for i, file := range s.Topology.File {
		paths[i] = s.Path(file)
		if _, err := os.Stat(paths[i]); errors.Is(err, fs.ErrNotExist) {
			return nil, s.Errorf("topology.file", "check the path: a relative one starts at "+s.BaseDir, "there is no file %q", paths[i])
		}
	}
	return topologies.ReadFilesAs(s.Topology.Format, paths...)
}

// noteSource says what the file was taken for, before anything that its reader assumed.
func (n *Network) noteSource() {
	t, graph := &n.scenario.Topology, n.Graph
	if len(t.File) == 0 {
		if t.Format != "" {
			n.notef("topology.format has no effect, since the graph comes from topology.%s and not from a file", t.Source())
		}
		return
	}
	note := fmt.Sprintf("the topology %.200q was read as %s, with %s and %s", strings.Join(t.File, ", "), graph.Format,
		counted(len(graph.Routers), "router"), counted(len(graph.Links), "link"))
	if graph.Layout != "" {
		note += ": " + graph.Layout
	}
	n.Notes = slices.DeleteFunc(append([]string{note}, graph.Notes...), func(note string) bool { return slices.Contains(graph.Warnings, note) })
}

func counted(count int, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", count, noun)
}

// newGraph gives a graph that the caller may change.
func newGraph(s *scenario.Scenario, fromFile *topologies.Graph) (*topologies.Graph, error) {
	if len(s.Topology.File) > 0 {
		if fromFile == nil {
			return nil, errors.New("the scenario names a topology file, but no graph was read from it")
		}
		if len(fromFile.Routers) == 0 {
			return nil, s.Errorf("topology.file", "name a file with at least one router", "the graph is empty")
		}
		own := *fromFile
		own.Routers, own.Links, own.Notes = slices.Clone(own.Routers), slices.Clone(own.Links), slices.Clone(own.Notes)
		return &own, nil
	}
	graph, err := generate(s)
	if err == nil {
		return graph, nil
	}
	problem, remedy := err.Error(), "choose other sizes"
	if bad, ok := errors.AsType[*badinput.Error](err); ok {
		problem, remedy = bad.Problem, bad.Remedy
	}
	return nil, s.Errorf("topology."+s.Topology.Source(), remedy, "%s", problem)
}

func generate(s *scenario.Scenario) (*topologies.Graph, error) {
	switch t := &s.Topology; {
	case t.Grid != nil:
		return topologies.Grid(t.Grid.Rows, t.Grid.Columns)
	case t.Torus != nil:
		return topologies.Torus(t.Torus.Rows, t.Torus.Columns)
	case t.Line != nil:
		return topologies.Line(t.Line.Routers)
	case t.Ring != nil:
		return topologies.Ring(t.Ring.Routers)
	case t.Tree != nil:
		return topologies.Tree(t.Tree.Fanout, t.Tree.Depth)
	case t.BarabasiAlbert != nil:
		return topologies.BarabasiAlbert(t.BarabasiAlbert.Routers, t.BarabasiAlbert.M, valueOr(t.BarabasiAlbert.Seed, s.Seed))
	case bool(t.Abilene):
		return topologies.Abilene(), nil
	default:
		return writtenGraph(t), nil
	}
}

func valueOr[T any](given *T, otherwise T) T {
	if given == nil {
		return otherwise
	}
	return *given
}

func writtenGraph(t *scenario.Topology) *topologies.Graph {
	graph := &topologies.Graph{Format: "scenario"}
	indices := map[string]int32{}
	indexOf := func(router scenario.Router) int32 {
		index, known := indices[router.Name]
		if !known {
			index = int32(len(graph.Routers))
			indices[router.Name] = index
			graph.Routers = append(graph.Routers, topologies.Router{
				Name: router.Name, Capacity: valueOr(router.Capacity, topologies.Unset),
				X: valueOr(router.X, 0), Y: valueOr(router.Y, 0), Placed: router.X != nil,
			})
		}
		return index
	}
	for _, router := range t.Routers {
		indexOf(router)
	}
	for _, edge := range t.Edges {
		graph.Links = append(graph.Links, topologies.Link{
			A:         indexOf(scenario.Router{Name: edge.Between[0]}),
			B:         indexOf(scenario.Router{Name: edge.Between[1]}),
			Bandwidth: int64(valueOr(edge.Bandwidth, topologies.Unset)),
			Delay:     valueOr(edge.Delay, topologies.Unset),
			Queue:     valueOr(edge.Queue, topologies.Unset),
			Loss:      valueOr(edge.Loss, topologies.Unset),
			Metric:    valueOr(edge.Metric, topologies.Unset),
		})
	}
	return graph
}
