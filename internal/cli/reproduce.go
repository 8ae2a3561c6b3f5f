package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/ndnemu/ndnemu/internal/research/reproduce"
)

func init() { commands = append(commands, reproduceCommand) }

func reproduceCommand(c *console) *cobra.Command {
	options, asJSON := reproduce.Options{Watch: c.showProgress}, false
	command := &cobra.Command{
		Use:     "reproduce [NAME]",
		Short:   "Run the experiments of the papers and judge their claims",
		Long:    "Run the experiments of all the sources, or of the named ones, draw their figures, and print each claim beside\nour measurement and a verdict. The names are:\n",
		Example: "  ndnemu reproduce dowd\n  ndnemu reproduce",
		Args:    cobra.OnlyValidArgs,
		RunE: func(command *cobra.Command, names []string) error {
			return c.reproduce(command.Context(), names, options, asJSON)
		},
	}
	for _, source := range reproduce.Sources {
		command.ValidArgs = append(command.ValidArgs, source.Name)
		command.Long += fmt.Sprintf("\n  %-10s %s", source.Name, source.Title)
	}
	command.Flags().StringVar(&options.Dir, "out", filepath.Join("results", "reproduce"), "folder `DIR` for results, figures and claims")
	command.Flags().BoolVar(&options.Overwrite, "overwrite", false, "run again what the folder holds")
	command.Flags().StringVar(&options.Topology, "topology", "", "topology `FILE` on which fan is also measured, such as Rocketfuel's AS 7018")
	command.Flags().BoolVar(&asJSON, "json", false, "print the claims as JSON")
	addRoomFlags(command, &options.Jobs)
	return command
}

func (c *console) reproduce(ctx context.Context, names []string, options reproduce.Options, asJSON bool) error {
	if err := options.Check(); err != nil {
		return err
	}
	began := time.Now()
	var all []reproduce.Claim
	for _, source := range reproduce.Sources {
		if len(names) > 0 && !slices.Contains(names, source.Name) {
			continue
		}
		claims, err := source.Reproduce(ctx, options)
		if err != nil && ctx.Err() != nil {
			return errors.New("interrupted; " + carryOn(options.Overwrite))
		} else if err != nil {
			return err
		}
		if all = append(all, claims...); !asJSON {
			c.printClaims(source, claims)
		}
	}
	slog.Info(fmt.Sprintf("results and figures are in %s (%s)", options.Dir, time.Since(began).Round(time.Second)))
	if asJSON {
		return json.NewEncoder(c.out).Encode(map[string][]reproduce.Claim{"claims": all})
	}
	return nil
}

func (c *console) printClaims(source reproduce.Source, claims []reproduce.Claim) {
	c.printf("%s\n\n", source.Title)
	rows := [][]string{{"verdict", "claim", "measured, ± 95% confidence interval"}}
	for _, claim := range claims {
		var findings []string
		for _, finding := range claim.Findings {
			findings = append(findings, finding.String())
		}
		rows = append(rows, []string{string(claim.Verdict), claim.Statement, strings.Join(findings, "; ")})
	}
	c.printRows(rows)
	c.printf("\n")
}
