package discover

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/model/network"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/research/discover/classify"
)

// The seeds that played no part in building the classifier.
const (
	HeldOutSeed  = 1001
	HeldOutSeeds = 50
)

// Experiment is a measurement of how often discovery is right.
type Experiment struct {
	FirstSeed uint64
	Seeds     int
	// Topology is a file, such as Rocketfuel's AS 7018, to measure on as well as the line. It may be empty.
	Topology string
	Traffic  []Traffic // nil is all three
	Probe    Options   // its At and Prefix are not used
}

// HeldOut is the experiment whose figures the manual gives.
func HeldOut(topology string) Experiment {
	return Experiment{FirstSeed: HeldOutSeed, Seeds: HeldOutSeeds, Topology: topology, Probe: DefaultOptions()}
}

// Undecided is the column of a verdict of lce that says that probcache-weight would look the same.
const Undecided = "lce-or-weight"

// Matrix is the confusion matrix of one condition.
type Matrix struct {
	Topology string          `json:"topology"`
	Traffic  Traffic         `json:"traffic"`
	Signal   classify.Signal `json:"signal"`
	Rows     []Row           `json:"rows"` // in the order of Mechanisms
}

// Row is the verdicts on one mechanism.
type Row struct {
	Mechanism string `json:"mechanism"`
	// Answers counts the verdicts by placement, with Undecided apart from lce.
	Answers map[string]int `json:"answers"`
	Tally
	// Example is the first seed's verdict, for its fingerprint.
	Example classify.Verdict `json:"-"`
}

// Tally counts verdicts. Each is one of the first three.
type Tally struct {
	Right  int `json:"right"`  // the placement, and for prob a p within PTolerance
	Unsure int `json:"unsure"` // unknown, or Undecided between two of which one is true
	Wrong  int `json:"wrong"`
	// WorstP is the largest error of p where prob was both the truth and the verdict.
	WorstP float64 `json:"worst_p_error"`
}

// PTolerance is how far an estimate of p may be from the truth to count as right.
const PTolerance = 0.1

// Total adds up the rows.
func (m Matrix) Total() (total Tally) {
	for _, row := range m.Rows {
		total = Tally{total.Right + row.Right, total.Unsure + row.Unsure, total.Wrong + row.Wrong, max(total.WorstP, row.WorstP)}
	}
	return total
}

// Trials is how many verdicts there are.
func (t Tally) Trials() int { return t.Right + t.Unsure + t.Wrong }

func (r *Row) add(truth Mechanism, v classify.Verdict) {
	answer, pError := v.Placement, 0.0
	if slices.Contains(v.Indistinguishable, classify.ProbCacheWeight) {
		answer = Undecided
	}
	if r.Answers[answer]++; v.P != nil && truth.Placement == classify.Prob {
		pError = math.Round(1000*math.Abs(*v.P-truth.P)) / 1000
		r.WorstP = max(r.WorstP, pError)
	}
	switch {
	case answer == truth.Placement && pError <= PTolerance:
		r.Right++
	case answer == classify.Unknown, answer == Undecided && (truth.Placement == classify.LCE || truth.Placement == classify.ProbCacheWeight):
		r.Unsure++
	default:
		r.Wrong++
	}
}

// Measure gives a matrix for each topology, traffic and signal, in that order.
func (e Experiment) Measure(ctx context.Context) ([]Matrix, error) {
	const mostSeeds = 1000
	if e.Seeds < 1 || e.Seeds > mostSeeds {
		return nil, badinput.At("--seeds", 0, "50 is usual", "must be from 1 to %d", mostSeeds)
	}
	seeds := make([]uint64, e.Seeds)
	for i := range seeds {
		seeds[i] = e.FirstSeed + uint64(i)
	}
	grounds := []ground{lineGround(seeds)}
	if e.Topology != "" {
		fromFile, err := fileGround(e.Topology, seeds)
		if err != nil {
			return nil, err
		}
		grounds = append(grounds, fromFile)
	}
	if e.Probe.Prefix = ""; e.Traffic == nil {
		e.Traffic = []Traffic{Quiet, ClientSide, ServerSide}
	}
	prober, err := NewProber(e.Probe)
	if err != nil {
		return nil, err
	}
	defer prober.Close()
	var matrices []Matrix
	for _, g := range grounds {
		for _, traffic := range e.Traffic {
			pair, err := measureCondition(ctx, prober, &g, traffic, seeds)
			if err != nil {
				return nil, err
			}
			matrices = append(matrices, pair...)
		}
	}
	return matrices, nil
}

func fileGround(path string, seeds []uint64) (ground, error) {
	g := ground{name: filepath.Base(path), file: path}
	if _, err := os.Stat(path); err != nil {
		return g, badinput.At(path, 0, "check the path", "%v", errors.Unwrap(err))
	}
	s, err := Mechanisms[0].scenario()
	if err != nil {
		return g, err
	}
	s.Topology.Line, s.Topology.File, s.Producers, s.Clients = nil, []string{path}, nil, nil
	if g.graph, err = network.ReadGraph(s); err != nil {
		return g, err
	}
	built, err := network.Build(s, g.graph)
	if err == nil && !g.drawPaths(built.Graph, seeds) {
		err = badinput.At(path, 0, "give a topology with links", "no two routers are joined")
	}
	return g, err
}

// trialBytes is about the memory of one trial, whose clients are few.
const trialBytes = 8 << 20

func measureCondition(ctx context.Context, prober *Prober, g *ground, traffic Traffic, seeds []uint64) ([]Matrix, error) {
	matrices := []Matrix{{g.name, traffic, classify.Hops, nil}, {g.name, traffic, classify.Delays, nil}}
	for _, mechanism := range Mechanisms {
		base, err := mechanism.scenario()
		if err != nil {
			return nil, err
		}
		findings := make([][]Finding, len(seeds))
		err = prober.inParallel(ctx, len(seeds), func(int) int64 { return trialBytes }, func(ctx context.Context, i int) (err error) {
			t, placed := g.trial(base, traffic, seeds[i]), *prober
			placed.options.At = t.at
			findings[i], err = placed.Probe(ctx, t.scenario, plan.Inputs{Graph: g.graph}, classify.Hops, classify.Delays)
			return err
		})
		if err != nil {
			return nil, err
		}
		for signal := range matrices {
			row := Row{Mechanism: mechanism.String(), Answers: map[string]int{}, Example: findings[0][signal].Verdict}
			for _, found := range findings {
				row.add(mechanism, found[signal].Verdict)
			}
			matrices[signal].Rows = append(matrices[signal].Rows, row)
		}
	}
	return matrices, nil
}
