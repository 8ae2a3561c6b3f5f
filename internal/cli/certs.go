package cli

import (
	"fmt"
	"log/slog"
	"time"

	"github.com/spf13/cobra"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/cluster/trust"
)

func init() { commands = append(commands, certsCommand) }

func certsCommand(*console) *cobra.Command {
	const mostDays = 36500
	var days int
	command := &cobra.Command{
		Use:   "certs DIR",
		Short: "Make certificates for a cluster",
		Long: "Make an authority, and certificates for the controller and the nodes that work at any address.\n" +
			"Nodes need ca.crt, node.crt and node.key; the controller ca.crt, controller.crt and controller.key.",
		Example: "  ndnemu certs certs\n  ndnemu-node --listen 0.0.0.0:7400 --tls certs\n" +
			"  ndnemu run examples/mapc-grid.yaml --nodes a:7400,b:7400 --tls certs",
		Args: cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			if days < 1 || days > mostDays {
				return badinput.At("--days", 0, "", "must be from 1 to %d", mostDays)
			}
			until := time.Now().AddDate(0, 0, days)
			if err := trust.Create(args[0], until); err != nil {
				return err
			}
			slog.Info(fmt.Sprintf("certificates are in %s, valid until %s; copy ca.crt, node.crt and node.key to each node, and name the folder with --tls",
				args[0], until.Format(time.DateOnly)))
			return nil
		},
	}
	command.Flags().IntVar(&days, "days", 1825, "how long they are valid")
	return command
}
