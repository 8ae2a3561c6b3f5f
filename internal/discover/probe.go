package discover

import (
	"context"
	"errors"
	"os"
	"runtime"
	"strconv"

	"golang.org/x/sync/errgroup"

	"github.com/ndnemu/ndnemu/internal/discover/classify"
	"github.com/ndnemu/ndnemu/internal/metrics"
	"github.com/ndnemu/ndnemu/internal/plan"
	"github.com/ndnemu/ndnemu/internal/scenario"
	"github.com/ndnemu/ndnemu/internal/study"
	"github.com/ndnemu/ndnemu/internal/units"
)

// Prober probes any number of networks, also from several goroutines.
type Prober struct {
	options Options
	dir     string
	rounds  *script
	recalls []*script
}

// Finding is what one probe saw and made of it.
type Finding struct {
	classify.Verdict
	Seen    classify.Observations
	At      string // the probe's router
	Routers int    // on its path
}

// NewProber checks the options. Close removes the temporary files.
func NewProber(options Options) (*Prober, error) {
	if err := options.Check(); err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp("", "ndnemu-probe-")
	if err != nil {
		return nil, err
	}
	p := &Prober{options: options, dir: dir, rounds: newScript(dir, "rounds", roundAsks(options))}
	for _, size := range recallSizes {
		p.recalls = append(p.recalls, newScript(dir, "recall-"+strconv.Itoa(size), recallAsks(size)))
	}
	return p, nil
}

// Close removes the temporary files.
func (p *Prober) Close() error {
	return errors.Join(closeScripts(append(p.recalls, p.rounds)), os.RemoveAll(p.dir))
}

// Study probes each run of a study, and gives the findings in the order of the runs.
func (p *Prober) Study(ctx context.Context, prepared *study.Prepared, signal classify.Signal) ([]Finding, error) {
	findings := make([]Finding, len(prepared.Runs))
	return findings, inParallel(ctx, len(findings), func(ctx context.Context, run int) error {
		compiled, _, err := prepared.Plan(run)
		if err != nil {
			return err
		}
		found, err := p.Probe(ctx, compiled.Scenario, compiled.Inputs, signal)
		if err == nil {
			findings[run] = found[0]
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
	var rate units.Rate
	if p.options.Train != 0 {
		rate = units.Rate(float64(p.options.Names) / p.options.Train.Seconds())
	}
	requests, err := emulate(ctx, s, inputs, at, p.rounds, rate)
	if err != nil {
		return nil, err
	}
	var findings []Finding
	recalled := map[*script][]metrics.Request{}
	for _, signal := range signals {
		seen := classify.Observations{Rounds: samples(p.rounds.asks, requests, signal)}
		verdict := classify.Classify(seen, signal)
		for _, recall := range p.recalls {
			if !verdict.WantsRecall {
				break
			}
			if recalled[recall] == nil {
				if recalled[recall], err = emulate(ctx, s, inputs, at, recall, 0); err != nil {
					return nil, err
				}
			}
			seen.Recall = secondAnswers(samples(recall.asks, recalled[recall], signal))
			verdict = classify.Classify(seen, signal)
		}
		findings = append(findings, Finding{verdict, seen, at.router, at.routers})
	}
	return findings, nil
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

func inParallel(ctx context.Context, count int, work func(ctx context.Context, index int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for index := range count {
		group.Go(func() error {
			if err := ctx.Err(); err != nil {
				return err
			}
			return work(ctx, index)
		})
	}
	return group.Wait()
}
