// Package cli is the commands and flags of the controller and the node.
package cli

import (
	"github.com/spf13/cobra"

	"github.com/ndnemu/ndnemu/internal/version"
)

// commands are the controller's. Each adds itself from its own file.
var commands []func(*console) *cobra.Command

// Controller runs the ndnemu command and gives its exit status.
func Controller(args []string) int {
	c := newConsole()
	root := &cobra.Command{
		Use:     "ndnemu",
		Short:   "Emulate Named Data Networking caches",
		Version: version.String(),
		Example: "  ndnemu example --out examples\n  ndnemu run examples/mapc-grid.yaml\n  ndnemu check my-scenario.yaml\n  ndnemu policies",
	}
	for _, command := range commands {
		root.AddCommand(command(c))
	}
	return c.execute(root, args, "plain")
}
