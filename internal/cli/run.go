package cli

import (
	"context"
	"fmt"
	"log/slog"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/cluster"
	"github.com/ndnemu/ndnemu/internal/output/report"
	"github.com/ndnemu/ndnemu/internal/output/results"
	"github.com/ndnemu/ndnemu/internal/study"
)

func init() { commands = append(commands, runCommand) }

type runFlags struct {
	scenario  scenarioFlags
	watch     watchFlag
	cluster   clusterFlags
	observe   observeFlags
	out       string
	overwrite bool
	clock     string
	baseline  string
	jobs      int
	follow    []string
}

func runCommand(c *console) *cobra.Command {
	var flags runFlags
	command := &cobra.Command{
		Use:   "run SCENARIO",
		Short: "Run a scenario and compare its runs",
		Long: "Run every combination and seed of a scenario, store the results, and print a comparison.\n" +
			"After an interruption, the same command carries on from the finished runs. With more seeds or swept\n" +
			"values, it runs only what is new.",
		Example: "  ndnemu run examples/mapc-grid.yaml\n" +
			"  ndnemu run examples/mapc-grid.yaml --set duration=20s --set routers.capacity=500 --out large-caches",
		RunE: func(command *cobra.Command, args []string) error { return flags.run(command.Context(), c, args[0]) },
	}
	flags.scenario.addTo(command)
	flags.watch.addTo(command)
	flags.cluster.addTo(command)
	flags.observe.addTo(command)
	command.Flags().StringVar(&flags.out, "out", "", "result folder `DIR` (default results/NAME, or NAME-2 if that is taken)")
	command.Flags().BoolVar(&flags.overwrite, "overwrite", false, "replace the results that the folder holds")
	command.Flags().StringVar(&flags.clock, "clock", "virtual", "virtual, or realtime to drive the actors from the wall clock")
	command.Flags().StringArrayVar(&flags.follow, "follow", nil, "write each run's steps.csv, with all that happens to the content `NAME`; may be repeated")
	addBaselineFlag(command, &flags.baseline)
	addRoomFlags(command, &flags.jobs)
	return command
}

func (f *runFlags) run(ctx context.Context, c *console, path string) error {
	if f.clock != "virtual" && f.clock != "realtime" {
		return badinput.At("--clock", 0, "write virtual or realtime", "%q is no clock", f.clock)
	}
	began := time.Now()
	prepared, err := f.scenario.prepare(ctx, path)
	if err != nil {
		return err
	}
	defer prepared.Close()
	if _, err := report.Compare(prepared.Planned(), f.baseline); err != nil {
		return err
	}
	logNotes(prepared)
	how, err := openExecution(ctx, &f.cluster, &f.observe, prepared)
	if err != nil {
		return err
	}
	defer how.close()
	how.showOn(f.watch.page)
	how.Realtime, how.Jobs, how.Follow = f.clock == "realtime", f.jobs, f.follow
	if _, local := how.Cluster.(*cluster.Local); local {
		logRemarks(nil, fitWarnings(prepared))
	}
	dir := f.out
	if dir == "" {
		dir = results.FreeDir(filepath.Join("results", prepared.Name), prepared.Describe(how.Execution))
	}
	stopProgress := c.showProgress(how.Tracker)
	to := study.Destination{Dir: dir, Overwrite: f.overwrite, Baseline: f.baseline, AfterRuns: func(runs []results.Run, err error) error {
		stopProgress()
		how.observed.saveProfiles(ctx, how.Cluster, dir)
		if err != nil {
			return f.explainStop(ctx, err, fmt.Sprintf("%d of %d runs", len(runs), len(prepared.Runs)), len(runs) > 0, dir)
		}
		baseline := study.UsableBaseline(runs, f.baseline)
		if baseline != f.baseline {
			slog.Warn(fmt.Sprintf("no run of the baseline %q could be made, so differences are from another", f.baseline))
		}
		if err := c.printComparison(dir, runs, baseline); err != nil || !how.Realtime {
			return err
		}
		return c.printLateness(dir, "lower the rate, add cores or nodes, or use --clock virtual")
	}}
	outcome, err := prepared.Conduct(ctx, to, how.Execution)
	if err != nil && outcome.Runs == nil {
		return err
	}
	logWarnings(outcome.Report)
	slog.Info(fmt.Sprintf("results are in %s (%s); open %s", dir, time.Since(began).Round(10*time.Millisecond), outcome.Report.Path))
	if err != nil {
		return fmt.Errorf("%w\nThe means above are without them. Once the cause is mended, %s", err, carryOn(f.overwrite))
	}
	return nil
}

// explainStop says what is kept of a study that did not come to its end.
func (f *runFlags) explainStop(ctx context.Context, err error, finished string, someKept bool, dir string) error {
	if ctx.Err() != nil {
		return fmt.Errorf("interrupted with %s finished in %s; %s", finished, dir, carryOn(f.overwrite))
	}
	if someKept {
		slog.Info(fmt.Sprintf("%s are finished and kept in %s; %s", finished, dir, carryOn(f.overwrite)))
	}
	return err
}

// carryOn says how to resume. Repeating --overwrite would delete what was kept.
func carryOn(overwrite bool) string {
	if overwrite {
		return "the same command without --overwrite carries on from the finished runs"
	}
	return "the same command carries on from the finished runs"
}
