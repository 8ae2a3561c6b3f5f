package study

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"hash"
	"io"
	"maps"
	"slices"

	"github.com/ndnemu/ndnemu/internal/base/scratch"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/input/trace"
	"github.com/ndnemu/ndnemu/internal/model/network"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/topologies"
)

// inputs reads each file that a study names once, however many runs use it.
type inputs struct {
	graphs      map[string]*topologies.Graph
	spools      map[string][]preparedTrace
	spoolFolder *scratch.Folder // made for the first trace
	// digest covers what was read, so that results are not resumed after a file has changed.
	digest hash.Hash
	// These cover single files, for the runs that use them.
	graphDigests map[*topologies.Graph][]byte
	spoolDigests map[*trace.Spool][]byte
}

func newInputs() *inputs {
	return &inputs{
		graphs: map[string]*topologies.Graph{}, spools: map[string][]preparedTrace{}, digest: sha256.New(),
		graphDigests: map[*topologies.Graph][]byte{}, spoolDigests: map[*trace.Spool][]byte{},
	}
}

// of reads the files of a run, and writes into s what was guessed about them.
func (in *inputs) of(s *scenario.Scenario) (inputs plan.Inputs, told remarks, err error) {
	if inputs.Graph, err = in.graph(s); err != nil {
		return inputs, told, err
	}
	inputs.Traces, told, err = in.traces(s, inputs.Graph)
	return inputs, told, err
}

func (in *inputs) graph(s *scenario.Scenario) (*topologies.Graph, error) {
	if len(s.Topology.File) == 0 {
		return nil, nil
	}
	key := func(format string) string { return fmt.Sprintf("%q %s", s.Topology.File, format) }
	graph, read := in.graphs[key(s.Topology.Format)]
	if !read {
		var err error
		if graph, err = network.ReadGraph(s); err != nil {
			return nil, err
		}
		in.graphs[key(s.Topology.Format)], in.graphs[key(graph.Format)] = graph, graph
		own := sha256.New()
		fmt.Fprintf(io.MultiWriter(in.digest, own), "%v %v", graph.Routers, graph.Links)
		in.graphDigests[graph] = own.Sum(nil)
	}
	s.Topology.Format = graph.Format
	return graph, nil
}

// digestOf covers the files of one run.
func (in *inputs) digestOf(files plan.Inputs) string {
	text := fmt.Sprintf("%x", in.graphDigests[files.Graph])
	for _, group := range slices.Sorted(maps.Keys(files.Traces)) {
		text += fmt.Sprintf(" %x", in.spoolDigests[files.Traces[group]])
	}
	return text
}

func (in *inputs) spoolDir() (dir string, err error) {
	if in.spoolFolder == nil {
		if in.spoolFolder, err = scratch.New("traces"); err != nil {
			return "", err
		}
	}
	return in.spoolFolder.Path, nil
}

func (in *inputs) close() error {
	var failures []error
	for _, spools := range in.spools {
		for _, prepared := range spools {
			failures = append(failures, prepared.spool.Close())
		}
	}
	return errors.Join(append(failures, in.spoolFolder.Remove())...)
}
