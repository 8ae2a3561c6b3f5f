package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/study"
)

func init() { commands = append(commands, checkCommand) }

const runsListed = 50

func checkCommand(c *console) *cobra.Command {
	var flags scenarioFlags
	var jobs int
	command := &cobra.Command{
		Use:     "check SCENARIO",
		Short:   "Validate a scenario and say what would run, and at about what cost",
		Example: "  ndnemu check examples/mapc-grid.yaml --set repeats=10",
		RunE: func(command *cobra.Command, args []string) error {
			prepared, err := flags.prepare(command.Context(), args[0])
			if err != nil {
				return err
			}
			c.describeStudy(args[0], prepared, jobs)
			return prepared.Close()
		},
	}
	flags.addTo(command)
	addRoomFlags(command, &jobs)
	return command
}

func (c *console) describeStudy(path string, prepared *study.Prepared, jobs int) {
	if prepared.First == nil {
		c.printf("%s is valid as far as it could be checked: its first run is too large to plan in this memory.\n", path)
	} else {
		c.printf("%s is valid. Its first run has:\n", path)
		c.printRows(describePlan(prepared.First))
	}
	c.printf("\n%s:\n", counted(len(prepared.Runs), "run"))
	var rows [][]string
	for _, run := range prepared.Runs[:min(runsListed, len(prepared.Runs))] {
		var params []string
		for _, param := range run.Params {
			params = append(params, param.Key+"="+param.Label)
		}
		rows = append(rows, []string{"  " + run.ID, strings.Join(params, "  ")})
	}
	c.printRows(rows)
	if more := len(prepared.Runs) - runsListed; more > 0 {
		c.printf("  and %d more\n", more)
	}
	c.printf("\nEstimate, which can be off by a factor of 2 or 3:\n")
	c.printRows(describeCost(prepared, jobs))
	if len(prepared.Notes) > 0 {
		c.printf("\nNotes:\n  %s\n", strings.Join(prepared.Notes, "\n  "))
	}
	if warnings := slices.Concat(prepared.Warnings, fitWarnings(prepared)); len(warnings) > 0 {
		c.printf("\nWarnings:\n  %s\n", strings.Join(warnings, "\n  "))
	}
}

func describePlan(p *plan.Plan) [][]string {
	graph, s := p.Network.Graph, p.Scenario
	onRoutes, packets := 0, 0.0
	for _, entity := range p.InUse() {
		if packets += entity.Load; entity.Kind == plan.RouterKind {
			onRoutes++
		}
	}
	duration := "until the traces end"
	if !s.Endless() {
		duration = s.Duration.String()
	}
	return [][]string{
		{"  topology", fmt.Sprintf("%s, %s (%s); routes use %s", counted(len(graph.Routers), "router"), counted(len(graph.Links), "link"), graph.Format, counted(onRoutes, "router"))},
		{"  endpoints", counted(len(p.Clients), "client") + ", " + counted(len(p.Producers), "producer")},
		{"  caches", fmt.Sprintf("%s, placement %s, eviction %s, %s", describeCapacity(p), s.Routers.Placement.Name, p.EvictionName(), counted(len(s.Routers.Overrides), "override"))},
		{"  time", fmt.Sprintf("warm-up %s, measured %s", s.Warmup, duration)},
		{"  load", fmt.Sprintf("about %.0f packet-hops per emulated second if no cache hits", packets)},
	}
}

func describeCapacity(p *plan.Plan) string {
	if p.Budget == nil {
		return "capacity " + p.Scenario.Routers.Capacity.String()
	}
	total := p.Budget.Total.String()
	if !p.Budget.Total.InBytes {
		total = counted(p.Budget.Total.Amount, "packet")
	}
	return fmt.Sprintf("a budget of %s among %s", total, counted(len(p.Budget.Among), "router"))
}

func counted(count int, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", count, noun)
}
