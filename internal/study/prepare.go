// Package study takes all the runs of a scenario file from checking to stored results.
package study

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/internal/base/ram"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/advice"
	"github.com/ndnemu/ndnemu/internal/model/plan"
)

// Prepared is a study whose files have been read and whose every run is known to be sound.
type Prepared struct {
	*scenario.Study
	// Notes say what was assumed, merged or ignored, each once.
	Notes []string
	// Warnings say what is likely to make the results mislead.
	Warnings []string
	// First is the plan of the first run. The others are compiled again when their turn comes, since
	// those of a large topology would not all fit in memory.
	// It is nil if even that plan does not fit, and Execute lets go of it.
	First *plan.Plan
	// Costs has an estimate for each run.
	Costs []advice.Cost

	planNotes, planWarnings   tally
	inputNotes, inputWarnings tally // of the network and the traces
	firstTook                 time.Duration
	files                     *inputs
	inputs                    []plan.Inputs // by run
}

// Prepare reads and checks all that a study needs, so that no mistake shows up after work was done.
// Close frees its temporary files.
func Prepare(ctx context.Context, s *scenario.Study) (*Prepared, error) {
	p := &Prepared{Study: s, files: newInputs()}
	for index := range s.Runs {
		if err := errors.Join(ctx.Err(), ram.Catch(func() error { return p.check(index) })); err != nil {
			return nil, errors.Join(err, p.Close())
		}
	}
	if err := p.sumUp(); err != nil {
		return nil, errors.Join(err, p.Close())
	}
	return p, nil
}

// sumUp comes after all runs are checked.
func (p *Prepared) sumUp() error {
	p.Notes = appendNew(nil, slices.Concat(p.Study.Notes, p.inputNotes.list(), p.planNotes.counted()))
	p.Warnings = appendNew(p.inputWarnings.list(), p.planWarnings.counted())
	return p.RecordFormats()
}

func (p *Prepared) check(index int) error {
	inputs, told, err := p.files.of(p.Runs[index].Scenario)
	if err != nil {
		return err
	}
	p.inputs = append(p.inputs, inputs)
	return p.checkPlan(index, told)
}

func (p *Prepared) checkPlan(index int, told remarks) error {
	compiled, took, err := p.Plan(index)
	if shortage, is := errors.AsType[*ram.Shortage](err); is && len(p.Runs) > 1 {
		// It is tried again alone when its turn comes, and then given up.
		p.Costs = append(p.Costs, advice.Cost{Memory: shortage.Limit.Bytes, Planning: shortage.Limit.Bytes})
		return nil
	} else if err != nil {
		return err
	}
	if index == 0 {
		p.First, p.firstTook = compiled, took
	}
	p.Costs = append(p.Costs, advice.Estimate(compiled))
	topology := p.Runs[index].Topology
	p.planNotes.add(topology, advice.Notes(compiled))
	p.planWarnings.add(topology, advice.Warnings(compiled, p.Costs[index]))
	p.inputNotes.add(topology, slices.Concat(compiled.Network.Notes, told.notes))
	p.inputWarnings.add(topology, slices.Concat(compiled.Network.Graph.Warnings, told.warnings))
	return nil
}

func appendNew(known, more []string) []string {
	for _, text := range more {
		if !slices.Contains(known, text) {
			known = append(known, text)
		}
	}
	return known
}

// Plan gives the plan of the run at an index, and how long it took to compile.
func (p *Prepared) Plan(index int) (*plan.Plan, time.Duration, error) {
	if index == 0 && p.First != nil {
		return p.First, p.firstTook, nil
	}
	began := time.Now()
	compiled, err := plan.Compile(p.Runs[index].Scenario, p.inputs[index])
	return compiled, time.Since(began), err
}

// fingerprint covers all that decides the study's results.
func (p *Prepared) fingerprint(how Execution) string {
	digest := sha256.New()
	fmt.Fprintf(digest, "%x\n", p.files.digest.Sum(nil))
	if how.Realtime {
		fmt.Fprintf(digest, "realtime %s\n", how.Layout)
	}
	for _, run := range p.Runs {
		fmt.Fprintf(digest, "%s %q %q\n", run.ID, run.Params, run.Scenario.Encode())
	}
	return fmt.Sprintf("%x", digest.Sum(nil))
}

// runFingerprints covers, for each run, all that decides its results, and nothing of its place in the study.
func (p *Prepared) runFingerprints(how Execution) []string {
	fingerprints, uses := make([]string, len(p.Runs)), map[string]int{}
	for i, run := range p.Runs {
		// The files count by what they hold, and not by the folder where their paths start.
		placeless := *run.Scenario
		placeless.BaseDir = ""
		digest := sha256.New()
		fmt.Fprintf(digest, "%q %s\n", placeless.Encode(), p.files.digestOf(p.inputs[i]))
		if how.Realtime {
			fmt.Fprintf(digest, "realtime %s\n", how.Layout)
		}
		// A sweep may hold the same run twice.
		sum := fmt.Sprintf("%.16x", digest.Sum(nil))
		uses[sum]++
		fingerprints[i] = fmt.Sprintf("%s-%d", sum, uses[sum])
	}
	return fingerprints
}

// Close removes the study's temporary files.
func (p *Prepared) Close() error { return p.files.close() }
