package cli

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"
	"sync"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/cluster"
	"github.com/ndnemu/ndnemu/internal/input/units"
	"github.com/ndnemu/ndnemu/internal/output/logging"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/story"
	"github.com/ndnemu/ndnemu/internal/output/tabulate"
	"github.com/ndnemu/ndnemu/internal/study"
)

func init() { commands = append(commands, explainCommand) }

type explainFlags struct {
	run, from, to           string
	names, clients, routers []string
	limit                   int
	csv                     bool
}

func explainCommand(c *console) *cobra.Command {
	var f explainFlags
	command := &cobra.Command{
		Use:   "explain DIR --name NAME",
		Short: "Tell what happened to one content in a stored run",
		Long: "Repeat a run of a result folder, and tell one content's story: the path of each request, where it hit, waited or\n" +
			"was dropped, which routers kept the Data, and what evicted it. Nothing in the folder changes.",
		Example: "  ndnemu explain results/mapc-grid --name /video/17\n" +
			"  ndnemu explain results/mapc-grid --name /video/17 --run 4 --from 30s --router r12",
		Args: cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error { return f.explain(command.Context(), c, args[0]) },
	}
	flags := command.Flags()
	flags.StringArrayVar(&f.names, "name", nil, "the `NAME` of a content, a file or a chunk, as the request log writes it")
	flags.StringVar(&f.run, "run", "", "the run's `ID` or number (default: the first)")
	flags.StringVar(&f.from, "from", "", "leave out what begins before `TIME`, such as 1.5s")
	flags.StringVar(&f.to, "to", "", "leave out what begins after `TIME`")
	flags.StringArrayVar(&f.clients, "client", nil, "tell only the requests of a client or group of this `NAME`; may be repeated")
	flags.StringArrayVar(&f.routers, "router", nil, "tell only the steps at the router of this `NAME`; may be repeated")
	flags.IntVar(&f.limit, "limit", 100, "stop after about `N` lines of the story; 0 is no limit")
	flags.BoolVar(&f.csv, "csv", false, "print all chosen steps as a table, like the steps.csv of run --follow")
	_ = command.MarkFlagRequired("name") // it fails only for a flag that does not exist
	command.MarkFlagsMutuallyExclusive("csv", "limit")
	addMemoryFlag(command)
	return command
}

func (f *explainFlags) check() (from, to time.Duration, err error) {
	if len(f.names) > 1 {
		return 0, 0, badinput.At("--name", 0, "call explain for each, or use run --follow", "a story is of one name, and %d are given", len(f.names))
	}
	if f.limit < 0 {
		return 0, 0, badinput.At("--limit", 0, "write a number of lines, or 0 for all", "%d is negative", f.limit)
	}
	if from, err = timeFlag("--from", f.from, 0); err == nil {
		to, err = timeFlag("--to", f.to, metrics.Endless)
	}
	if err == nil && to < from {
		err = badinput.At("--to", 0, "write a time from "+units.FormatDuration(from)+" on", "%s is before --from", units.FormatDuration(to))
	}
	return from, to, err
}

func timeFlag(flag, text string, unset time.Duration) (time.Duration, error) {
	if text == "" {
		return unset, nil
	}
	at, err := units.ParseDuration(text)
	if err != nil {
		return 0, badinput.At(flag, 0, err.Error(), "%.200q is no time", text)
	}
	return at, nil
}

func (f *explainFlags) explain(ctx context.Context, c *console, dir string) error {
	from, to, err := f.check()
	if err != nil {
		return err
	}
	repeat, err := study.Reopen(ctx, dir, f.run)
	if err != nil {
		return err
	}
	defer repeat.Close()
	if repeat.Choice != "" {
		slog.Info("note: " + repeat.Choice)
	}
	logRemarks(nil, repeat.Changes)
	if err := repeat.CheckNames(ctx, "--name", f.names); err != nil {
		return err
	}
	choice, err := story.Choose(repeat.First, from, to, f.clients, f.routers)
	if err != nil {
		return err
	}
	if contents := len(repeat.First.Named(f.names[0])); contents > 1 {
		slog.Warn(fmt.Sprintf("%d different contents are written as this name, as a trace's a and /a would be; the story is of all together", contents))
	}
	how := study.Execution{Cluster: new(cluster.Local), Tracker: new(study.Tracker)}
	stopProgress := sync.OnceFunc(c.showProgress(how.Tracker))
	defer stopProgress()
	return repeat.Follow(ctx, how, f.names[0], func(m tabulate.Measurement, differences string) error {
		stopProgress()
		if differences == "" && repeat.Changes != nil {
			slog.Info("note: even so, the repeated run has the same summary as the stored one")
		}
		err := f.print(ctx, c, m, choice, differences != "")
		// It comes last, where a long story cannot push it off the screen.
		if differences != "" {
			slog.Warn("the repeated run differs from the stored one in " + differences + ", so these steps do not explain the stored results")
		}
		return err
	})
}

func (f *explainFlags) print(ctx context.Context, c *console, m tabulate.Measurement, choice story.Choice, differs bool) error {
	out := bufio.NewWriter(c.out)
	if !f.csv {
		if differs {
			_, _ = out.WriteString("This is not the story of the stored run: repeating that gave other results.\n\n") // Flush has the error
		}
		return errors.Join(story.Tell(ctx, out, m, f.names[0], choice, f.limit), out.Flush())
	}
	if term.IsTerminal(int(os.Stdout.Fd())) {
		return errors.Join(m.WriteSteps(ctx, &printableLines{out: out}, choice.Takes), out.Flush())
	}
	return errors.Join(m.WriteSteps(ctx, out, choice.Takes), out.Flush())
}

// printableLines escapes whole lines, since a write may end within a character.
type printableLines struct {
	out  io.Writer
	rest []byte
}

func (p *printableLines) Write(text []byte) (int, error) {
	p.rest = append(p.rest, text...)
	end := bytes.LastIndexByte(p.rest, '\n') + 1
	_, err := io.WriteString(p.out, logging.Printable(string(p.rest[:end])))
	p.rest = p.rest[end:]
	return len(text), err
}
