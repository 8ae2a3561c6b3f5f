package cli

import (
	"context"
	"fmt"
	"log/slog"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/output/results"
	"github.com/ndnemu/ndnemu/internal/real/faces"
	"github.com/ndnemu/ndnemu/internal/study"
)

func init() { commands = append(commands, serveCommand) }

type serveFlags struct {
	scenario            scenarioFlags
	watch               watchFlag
	faces               []string
	out                 string
	overwrite, insecure bool
	shards              int
}

func serveCommand(c *console) *cobra.Command {
	var flags serveFlags
	command := &cobra.Command{
		Use:   "serve SCENARIO --face ROUTER=URL...",
		Short: "Let real NDN applications attach to the emulated network",
		Long: "Run a scenario on the wall clock until interrupted, with sockets at which unchanged NDN programs attach to its\n" +
			"routers. The scenario needs no clients, producers or duration. On exit the usual results and report are\n" +
			"written, with a group for the real requests of each face.",
		Example: "  ndnemu serve examples/grid30.yaml --face r0=unix:///tmp/a.sock --face r899=unix:///tmp/b.sock\n" +
			"  NDN_CLIENT_TRANSPORT=unix:///tmp/b.sock ndnd pingserver /demo\n" +
			"  NDN_CLIENT_TRANSPORT=unix:///tmp/a.sock ndnd ping /demo",
		RunE: func(command *cobra.Command, args []string) error {
			if err := flags.checkOneShard(command.Flags().Changed); err != nil {
				return err
			}
			return flags.serve(command.Context(), c, args[0])
		},
	}
	flags.scenario.addTo(command)
	flags.watch.addTo(command)
	addMemoryFlag(command)
	set := command.Flags()
	set.StringArrayVar(&flags.faces, "face", nil, "a socket at a router, as `ROUTER=unix://PATH` or ROUTER=tcp://HOST:PORT; may be repeated")
	set.StringVar(&flags.out, "out", "", "result folder `DIR` (default results/NAME, or NAME-2 if that is taken)")
	set.BoolVar(&flags.overwrite, "overwrite", false, "replace the results that the folder holds")
	set.BoolVar(&flags.insecure, "insecure", false, "let TCP faces listen beyond loopback, where anyone who reaches them can attach")
	// These are known only so that they can be refused with the reason.
	set.IntVar(&flags.shards, "shards", 1, "")
	set.String("nodes", "", "")
	set.String("consul", "", "")
	for _, name := range []string{"shards", "nodes", "consul"} {
		set.Lookup(name).Hidden = true
	}
	return command
}

func (f *serveFlags) checkOneShard(given func(flag string) bool) error {
	for _, flag := range []string{"nodes", "consul"} {
		if given(flag) {
			return badinput.At("--"+flag, 0, "leave it out", "serve runs in one process, which holds the names and bytes of real packets")
		}
	}
	if f.shards < 0 || f.shards > 1 {
		return badinput.At("--shards", 0, "leave it out", "serve runs on one shard, which holds the names and bytes of real packets")
	}
	return nil
}

func (f *serveFlags) parseFaces() (parsed []faces.Face, err error) {
	if len(f.faces) == 0 {
		return nil, badinput.At("--face", 0, "add for example --face r0=unix:///tmp/ndn.sock", "applications need a face to attach to")
	}
	parsed = make([]faces.Face, len(f.faces))
	for i := 0; i < len(parsed) && err == nil; i++ {
		parsed[i], err = faces.Parse(f.faces[i], f.insecure)
	}
	return parsed, err
}

func (f *serveFlags) serve(ctx context.Context, c *console, path string) error {
	at, err := f.parseFaces()
	if err != nil {
		return err
	}
	loaded, err := scenario.LoadServed(path, f.scenario.sets)
	if err != nil {
		return err
	}
	prepared, err := prepareOneRun(ctx, "serve", path, loaded)
	if err != nil {
		return err
	}
	defer prepared.Close()
	logNotes(prepared)
	to := study.Destination{Dir: f.out, Overwrite: f.overwrite}
	if to.Dir == "" {
		to.Dir = results.FreeDir(filepath.Join("results", prepared.Name), prepared.DescribeStepping())
	}
	to.AfterRuns = func(runs []results.Run, err error) error {
		if err == nil {
			err = c.printComparison(to.Dir, runs, "")
		}
		if err != nil {
			return err
		}
		return c.printLateness(to.Dir, "lower the load, or stop other work on the machine")
	}
	outcome, err := prepared.Serve(ctx, at, to, f.watch.page, func(listening []faces.Face) {
		for _, face := range listening {
			slog.Info(fmt.Sprintf("%s is listening at %s", face.Router, face))
		}
		slog.Info("serving until interrupted")
	})
	if err != nil {
		return err
	}
	logWarnings(outcome.Report)
	slog.Info(fmt.Sprintf("results are in %s; open %s", to.Dir, outcome.Report.Path))
	return nil
}
