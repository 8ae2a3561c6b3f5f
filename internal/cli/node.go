package cli

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/cluster/locate"
	"github.com/ndnemu/ndnemu/internal/cluster/node"
	"github.com/ndnemu/ndnemu/internal/cluster/trust"
	"github.com/ndnemu/ndnemu/internal/output/observe"
	"github.com/ndnemu/ndnemu/internal/version"
)

type nodeFlags struct {
	options node.Options
	tls     string
	consul  consulFlags
	live    liveFlags
}

// Node runs the ndnemu-node command and gives its exit status.
func Node(args []string) int {
	var flags nodeFlags
	root := &cobra.Command{
		Use:   "ndnemu-node",
		Short: "Make runs for an ndnemu controller",
		Long: "Make runs for `ndnemu run --nodes` or `--consul`, for one controller at a time, until stopped.\n" +
			"Each flag can also be set as a variable: --packet-port as NDNEMU_PACKET_PORT.",
		Version: version.String(),
		Example: "  ndnemu-node --listen 127.0.0.1:7401\n" +
			"  ndnemu-node --listen 0.0.0.0:7400 --tls certs\n" +
			"  ndnemu-node --listen 0.0.0.0:7400 --tls certs --consul 127.0.0.1:8500",
		// Arguments are checked before the hook that reads the flags for logging.
		Args: func(command *cobra.Command, args []string) error {
			return cmp.Or(cobra.NoArgs(command, args), setFromEnvironment(command.Flags()))
		},
		RunE: func(command *cobra.Command, _ []string) error { return flags.serve(command.Context()) },
	}
	flags.addTo(root)
	return newConsole().execute(root, args, "text")
}

func (f *nodeFlags) addTo(command *cobra.Command) {
	flags, options := command.Flags(), &f.options
	flags.StringVar(&options.Listen, "listen", locate.JoinAddress("127.0.0.1", locate.DefaultPort), "control port's `HOST:PORT`; beyond loopback it needs --tls or --insecure")
	flags.StringVar(&options.Advertise, "advertise", "", "`HOST:PORT` at which others reach the control port (default: as the controller reaches it)")
	flags.IntVar(&options.PacketPort, "packet-port", 0, fmt.Sprintf("`PORT` for packets from other nodes (default: the control port + %d; on loopback a free one)", node.PacketPortOffset))
	flags.StringVar(&options.PacketAdvertise, "packet-advertise", "", "`HOST:PORT` at which other nodes reach the packet port, where ports are mapped")
	flags.IntVar(&options.Shards, "shards", 0, "shards to keep at work at once (default: one for each core within the CPU limit)")
	flags.StringVar(&f.tls, "tls", "", "`DIR` with ca.crt, node.crt and node.key, for mutual TLS on both ports")
	flags.BoolVar(&options.Insecure, "insecure", false, "listen beyond loopback without TLS")
	f.consul.addTo(command, "register in")
	f.live.addTo(command)
	addMemoryFlag(command)
}

// setFromEnvironment fills in the flags that the command line left out.
func setFromEnvironment(flags *pflag.FlagSet) (problem error) {
	flags.VisitAll(func(flag *pflag.Flag) {
		name := "NDNEMU_" + strings.ToUpper(strings.ReplaceAll(flag.Name, "-", "_"))
		value := os.Getenv(name)
		if value == "" || flag.Changed || flag.Name == "help" || flag.Name == "version" {
			return
		}
		if flags.Set(flag.Name, value) != nil {
			problem = badinput.At(name, 0, "write what --"+flag.Name+" takes", "%q is no %s", value, flag.Value.Type())
		}
	})
	return problem
}

func (f *nodeFlags) serve(ctx context.Context) (err error) {
	if f.options.Identity, err = trust.Load(f.tls, trust.Node); err != nil {
		return err
	}
	if f.consul.address != "" {
		if f.options.Consul, err = locate.NewConsul(f.consul.address, f.consul.service); err != nil {
			return err
		}
	}
	worker, err := node.Listen(ctx, f.options)
	if err != nil {
		return err
	}
	observer, err := f.live.start(observe.Process{Role: "node", Node: worker.Name(), Runs: worker.Runs(), Health: ctx.Err})
	if err != nil {
		worker.Close()
		return err
	}
	defer observer.Stop()
	defer slog.Info("stopped")
	return worker.Serve(ctx)
}
