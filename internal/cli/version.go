package cli

import (
	"runtime"

	"github.com/spf13/cobra"

	"github.com/ndnemu/ndnemu/internal/version"
)

func init() { commands = append(commands, versionCommand) }

func versionCommand(c *console) *cobra.Command {
	return &cobra.Command{
		Use:     "version",
		Short:   "Print the version, which a controller and its nodes must share",
		Example: "  ndnemu version",
		Args:    cobra.NoArgs,
		Run: func(*cobra.Command, []string) {
			c.printf("ndnemu %s (%s, %s/%s)\n", version.String(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
		},
	}
}
