package ndnemu

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/base/scratch"
	"github.com/ndnemu/ndnemu/internal/cluster"
	"github.com/ndnemu/ndnemu/internal/model/layout"
	"github.com/ndnemu/ndnemu/internal/study"
)

// Options say how [Run] works. None changes a result, and the zero value is ready.
type Options struct {
	// Shards is how many parts each run is split into, each for one core. 0 chooses what is fastest.
	Shards int
	// Out is a folder for the results and their report, as for the flag --out. Runs that are finished there are
	// kept. If it is empty, the tables are held in memory and nothing stays on disk.
	Out string
	// Overwrite replaces the results that Out holds.
	Overwrite bool
	// Jobs is the most runs at a time. With 0, the cores and the free memory decide.
	Jobs int
}

// Run makes all the runs of a scenario, in virtual time and in this process, as `ndnemu run` does.
//
// Bad input gives an error that wraps an [*InputError]. If the context ends first, the error wraps the context's.
// A panic in a policy becomes an error too. A run that would exhaust the memory is given up; the results of
// the others, if there are any, then come with an error that names it.
func Run(ctx context.Context, s *Scenario, options Options) (*Results, error) {
	results, err := run(ctx, s, options)
	if err != nil && ctx.Err() != nil && !errors.Is(err, ctx.Err()) {
		err = fmt.Errorf("%w: %w", ctx.Err(), err)
	}
	return results, exported(err)
}

func run(ctx context.Context, s *Scenario, options Options) (*Results, error) {
	if options.Shards < 0 || options.Shards > layout.MaxShards {
		return nil, badinput.At("Options.Shards", 0, "leave it 0 to get the fastest", "must be from 1 to %d", layout.MaxShards)
	}
	if options.Jobs < 0 {
		return nil, badinput.At("Options.Jobs", 0, "leave it 0 to let the cores and the memory decide", "it cannot be negative")
	}
	loaded, err := s.study()
	if err != nil {
		return nil, err
	}
	prepared, err := study.Prepare(ctx, loaded)
	if err != nil {
		return nil, err
	}
	defer prepared.Close()
	to := study.Destination{Dir: options.Out, Overwrite: options.Overwrite, NoPage: options.Out == ""}
	if options.Out == "" {
		temporary, err := scratch.New("results")
		if err != nil {
			return nil, err
		}
		defer func() { _ = temporary.Remove() }()
		to.Dir = filepath.Join(temporary.Path, "results")
	}
	results := &Results{Notes: slices.Clone(prepared.Notes), Warnings: slices.Clone(prepared.Warnings)}
	outcome, failure := prepared.Conduct(ctx, to, study.Execution{
		Cluster: &cluster.Local{Shards: options.Shards},
		Jobs:    options.Jobs,
		Note:    func(text string) { results.Notes = append(results.Notes, text) },
		Warn:    func(text string) { results.Warnings = append(results.Warnings, text) },
	})
	if _, is := errors.AsType[*study.IncompleteError](failure); failure != nil && (!is || len(outcome.Runs) == 0) {
		return nil, failure
	}
	results.Warnings = append(results.Warnings, outcome.Report.Explained...)
	for _, summary := range outcome.Runs {
		result, err := newResult(summary, to.Dir, options.Out == "")
		if err != nil {
			return nil, err
		}
		results.Runs = append(results.Runs, result)
	}
	return results, failure
}
