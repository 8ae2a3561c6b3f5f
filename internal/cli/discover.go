package cli

import (
	"cmp"
	"context"
	"log/slog"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/research/discover"
	"github.com/ndnemu/ndnemu/internal/research/discover/classify"
	"github.com/ndnemu/ndnemu/internal/study"
)

func init() { commands = append(commands, discoverCommand) }

type discoverFlags struct {
	scenario     scenarioFlags
	probe        discover.Options
	signal       string
	observations bool
	out          string
	overwrite    bool
	json         bool
}

func discoverCommand(c *console) *cobra.Command {
	var flags discoverFlags
	command := &cobra.Command{
		Use:   "discover SCENARIO|OBSERVATIONS.csv",
		Short: "Infer a network's cache placement from what a client at its edge sees",
		Long: "Add a probe client to a scenario's network, and infer the placement from its hop counts or delays alone.\n" +
			"The scenario's own clients, if it has any, are cross traffic. A CSV file gives observations made elsewhere.",
		Example: "  ndnemu discover examples/fan-line.yaml\n" +
			"  ndnemu discover examples/fan-line.yaml --set routers.placement=lcd --signal delays --json\n" +
			"  ndnemu discover measured.csv",
		RunE: func(command *cobra.Command, args []string) error { return flags.run(command, c, args[0]) },
	}
	flags.scenario.addTo(command)
	command.ValidArgsFunction = cobra.FixedCompletions([]string{"yaml", "yml", "json", "csv", "tsv"}, cobra.ShellCompDirectiveFilterFileExt)
	addProbeFlags(command, &flags.probe)
	set := command.Flags()
	set.StringVar(&flags.probe.At, "at", "", "the probe's `ROUTER` (default: the first client's, or the farthest from the producer)")
	set.StringVar(&flags.probe.Prefix, "prefix", "", "probe towards the producers of this `PREFIX` (default: the first client's)")
	set.StringVar(&flags.signal, "signal", "", "use only `hops` or only delays (default: hops, if there are any)")
	set.BoolVar(&flags.observations, "observations", false, "the file holds observations, whatever its name ends in")
	set.StringVar(&flags.out, "out", "", "folder `DIR` for the plot and observations (default results/NAME-discovery, or -2 if that is taken)")
	set.BoolVar(&flags.overwrite, "overwrite", false, "replace the files of an earlier discovery in the folder")
	set.BoolVar(&flags.json, "json", false, "print the verdict as JSON")
	command.AddCommand(confusionCommand(c))
	return command
}

func addProbeFlags(command *cobra.Command, probe *discover.Options) {
	set := command.Flags()
	set.IntVar(&probe.Names, "names", 0, "fresh names that the probe asks for (default 50, then 200 if the verdict needs them)")
	set.IntVar(&probe.Rounds, "rounds", discover.DefaultRounds, "how often it asks for each")
	set.DurationVar(&probe.Train, "train", 0, "send each round as a train of all names that lasts `TIME` (default: one name at a time)")
	addRoomFlags(command, &probe.Jobs)
}

func (f *discoverFlags) run(command *cobra.Command, c *console, path string) error {
	signal := classify.Signal(f.signal)
	if !slices.Contains([]classify.Signal{"", classify.Hops, classify.Delays}, signal) {
		return badinput.At("--signal", 0, "write hops or delays", "%.40q is not a signal", f.signal)
	}
	f.observations = f.observations || slices.Contains([]string{".csv", ".tsv"}, strings.ToLower(filepath.Ext(path)))
	folder := discover.Folder{Dir: f.out, Overwrite: f.overwrite, KeepObservations: !f.observations}
	if err := folder.Check(); err != nil {
		return err
	}
	var found discover.Discoveries
	var err error
	if f.observations {
		found, err = classifyFile(command, path, signal)
	} else {
		found, err = f.probeScenario(command.Context(), path, cmp.Or(signal, classify.Hops))
	}
	if err != nil {
		return err
	}
	if !f.json {
		c.printDiscoveries(found)
	} else if err := found.WriteJSON(c.out); err != nil {
		return err
	}
	return folder.Store(found, path)
}

func classifyFile(command *cobra.Command, path string, signal classify.Signal) (discover.Discoveries, error) {
	for _, flag := range []string{"set", "at", "prefix", "names", "rounds", "train"} {
		if command.Flags().Changed(flag) {
			return nil, badinput.At("--"+flag, 0, "leave it out", "applies to a scenario, and %s holds observations", path)
		}
	}
	recording, err := discover.ReadObservations(path, signal)
	if err != nil {
		return nil, err
	}
	for _, note := range recording.Notes {
		slog.Info("note: " + note)
	}
	return discover.Discoveries{discover.NewDiscovery(classify.Classify(recording.Seen, recording.Signal), recording.Seen)}, nil
}

func (f *discoverFlags) probeScenario(ctx context.Context, path string, signal classify.Signal) (discover.Discoveries, error) {
	prober, err := discover.NewProber(f.probe)
	if err != nil {
		return nil, err
	}
	defer prober.Close()
	loaded, err := discover.Load(path, f.scenario.sets, f.probe.Prefix)
	if err != nil {
		return nil, err
	}
	prepared, err := study.Prepare(ctx, loaded)
	if err != nil {
		return nil, err
	}
	defer prepared.Close()
	logNotes(prepared)
	findings, err := prober.Study(ctx, prepared, signal)
	if err != nil {
		return nil, err
	}
	found := make(discover.Discoveries, len(findings))
	for i, finding := range findings {
		found[i] = discover.NewDiscovery(finding.Verdict, finding.Seen)
		found[i].DescribeRun(prepared.Runs[i], finding)
		if warning := finding.Warning; warning != "" && !slices.ContainsFunc(found[:i], func(d discover.Discovery) bool { return d.Warning == warning }) {
			slog.Warn(warning, "run", found[i].ID)
		}
	}
	return found, nil
}
