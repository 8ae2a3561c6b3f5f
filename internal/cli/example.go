package cli

import (
	"bytes"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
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
			chosen, err := chooseExamples(args)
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
	all, _ := loadExamples()
	for _, e := range all {
		if len(args) == 0 {
			names = append(names, cobra.CompletionWithDesc(e.name(), e.summary()))
		}
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}

// chooseExamples gives the one that is named, or all. It also takes a name as the docs write it, such as
// examples/grid30.yaml.
func chooseExamples(args []string) ([]example, error) {
	all, err := loadExamples()
	if err != nil || len(args) == 0 {
		return all, err
	}
	wanted := strings.TrimSuffix(filepath.Base(args[0]), scenarioSuffix)
	var names []string
	for _, e := range all {
		if e.name() == wanted {
			return []example{e}, nil
		}
		names = append(names, e.name())
	}
	remedy := "choose one of " + strings.Join(names, ", ")
	if guess := scenario.DidYouMean(wanted, slices.Values(names)); guess != "" {
		remedy = guess + " Or " + remedy
	}
	return nil, badinput.At("", 0, remedy, "%q is no example", args[0])
}

func (c *console) listExamples(all []example) {
	var rows [][]string
	for _, e := range all {
		rows = append(rows, []string{e.name(), e.summary()})
	}
	c.printRows(rows)
	slog.Info("to run one: ndnemu example NAME --out . && ndnemu run NAME.yaml")
}

func (c *console) printExample(e example) error {
	for _, input := range e.inputs {
		slog.Warn(fmt.Sprintf("this scenario reads %s; `ndnemu example %s --out DIR` writes both", input.name, e.name()))
	}
	_, err := c.out.Write(e.scenario.text)
	return err
}

// saveExamples writes nothing if it would replace a file that the user has edited.
func saveExamples(dir string, chosen []example) error {
	const remedy = "choose another --out"
	var files []exampleFile
	for _, e := range chosen {
		files = append(append(files, e.scenario), e.inputs...)
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return badinput.At("--out", 0, remedy, "%q cannot be made: %v", dir, errors.Unwrap(err))
	}
	missing := map[string][]byte{}
	for _, file := range files {
		path := filepath.Join(dir, file.name)
		if _, err := os.Lstat(path); err != nil {
			missing[path] = file.text
		} else if text, _ := os.ReadFile(path); !bytes.Equal(text, file.text) {
			return badinput.At(path, 0, "remove it, or "+remedy, "exists and differs from the example")
		}
	}
	for path, text := range missing {
		if err := os.WriteFile(path, text, 0o666); err != nil {
			return err
		}
	}
	if len(chosen) == 1 {
		slog.Info("the scenario is " + filepath.Join(dir, chosen[0].scenario.name))
	} else {
		slog.Info(fmt.Sprintf("%d scenarios are in %s", len(chosen), dir))
	}
	return nil
}
