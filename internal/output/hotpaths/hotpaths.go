// Package hotpaths reads the CPU profile of a result folder, and says where each policy spent its time.
package hotpaths

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/google/pprof/profile"

	"github.com/ndnemu/ndnemu/internal/output/observe"
)

// Hottest is how many functions a Group lists at most.
const Hottest = 15

// Summary is the CPU time of all nodes.
type Summary struct {
	// Groups are in the order of their first runs. A run too short to be sampled is in none.
	Groups []Group
	// Outside belongs to no run: background garbage collection, compiling plans, writing results, and
	// the network's goroutines.
	Outside Group
}

// Group is the CPU time of the runs of one policy.
type Group struct {
	Name      string
	Runs      []string // IDs, sorted
	CPU       time.Duration
	Samples   int64
	Shares    map[Part]float64 // add up to 1, unless there are no samples
	Functions []Function       // hottest first
}

// Function is the time in a function's own code, not in those that it calls. One that several parts use
// is listed for each.
type Function struct {
	Name  string // such as forwarding.(*pit).admit
	Part  Part
	CPU   time.Duration
	Share float64 // of the group's
}

// Margin is the most by which a share may be off through sampling, at 95% confidence.
func (g Group) Margin() float64 { return min(1, 0.98/math.Sqrt(float64(g.Samples))) }

// Read summarises the profiles of a result folder, or gives nil if it has none. Runs are grouped by what
// names gives for their ID or, failing that, by their policies and parameters: "prob(p=0.5)/lru".
func Read(resultDir string, names map[string]string) (*Summary, error) {
	path := filepath.Join(resultDir, observe.ProfilesDir, observe.CPUFile)
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	p, err := profile.ParseData(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if len(p.SampleType) != 2 || p.SampleType[0].Type != "samples" || p.SampleType[1].Type != "cpu" {
		return nil, fmt.Errorf("%s is no CPU profile", path)
	}
	return summarize(p, names), nil
}

func summarize(p *profile.Profile, names map[string]string) *Summary {
	functions, outside, tallies := classifier{}, newTally(), map[string]*tally{}
	for _, sample := range p.Sample {
		if sample.Value[0] <= 0 || sample.Value[1] <= 0 {
			continue
		}
		t := outside
		if run := label(sample, observe.RunLabel); run != "" {
			name := cmp.Or(names[run], label(sample, observe.PolicyLabel), label(sample, observe.PlacementLabel))
			if tallies[name] == nil {
				tallies[name] = newTally()
			}
			t = tallies[name]
			t.runs[run] = true
		}
		part, running := functions.charge(sample)
		t.samples += sample.Value[0]
		t.times[spot{running, part}] += time.Duration(sample.Value[1])
	}
	summary := &Summary{Outside: outside.group("outside runs")}
	for name, t := range tallies {
		summary.Groups = append(summary.Groups, t.group(name))
	}
	slices.SortFunc(summary.Groups, func(a, b Group) int {
		return cmp.Or(strings.Compare(a.Runs[0], b.Runs[0]), strings.Compare(a.Name, b.Name))
	})
	return summary
}

func label(sample *profile.Sample, key string) string { return cmp.Or(sample.Label[key]...) }

type spot struct {
	function string
	part     Part
}

type tally struct {
	runs    map[string]bool
	samples int64
	times   map[spot]time.Duration
}

func newTally() *tally { return &tally{runs: map[string]bool{}, times: map[spot]time.Duration{}} }

func (t *tally) group(name string) Group {
	g := Group{Name: name, Runs: slices.Sorted(maps.Keys(t.runs)), Samples: t.samples, Shares: map[Part]float64{}}
	byPart := map[Part]time.Duration{}
	for at, spent := range t.times {
		g.CPU += spent
		byPart[at.part] += spent
	}
	for part, spent := range byPart {
		g.Shares[part] = float64(spent) / float64(g.CPU)
	}
	for at, spent := range t.times {
		g.Functions = append(g.Functions, Function{at.function, at.part, spent, float64(spent) / float64(g.CPU)})
	}
	slices.SortFunc(g.Functions, func(a, b Function) int {
		return cmp.Or(cmp.Compare(b.CPU, a.CPU), strings.Compare(a.Name, b.Name), cmp.Compare(a.Part, b.Part))
	})
	g.Functions = g.Functions[:min(len(g.Functions), Hottest)]
	return g
}
