package cli

import (
	"context"
	"fmt"
	"log/slog"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/input/units"
	"github.com/ndnemu/ndnemu/internal/output/results"
	"github.com/ndnemu/ndnemu/internal/study"
)

func init() { commands = append(commands, stepCommand) }

type stepFlags struct {
	scenario          scenarioFlags
	every, out        string
	top               int
	overwrite, noSave bool
}

func stepCommand(c *console) *cobra.Command {
	var flags stepFlags
	command := &cobra.Command{
		Use:   "step SCENARIO",
		Short: "Let another program watch and change a run, step by step",
		Long: "Run a scenario for one interval, print what each router saw as a line of JSON, and read a line such as\n" +
			`{"events": [{"router": "r3", "store": ["/video/1"]}]}, whose events happen at once. Repeat until "done" is true.` + "\n" +
			"A bad line gets an object with \"error\", changes nothing, and may be sent again. End of input stops the run.\n" +
			"The folder's scenario.yaml holds the events, so `ndnemu run` repeats the results.",
		Example: "  yes '{\"events\": []}' | ndnemu step mine.yaml --every 1s\n" +
			"  ndnemu example agent --out . && python3 agent.py   # the Python client, and an agent that uses it",
		RunE: func(command *cobra.Command, args []string) error { return flags.step(command.Context(), c, args[0]) },
	}
	flags.scenario.addTo(command)
	addMemoryFlag(command)
	command.Flags().StringVar(&flags.every, "every", "1s", "the virtual `TIME` between pauses")
	command.Flags().IntVar(&flags.top, "top", 10, "list each router's `N` most requested names")
	command.Flags().StringVar(&flags.out, "out", "", "result folder `DIR` (default results/NAME, or NAME-2 if that is taken)")
	command.Flags().BoolVar(&flags.overwrite, "overwrite", false, "replace the results that the folder holds")
	command.Flags().BoolVar(&flags.noSave, "no-save", false, "write no folder, which lifts the limit on the size of all replies together")
	command.MarkFlagsMutuallyExclusive("no-save", "out")
	return command
}

func (f *stepFlags) interval() (time.Duration, error) {
	every, err := units.ParseDuration(f.every)
	switch {
	case err != nil:
		return 0, badinput.At("--every", 0, err.Error(), "%q is no time", f.every)
	case every <= 0 || every > scenario.MaxTime:
		return 0, badinput.At("--every", 0, "write a time such as 1s", "must be from 1ns to %s", units.FormatDuration(scenario.MaxTime))
	case f.top < 0:
		return 0, badinput.At("--top", 0, "write 0 for no names", "it cannot be negative")
	}
	return every, nil
}

func (f *stepFlags) prepare(ctx context.Context, path string) (*study.Prepared, error) {
	loaded, err := scenario.Load(path, append(slices.Clone(f.scenario.sets), "steppable=true"))
	if err != nil {
		return nil, err
	}
	return prepareOneRun(ctx, "step", path, loaded)
}

func prepareOneRun(ctx context.Context, command, path string, loaded *scenario.Study) (*study.Prepared, error) {
	if len(loaded.Runs) > 1 {
		return nil, badinput.At(path, 0, "add --set repeats=1 --set sweep=null, and choose the seed and the swept values with --set",
			"%s drives one run, and the sweep and repeats of this scenario make %d", command, len(loaded.Runs))
	}
	return study.Prepare(ctx, loaded)
}

func (f *stepFlags) destination(prepared *study.Prepared) *study.Destination {
	if f.noSave {
		return nil
	}
	to := &study.Destination{Dir: f.out, Overwrite: f.overwrite}
	if to.Dir == "" {
		to.Dir = results.FreeDir(filepath.Join("results", prepared.Name), prepared.DescribeStepping())
	}
	return to
}

func (f *stepFlags) step(ctx context.Context, c *console, path string) error {
	every, err := f.interval()
	if err != nil {
		return err
	}
	// Otherwise an agent that goes away would end this process before the results are saved.
	signal.Ignore(syscall.SIGPIPE)
	prepared, err := f.prepare(ctx, path)
	if err != nil {
		return err
	}
	defer prepared.Close()
	logNotes(prepared)
	to := f.destination(prepared)
	run, err := prepared.Step(ctx, to)
	if err != nil {
		return err
	}
	defer run.Close()
	agent := newAgent(ctx, os.Stdin, c.out)
	var last study.Observation
	for more := true; more; {
		if err := run.Advance(ctx, every); err != nil {
			return err
		}
		if last = run.Observe(f.top); run.Over() || ctx.Err() != nil {
			break
		}
		if more = agent.tell(last) && agent.hear(run.Reply); !more {
			last = run.Observe(f.top)
		}
	}
	done, err := run.Finish(context.WithoutCancel(ctx))
	if err != nil {
		return err
	}
	last.Done, last.Stopped, last.Summary = true, done.Stopped, &done.Runs[0]
	last.Warnings = slices.Concat(prepared.Warnings, done.Warnings, done.Report.Explained)
	logRemarks(done.Notes, done.Warnings)
	if to == nil {
		logRemarks(nil, done.Report.Explained)
	} else {
		logWarnings(done.Report)
		last.Out = to.Dir
		slog.Info(fmt.Sprintf("results up to %s are in %s; open %s", units.FormatDuration(run.Now()), to.Dir, done.Report.Path))
	}
	agent.tell(last)
	return nil
}
