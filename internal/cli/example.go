package cli

import (
	"fmt"
	"log/slog"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/ndnemu/ndnemu/internal/input/example"
)

func init() { commands = append(commands, exampleCommand) }

func exampleCommand(c *console) *cobra.Command {
	var out string
	command := &cobra.Command{
		Use:   "example [NAME]",
		Short: "List the built-in scenarios, or print one",
		Example: "  ndnemu example\n" +
			"  ndnemu example mapc-grid > mapc-grid.yaml\n" +
			"  ndnemu example trace-replay --out .   # with the trace that it reads\n" +
			"  ndnemu example --out examples         # all of them",
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: completeExample,
		RunE: func(command *cobra.Command, args []string) error {
			chosen, err := example.Choose(args)
			switch {
			case err != nil:
				return err
			case command.Flags().Changed("out"):
				return saveExamples(out, chosen)
			case len(args) == 0:
				c.listExamples(chosen)
				return nil
			}
			return c.printExample(chosen[0])
		},
	}
	command.Flags().StringVar(&out, "out", "", "write the example, or all, into `DIR`, with the files that it reads")
	_ = command.MarkFlagDirname("out") // fails only for a flag that does not exist
	return command
}

func completeExample(_ *cobra.Command, args []string, _ string) (names []string, _ cobra.ShellCompDirective) {
	all, _ := example.All()
	for _, e := range all {
		if len(args) == 0 {
			names = append(names, cobra.CompletionWithDesc(e.Name(), e.Summary()))
		}
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}

func (c *console) listExamples(all []example.Example) {
	var rows [][]string
	for _, e := range all {
		rows = append(rows, []string{e.Name(), e.Summary()})
	}
	c.printRows(rows)
	slog.Info("to run one: ndnemu example NAME --out . && ndnemu run NAME.yaml")
}

func (c *console) printExample(e example.Example) error {
	for _, input := range e.Inputs {
		slog.Warn(fmt.Sprintf("this scenario reads %s; `ndnemu example %s --out DIR` writes both", input.Name, e.Name()))
	}
	_, err := c.out.Write(e.Scenario.Text)
	return err
}

func saveExamples(dir string, chosen []example.Example) error {
	if err := example.Save(dir, chosen); err != nil {
		return err
	}
	if len(chosen) == 1 {
		slog.Info("the scenario is " + filepath.Join(dir, chosen[0].Scenario.Name))
	} else {
		slog.Info(fmt.Sprintf("%d scenarios are in %s", len(chosen), dir))
	}
	return nil
}
