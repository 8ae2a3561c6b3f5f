package study

import (
	"context"
	"errors"
	"fmt"

	"github.com/ndnemu/ndnemu/internal/output/report"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

// Destination says where the results of a study go.
type Destination struct {
	Dir       string
	Overwrite bool
	Baseline  string
	// NoPage leaves the report unwritten. Its warnings are still worked out.
	NoPage bool
	// AfterRuns, if set, is called before the report is made, with the finished runs and what stopped the others.
	// The error that it gives takes that one's place.
	AfterRuns func(finished []results.Run, err error) error
}

// Outcome is a study whose results are stored.
type Outcome struct {
	Runs   []results.Run
	Report report.Outcome
}

// Conduct makes the runs, stores them and reports on them. It is all that `ndnemu run` and the Go API do with a
// prepared study. If runs were given up, it reports on the others and gives that outcome with an *IncompleteError.
func (p *Prepared) Conduct(ctx context.Context, to Destination, how Execution) (Outcome, error) {
	runs, err := p.Store(ctx, to.Dir, to.Overwrite, how)
	_, is := errors.AsType[*IncompleteError](err)
	if !is || len(runs) == 0 {
		return to.conclude(ctx, runs, err)
	}
	to.Baseline = UsableBaseline(runs, to.Baseline)
	outcome, reportErr := to.conclude(ctx, runs, nil)
	return outcome, errors.Join(reportErr, err)
}

// UsableBaseline gives the default in place of a baseline whose runs were all given up.
func UsableBaseline(runs []results.Run, baseline string) string {
	if _, err := report.Compare(runs, baseline); err != nil {
		return ""
	}
	return baseline
}

func (to Destination) conclude(ctx context.Context, runs []results.Run, err error) (Outcome, error) {
	if to.AfterRuns != nil {
		err = to.AfterRuns(runs, err)
	}
	if err != nil {
		return Outcome{}, err
	}
	written, err := report.Build(ctx, report.Options{Dirs: []string{to.Dir}, Baseline: to.Baseline, DryRun: to.NoPage})
	if err != nil && !to.NoPage {
		// It is not wrapped, since it is no mistake in what the user gave.
		err = fmt.Errorf("the results are safe in %s, but their report failed; `ndnemu report` tries again: %s", to.Dir, err.Error())
	}
	if err != nil {
		return Outcome{}, err
	}
	return Outcome{runs, written}, nil
}
