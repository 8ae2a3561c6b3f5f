package study

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"hash"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"sync"

	"github.com/ndnemu/ndnemu/internal/network"
	"github.com/ndnemu/ndnemu/internal/plan"
	"github.com/ndnemu/ndnemu/internal/scenario"
	"github.com/ndnemu/ndnemu/internal/trace"
	"github.com/ndnemu/ndnemu/topologies"
)

// inputs reads each file that a study names once, however many runs use it.
type inputs struct {
	graphs   map[string]*topologies.Graph
	spools   map[string][]*trace.Spool
	spoolDir func() (string, error)
	// digest covers what was read, so that results are not resumed after a file has changed.
	digest hash.Hash
}

func newInputs() *inputs {
	return &inputs{
		graphs: map[string]*topologies.Graph{}, spools: map[string][]*trace.Spool{}, digest: sha256.New(),
		spoolDir: sync.OnceValues(func() (string, error) { return os.MkdirTemp("", "ndnemu-traces-") }),
	}
}

func (in *inputs) of(s *scenario.Scenario) (inputs plan.Inputs, err error) {
	if inputs.Graph, err = in.graph(s); err != nil {
		return inputs, err
	}
	inputs.Traces, err = in.traces(s, inputs.Graph)
	return inputs, err
}

func (in *inputs) graph(s *scenario.Scenario) (*topologies.Graph, error) {
	key := fmt.Sprintf("%q", s.Topology.File)
	if graph, read := in.graphs[key]; read || len(s.Topology.File) == 0 {
		return graph, nil
	}
	graph, err := network.ReadGraph(s)
	if err != nil {
		return nil, err
	}
	in.graphs[key] = graph
	fmt.Fprintf(in.digest, "%v %v", graph.Routers, graph.Links)
	return graph, nil
}

// traces prepares the traces of each prefix together, so that a name is the same content in all.
func (in *inputs) traces(s *scenario.Scenario, graph *topologies.Graph) (map[int]*trace.Spool, error) {
	var prefixes []string
	groups := map[string][]int{}
	for group, client := range s.Clients {
		if client.Trace == nil {
			continue
		}
		if groups[client.Prefix] == nil {
			prefixes = append(prefixes, client.Prefix)
		}
		groups[client.Prefix] = append(groups[client.Prefix], group)
	}
	if len(prefixes) == 0 {
		return nil, nil
	}
	built, err := network.Build(s, graph)
	if err != nil {
		return nil, err
	}
	byGroup := map[int]*trace.Spool{}
	for _, prefix := range prefixes {
		var jobs []trace.Job
		for _, group := range groups[prefix] {
			client := &s.Clients[group]
			jobs = append(jobs, trace.Job{
				Spec: *client.Trace, Path: s.Path(client.Trace.File),
				Clients: len(built.Clients[group]) * client.PerRouter, NeedTimes: client.Arrivals == scenario.TraceTimes,
			})
		}
		spools, err := in.spool(jobs, s.Metrics.Contents)
		if err != nil {
			return nil, err
		}
		for i, group := range groups[prefix] {
			if byGroup[group] = spools[i]; spools[i].Span() > scenario.MaxTime {
				return nil, s.Errorf(fmt.Sprintf("clients.%d.trace", group), "check its time_unit", "the trace spans more than ten years")
			}
		}
	}
	return byGroup, nil
}

func (in *inputs) spool(jobs []trace.Job, topContents int) ([]*trace.Spool, error) {
	key := fmt.Sprintf("%#v %d", jobs, topContents)
	if spools, prepared := in.spools[key]; prepared {
		return spools, nil
	}
	in.spools[key] = nil
	dir, err := in.spoolDir()
	if err != nil {
		return nil, err
	}
	for i := range jobs {
		jobs[i].SpoolPath = filepath.Join(dir, strconv.Itoa(len(in.spools))+"-"+strconv.Itoa(i))
	}
	if err := trace.PrepareAll(jobs, topContents); err != nil {
		return nil, err
	}
	for _, job := range jobs {
		spool, err := trace.Open(job.SpoolPath)
		if err != nil {
			return nil, err
		}
		in.spools[key] = append(in.spools[key], spool)
		if err := in.addToDigest(job.SpoolPath); err != nil {
			return nil, err
		}
	}
	return in.spools[key], nil
}

func (in *inputs) addToDigest(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	_, err = io.Copy(in.digest, file)
	return err
}

func (in *inputs) close() error {
	if len(in.spools) == 0 {
		return nil
	}
	var failures []error
	for _, spools := range in.spools {
		for _, spool := range spools {
			failures = append(failures, spool.Close())
		}
	}
	if dir, err := in.spoolDir(); err == nil {
		failures = append(failures, os.RemoveAll(dir))
	}
	return errors.Join(failures...)
}
