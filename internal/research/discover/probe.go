package discover

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"strconv"

	"github.com/ndnemu/ndnemu/internal/base/scratch"
	"github.com/ndnemu/ndnemu/internal/cluster"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/input/units"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/research/discover/classify"
	"github.com/ndnemu/ndnemu/internal/study"
)

// Prober probes any number of networks, also from several goroutines.
type Prober struct {
	options Options
	folder  *scratch.Folder
	// Each is tried in turn while the classifier wants more.
	rounds  []*script
	recalls []*script
}

// Finding is what one probe saw and made of it.
type Finding struct {
	classify.Verdict
	Seen    classify.Observations
	At      string // the probe's router
	Routers int    // on its path
	// Warning says which assumption of the method the scenario breaks. Only Study sets it.
	Warning string

	path []int32
}

// NewProber checks the options. Close removes the temporary files.
func NewProber(options Options) (*Prober, error) {
	if err := options.Check(); err != nil {
		return nil, err
	}
	folder, err := scratch.New("probe")
	if err != nil {
		return nil, err
	}
	p := &Prober{options: options, folder: folder}
	sizes := []int{options.Names}
	if options.Names == 0 {
		sizes = []int{DefaultNames, MoreNames}
	}
	for _, size := range sizes {
		p.rounds = append(p.rounds, newScript(folder.Path, "rounds-"+strconv.Itoa(size), roundAsks(options, size)))
	}
	for _, size := range recallSizes {
		p.recalls = append(p.recalls, newScript(folder.Path, "recall-"+strconv.Itoa(size), recallAsks(size)))
	}
	return p, nil
}

// Close removes the temporary files.
func (p *Prober) Close() error {
	return errors.Join(closeScripts(p.rounds), closeScripts(p.recalls), p.folder.Remove())
}

// Study probes each run of a study, and gives the findings in the order of the runs.
func (p *Prober) Study(ctx context.Context, prepared *study.Prepared, signal classify.Signal) ([]Finding, error) {
	findings := make([]Finding, len(prepared.Runs))
	// A probed run is planned twice: as it is, and with the probe.
	memory := func(run int) int64 { return prepared.Costs[run].Memory + prepared.Costs[run].Planning }
	return findings, p.inParallel(ctx, len(findings), memory, func(ctx context.Context, run int) error {
		compiled, _, err := prepared.Plan(run)
		if err != nil {
			return err
		}
		found, err := p.Probe(ctx, compiled.Scenario, compiled.Inputs, signal)
		if err == nil {
			findings[run] = found[0]
			findings[run].Warning = brokenAssumption(compiled, found[0].path, found[0].Placement)
		}
		return err
	})
}

// Probe probes one network, and gives a finding for each signal. Each is what a probe with that signal
// alone would have found; they only share the emulation.
func (p *Prober) Probe(ctx context.Context, s *scenario.Scenario, inputs plan.Inputs, signals ...classify.Signal) ([]Finding, error) {
	at, err := chooseSite(s, inputs.Graph, p.options)
	if err != nil {
		return nil, err
	}
	emulated := map[*script][]metrics.Request{}
	play := func(requests *script, rate units.Rate) (_ []metrics.Request, err error) {
		if emulated[requests] == nil {
			emulated[requests], err = emulate(ctx, s, inputs, at, requests, rate)
		}
		return emulated[requests], err
	}
	findings := make([]Finding, len(signals))
	for i, signal := range signals {
		if findings[i], err = p.follow(signal, play); err != nil {
			return nil, err
		}
		findings[i].At, findings[i].Routers, findings[i].path = at.router, len(at.path), at.path
	}
	return findings, nil
}

// follow plays scripts for as long as the classifier, from what it has seen, asks for more.
func (p *Prober) follow(signal classify.Signal, play func(*script, units.Rate) ([]metrics.Request, error)) (found Finding, err error) {
	for _, rounds := range p.rounds {
		var rate units.Rate
		if p.options.Train != 0 {
			rate = units.Rate(float64(len(rounds.asks)/p.options.Rounds) / p.options.Train.Seconds())
		}
		requests, err := play(rounds, rate)
		if err != nil {
			return found, err
		}
		found.Seen.Rounds = samples(rounds.asks, requests, signal)
		// A longer train would evict its own names.
		if found.Verdict = classify.Classify(found.Seen, signal); !found.WantsNames || rate != 0 {
			break
		}
	}
	for i := 0; i < len(p.recalls) && found.WantsRecall; i++ {
		requests, err := play(p.recalls[i], 0)
		if err != nil {
			return found, err
		}
		found.Seen.Recall = secondAnswers(samples(p.recalls[i].asks, requests, signal))
		found.Verdict = classify.Classify(found.Seen, signal)
	}
	return found, nil
}

// samples keeps of each request only what its client could have seen.
func samples(asks []ask, requests []metrics.Request, signal classify.Signal) (seen []classify.Sample) {
	for i, request := range requests {
		if request.Source == metrics.Failed {
			continue
		}
		sample := classify.Sample{Name: asks[i].name, Round: asks[i].round, Delay: request.End - request.Start}
		if signal == classify.Hops {
			sample.Hops = int(request.Hops)
		}
		seen = append(seen, sample)
	}
	return seen
}

// secondAnswers leaves out a name whose first Data was lost, since only some caches then have it.
func secondAnswers(all []classify.Sample) (second []classify.Sample) {
	arrived := map[int]bool{}
	for _, sample := range all {
		if sample.Round == 1 {
			arrived[sample.Name] = true
		} else if arrived[sample.Name] {
			sample.Round = 0
			second = append(second, sample)
		}
	}
	return second
}

// inParallel stops at the first network that fails or does not fit in memory.
func (p *Prober) inParallel(ctx context.Context, count int, memory func(index int) int64, work func(ctx context.Context, index int) error) error {
	indices := make([]int, count)
	for index := range indices {
		indices[index] = index
	}
	return study.Lanes{
		Count: func() int { return min(runtime.GOMAXPROCS(0), cmp.Or(p.options.Jobs, count)) }, Memory: memory, Work: work,
		GiveUp: func(_ int, why *cluster.GivenUpError) error { return why },
	}.Do(ctx, indices)
}
