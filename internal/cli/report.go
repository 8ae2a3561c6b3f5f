package cli

import (
	"log/slog"

	"github.com/spf13/cobra"

	"github.com/ndnemu/ndnemu/internal/output/report"
)

func init() { commands = append(commands, reportCommand) }

func reportCommand(c *console) *cobra.Command {
	var options report.Options
	command := &cobra.Command{
		Use:   "report DIR...",
		Short: "Rebuild a report from stored results, or compare several folders",
		Long: "Write report.html, figures/ and comparison.csv from result folders, without running anything, and print the page's path.\n" +
			"One folder gets its own report anew. Several are compared in the folder that --out names, which also gets\n" +
			"their merged summary.csv and groups.csv.",
		Example: "  ndnemu report results/mapc-grid\n" +
			"  ndnemu report small-caches large-caches --out comparison\n" +
			"  ndnemu report results/sweep --only routers.capacity=100 --out capacity-100",
		Args: cobra.MinimumNArgs(1),
		RunE: func(command *cobra.Command, dirs []string) error {
			options.Dirs = dirs
			outcome, err := report.Build(command.Context(), options)
			if err == nil {
				logWarnings(outcome)
				c.printf("%s\n", outcome.Path)
			}
			return err
		},
	}
	command.Flags().StringVar(&options.Out, "out", "", "folder `DIR` for the report and its figures, or a FILE.html for the page alone")
	command.Flags().StringArrayVar(&options.Only, "only", nil, "keep only the runs with a swept `KEY=VALUE`; may be repeated")
	command.Flags().BoolVar(&options.Overwrite, "overwrite", false, "replace files at --out that no earlier report wrote")
	addBaselineFlag(command, &options.Baseline)
	return command
}

func logWarnings(written report.Outcome) {
	for _, warning := range written.Warnings {
		slog.Warn(warning + "; see the report")
	}
}
