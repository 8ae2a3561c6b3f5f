package cli

import (
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

func init() { commands = append(commands, packCommand) }

func packCommand(c *console) *cobra.Command {
	return &cobra.Command{
		Use:   "pack DIR",
		Short: "Write a folder of results to standard output as .tar.gz",
		Long: "Write what a folder holds to standard output as .tar.gz, leaving out unfinished runs, hidden files and\n" +
			"symbolic links. It gets results out of a container, where there is no tar.",
		Example: "  ndnemu pack results/mapc-grid > mapc-grid.tar.gz\n" +
			"  kubectl -n ndnemu exec ndnemu-fetch -- ndnemu pack /results > results.tar.gz",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
		RunE: func(command *cobra.Command, args []string) error {
			if term.IsTerminal(int(os.Stdout.Fd())) {
				return badinput.At("", 0, "add `> FILE.tar.gz`, and give a container no terminal", "an archive cannot be written to a terminal")
			}
			return results.Pack(command.Context(), args[0], c.out)
		},
	}
}
