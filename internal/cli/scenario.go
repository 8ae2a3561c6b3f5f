package cli

import (
	"context"
	"log/slog"

	"github.com/spf13/cobra"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/study"
)

// scenarioFlags belong to every command that takes a scenario file as its argument.
type scenarioFlags struct {
	sets []string
}

func (f *scenarioFlags) addTo(command *cobra.Command) {
	command.Args = func(_ *cobra.Command, args []string) error {
		if len(args) != 1 {
			return badinput.At("", 0, "name one scenario file", "%d arguments were given", len(args))
		}
		return nil
	}
	command.ValidArgsFunction = cobra.FixedCompletions([]string{"yaml", "yml", "json"}, cobra.ShellCompDirectiveFilterFileExt)
	command.Flags().StringArrayVar(&f.sets, "set", nil, "change a scenario key, as `KEY=VALUE`; may be repeated")
}

// prepare loads and checks the scenario with all the files that it names. The caller closes it.
func (f *scenarioFlags) prepare(ctx context.Context, path string) (*study.Prepared, error) {
	loaded, err := scenario.Load(path, f.sets)
	if err != nil {
		return nil, err
	}
	return study.Prepare(ctx, loaded)
}

func logNotes(prepared *study.Prepared) { logRemarks(prepared.Notes, prepared.Warnings) }

func logRemarks(notes, warnings []string) {
	for _, note := range notes {
		slog.Info("note: " + note)
	}
	for _, warning := range warnings {
		slog.Warn(warning)
	}
}
