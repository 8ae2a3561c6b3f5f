package study

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/actors"
	"github.com/ndnemu/ndnemu/internal/base/scratch"
	"github.com/ndnemu/ndnemu/internal/cluster"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/output/results"
	"github.com/ndnemu/ndnemu/internal/output/tabulate"
	"github.com/ndnemu/ndnemu/internal/version"
)

// Stepping is the one run of a steppable scenario, which pauses for events.
type Stepping struct {
	*actors.Stepper
	prepared *Prepared
	plan     *plan.Open
	journal  *scenario.Journal
	names    *nameTexts
	log      *tabulate.RequestLog
	to       Destination
	saves    bool
	claim    *results.Folder // keeps other runs out of the destination
	scratch  *scratch.Folder // holds the results of a run that saves none
}

// Step starts the study's first run. With no destination, nothing is kept on disk. The caller closes it.
func (p *Prepared) Step(ctx context.Context, to *Destination) (_ *Stepping, err error) {
	run := p.Runs[0].Scenario
	s := &Stepping{prepared: p, journal: scenario.NewJournal(run, to != nil), saves: to != nil}
	if s.plan, err = plan.CompileOpen(run, p.inputs[0]); err != nil {
		return nil, err
	}
	s.names = &nameTexts{of: tabulate.FullNames(s.plan.Plan)}
	if err = s.claimFolder(to); err == nil {
		s.Stepper, err = actors.NewStepper(ctx, s.plan, s.log.Append)
	}
	if err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

func (s *Stepping) claimFolder(to *Destination) (err error) {
	if to == nil {
		// The report's warnings are worked out from a folder.
		if s.scratch, err = scratch.New("results"); err != nil {
			return err
		}
		to = &Destination{Dir: filepath.Join(s.scratch.Path, "results"), NoPage: true}
	}
	s.to = *to
	s.claim, s.log, err = s.prepared.claimAlone(s.to)
	return err
}

// claimAlone takes a folder for a run that no other can be added to. A folder may come with an error, and must be closed.
func (p *Prepared) claimAlone(to Destination) (*results.Folder, *tabulate.RequestLog, error) {
	folder, err := results.Open(to.Dir, p.DescribeStepping(), to.Overwrite)
	if err != nil {
		return nil, nil, err
	}
	logDir, err := folder.Scratch()
	return folder, tabulate.NewRequestLog(logDir), err
}

// DescribeStepping is for a folder whose events are not known yet, so that it matches no other.
func (p *Prepared) DescribeStepping() results.Study {
	described, unknown := p.Describe(Execution{}), rand.Text()
	described.Fingerprint, described.RunFingerprints = unknown, []string{unknown}
	described.Explain = func(string, string) string { return "a run that is stepped or served is never added to another" }
	return described
}

// Reply takes a line with events, which happen now. After an error, nothing has changed.
func (s *Stepping) Reply(line []byte) error {
	return s.journal.Take(line, s.Now(), s.plan.Network.Items(), s.plan.Add)
}

// Stepped is a stepped run that has ended.
type Stepped struct {
	Outcome
	// Stopped says that it ended before its measured time did.
	Stopped bool
	// Notes and Warnings are those of its events, which the prepared study lacked. Only a saved run has them.
	Notes, Warnings []string
}

// Finish ends the run, and stores it with the scenario that repeats it.
func (s *Stepping) Finish(ctx context.Context) (Stepped, error) {
	totals, usage, stoppedAt, err := s.Stepper.Finish()
	if err == nil {
		err = totals.Balance()
	}
	if err != nil {
		return Stepped{}, err
	}
	m, done := tabulate.Measurement{Run: s.prepared.Runs[0], Plan: s.plan.Plan, Totals: totals}, Stepped{Stopped: stoppedAt != 0}
	described := s.prepared
	if s.saves {
		if described, err = s.replay(ctx, stoppedAt); err != nil {
			// It is not wrapped, since the user could not have known.
			return done, fmt.Errorf("the scenario that repeats the run cannot be saved: %s", err.Error())
		}
		done.Notes, done.Warnings = lacking(s.prepared.Notes, described.Notes), lacking(s.prepared.Warnings, described.Warnings)
		m.Run, m.Plan = described.Runs[0], described.First
	}
	summary, timing := m.Summarize(), results.Timing{ID: m.Run.ID}
	timing.AddNode(cluster.LocalNode, version.Own(), usage)
	if err = s.claim.Settle(described.Describe(Execution{})); err == nil {
		err = s.claim.Add(summary, timing, func(dir string) error { return m.WriteTables(dir, summary, s.log) })
	}
	done.Outcome, err = s.to.conclude(ctx, []results.Run{summary}, errors.Join(err, s.release()))
	return done, err
}

func lacking(known, texts []string) []string {
	return appendNew(slices.Clip(known), texts)[len(known):]
}

// replay prepares the saved scenario from the files as they were read at the start, since they may have changed.
func (s *Stepping) replay(ctx context.Context, stoppedAt time.Duration) (*Prepared, error) {
	saved, err := s.journal.Replay("scenario.yaml", stoppedAt)
	if err != nil {
		return nil, err
	}
	p := &Prepared{Study: saved, files: s.prepared.files, inputs: s.prepared.inputs[:1:1]}
	if err := errors.Join(ctx.Err(), p.checkPlan(0, remarks{})); err != nil {
		return nil, err
	}
	return p, p.sumUp()
}

func (s *Stepping) release() (err error) {
	if s.claim != nil {
		s.log.Reset()
		_, err = s.claim.Close()
		s.claim = nil
	}
	return err
}

// Close frees the actors and the folder.
func (s *Stepping) Close() error {
	if s.Stepper != nil {
		s.Stepper.Close()
	}
	return errors.Join(s.release(), s.scratch.Remove())
}
