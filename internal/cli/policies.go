package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
)

func init() { commands = append(commands, policiesCommand) }

func policiesCommand(c *console) *cobra.Command {
	return &cobra.Command{
		Use:     "policies",
		Short:   "List every policy with its parameters and defaults",
		Example: "  ndnemu policies",
		Args:    cobra.NoArgs,
		Run: func(*cobra.Command, []string) {
			c.printf("Placement (routers.placement): whether a router keeps passing Data\n\n")
			c.printRows(policyRows(caching.Placements()))
			c.printf("\nEviction (routers.eviction): what leaves a full store\n\n")
			c.printRows(policyRows(caching.Evictions()))
			c.printf("\nStrategy (routers.strategy): where a router sends an Interest\n\n")
			c.printRows(policyRows(forwarding.Strategies()))
		},
	}
}

func policyRows(policies []caching.Info) [][]string {
	var rows [][]string
	for _, policy := range policies {
		rows = append(rows, []string{"  " + policy.Name, policy.Summary})
		for _, param := range policy.Params {
			doc := param.Doc
			if len(param.Choices) > 0 {
				doc += " (" + strings.Join(param.Choices, ", ") + ")"
			}
			rows = append(rows, []string{"", "  " + param.Name + " = " + param.Default + ": " + doc})
		}
	}
	return rows
}
