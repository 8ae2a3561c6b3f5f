package study

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/input/trace"
	"github.com/ndnemu/ndnemu/internal/model/network"
	"github.com/ndnemu/ndnemu/topologies"
)

type preparedTrace struct {
	trace.Reading
	spool *trace.Spool
}

// remarks are what the user is told about the traces of a run.
type remarks struct{ notes, warnings []string }

func (r *remarks) add(reading trace.Reading) {
	for _, note := range reading.Notes {
		r.notes = append(r.notes, reading.Spec.File+": "+note)
	}
	for _, warning := range reading.Warnings {
		r.warnings = append(r.warnings, reading.Spec.File+": "+warning)
	}
}

// traces prepares the traces of each prefix together, so that a name is the same content in all.
func (in *inputs) traces(s *scenario.Scenario, graph *topologies.Graph) (byGroup map[int]*trace.Spool, told remarks, err error) {
	prefixes, groups := groupsWithTraces(s)
	if len(prefixes) == 0 {
		return nil, told, nil
	}
	built, err := network.Build(s, graph)
	if err != nil {
		return nil, told, err
	}
	byGroup = map[int]*trace.Spool{}
	for _, prefix := range prefixes {
		var jobs []trace.Job
		for _, group := range groups[prefix] {
			client := &s.Clients[group]
			jobs = append(jobs, trace.Job{
				Spec: *client.Trace, Path: s.Path(client.Trace.File), Clients: len(built.Clients[group]) * client.PerRouter,
				NeedTimes: client.Arrivals == scenario.TraceTimes, ArrivalsOpen: s.ArrivalsOpen(group),
			})
			if s.SizesFromTrace(prefix) {
				jobs[len(jobs)-1].LargestSize = s.LargestPayload(s.ProducerFor(prefix))
			}
		}
		ranked := trace.RankedNames
		// The numbers from 1 belong to the catalogue, if any client draws from it.
		if slices.ContainsFunc(s.Clients, func(c scenario.Client) bool { return c.Prefix == prefix && c.Trace == nil }) {
			ranked = 0
			told.notes = append(told.notes, fmt.Sprintf("under %q, the names in a trace are other contents than those of the catalogue, and share the row (other) in the results by content", prefix))
		}
		prepared, err := in.spool(jobs, ranked)
		if err != nil {
			return nil, told, err
		}
		for i, group := range groups[prefix] {
			byGroup[group] = prepared[i].spool
			prepared[i].recordGuesses(&s.Clients[group])
			told.add(prepared[i].Reading)
		}
	}
	return byGroup, told, nil
}

func groupsWithTraces(s *scenario.Scenario) (prefixes []string, groups map[string][]int) {
	groups = map[string][]int{}
	for group, client := range s.Clients {
		if client.Trace == nil {
			continue
		}
		if groups[client.Prefix] == nil {
			prefixes = append(prefixes, client.Prefix)
		}
		groups[client.Prefix] = append(groups[client.Prefix], group)
	}
	return prefixes, groups
}

// recordGuesses writes what was guessed about a trace into a client's settings.
func (p preparedTrace) recordGuesses(client *scenario.Client) {
	if client.Trace = &p.Spec; p.Timed {
		client.Arrivals = scenario.TraceTimes
	}
}

func (in *inputs) spool(jobs []trace.Job, ranked int) ([]preparedTrace, error) {
	key := fmt.Sprintf("%#v %d", jobs, ranked)
	if prepared, known := in.spools[key]; known {
		return prepared, nil
	}
	in.spools[key] = nil
	dir, err := in.spoolDir()
	if err != nil {
		return nil, err
	}
	for i := range jobs {
		jobs[i].SpoolPath = filepath.Join(dir, strconv.Itoa(len(in.spools))+"-"+strconv.Itoa(i))
	}
	readings, err := trace.PrepareAll(jobs, ranked)
	if err != nil {
		return nil, err
	}
	for i, job := range jobs {
		spool, err := trace.Open(job.SpoolPath)
		if err != nil {
			return nil, err
		}
		in.spools[key] = append(in.spools[key], preparedTrace{readings[i], spool})
		if err := in.addToDigest(spool, job.SpoolPath); err != nil {
			return nil, err
		}
	}
	return in.spools[key], nil
}

func (in *inputs) addToDigest(spool *trace.Spool, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	own := sha256.New()
	_, err = io.Copy(io.MultiWriter(in.digest, own), file)
	in.spoolDigests[spool] = own.Sum(nil)
	return err
}
