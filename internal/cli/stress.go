package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"github.com/spf13/cobra"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/output/results"
	"github.com/ndnemu/ndnemu/internal/research/stress"
)

func init() { commands = append(commands, stressCommand) }

type stressFlags struct {
	scenario scenarioFlags
	watch    watchFlag
	cluster  clusterFlags
	observe  observeFlags
	test     stress.Test
	json     bool
}

func stressCommand(c *console) *cobra.Command {
	var flags stressFlags
	command := &cobra.Command{
		Use:   "stress SCENARIO",
		Short: "Find the highest request rate sustained in real time",
		Long: fmt.Sprintf("Raise every client's rate step by step, for each combination of the sweep, until the cluster no longer\n"+
			"keeps up with the wall clock. It keeps up while it sheds nothing and 99%% of packets are under %d ms late.", results.OnTimeMillis),
		Example: "  ndnemu stress examples/grid30.yaml --set 'sweep={routers.placement: [lce, prob, mapc]}'",
		RunE:    func(command *cobra.Command, args []string) error { return flags.run(command.Context(), c, args[0]) },
	}
	flags.scenario.addTo(command)
	flags.watch.addTo(command)
	addMemoryFlag(command)
	flags.cluster.addTo(command)
	flags.observe.live.addTo(command)
	command.Flags().DurationVar(&flags.test.Step, "step", 3*time.Second, "how long each rate is held")
	command.Flags().Float64Var(&flags.test.MaxLoad, "max-load", 4096, "highest multiple of the scenario's rates to try")
	command.Flags().BoolVar(&flags.json, "json", false, "print every step as JSON")
	return command
}

func (f *stressFlags) run(ctx context.Context, c *console, path string) error {
	if f.test.Step < 100*time.Millisecond || f.test.Step > time.Hour {
		return badinput.At("--step", 0, "write a time from 100ms to 1h", "%v is out of range", f.test.Step)
	}
	if inRange := f.test.MaxLoad >= 1 && f.test.MaxLoad <= 1e6; !inRange {
		return badinput.At("--max-load", 0, "write a number from 1 to 1000000", "%v is out of range", f.test.MaxLoad)
	}
	prepared, err := f.scenario.prepare(ctx, path)
	if err != nil {
		return err
	}
	defer prepared.Close()
	if err := stress.Check(prepared.Study); err != nil {
		return err
	}
	logNotes(prepared)
	how, err := openExecution(ctx, &f.cluster, &f.observe, prepared)
	if err != nil {
		return err
	}
	defer how.close()
	how.showOn(f.watch.page)
	f.test.Cluster, f.test.Tracker, f.test.Page = how.Cluster, how.Tracker, how.Page
	findings, err := f.test.Run(ctx, prepared.Study)
	if f.json {
		return errors.Join(err, json.NewEncoder(c.out).Encode(findings))
	}
	c.printFindings(findings, f.test.MaxLoad)
	return err
}

func (c *console) printFindings(findings []stress.Finding, maxLoad float64) {
	var rows [][]string
	lossy := false
	for i, finding := range findings {
		titles, row := pointLabels(&results.Run{Params: finding.Params, Labels: finding.Labels, Placement: finding.Placement, Eviction: finding.Eviction})
		if i == 0 {
			rows = append(rows, append(titles, "sustained load", "requests/s", "packet-hops/s", "median late ms", "p99 late ms"))
		}
		step := finding.Sustained
		if step == nil {
			rows = append(rows, append(row, "none"))
			continue
		}
		load := fmt.Sprintf("%.4gx", step.Load)
		if step.Load == maxLoad {
			load += " or more"
		}
		lossy = lossy || step.FailedShare > 0.01
		rows = append(rows, append(row, load, fmt.Sprintf("%.0f", step.RequestsPerSecond), fmt.Sprintf("%.0f", step.PacketHopsPerSecond),
			fmt.Sprintf("%.2f", step.LateMillis.P50), fmt.Sprintf("%.2f", step.LateMillis.P99)))
	}
	c.printRows(rows)
	if lossy {
		slog.Warn("requests fail at these rates because the emulated links drop packets; to stress the host alone, add --set topology.links.bandwidth=unlimited")
	}
}
