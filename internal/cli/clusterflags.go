package cli

import (
	"context"
	"log/slog"
	"time"

	"github.com/spf13/cobra"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/cluster"
	"github.com/ndnemu/ndnemu/internal/cluster/locate"
	"github.com/ndnemu/ndnemu/internal/cluster/protocol"
	"github.com/ndnemu/ndnemu/internal/cluster/remote"
	"github.com/ndnemu/ndnemu/internal/cluster/trust"
	"github.com/ndnemu/ndnemu/internal/model/layout"
	"github.com/ndnemu/ndnemu/internal/study"
)

// clusterFlags say where runs are made.
type clusterFlags struct {
	options remote.Options
	nodes   []string
	consul  consulFlags
	tls     string
	given   func(flag string) bool
}

type consulFlags struct{ address, service string }

func (f *consulFlags) addTo(command *cobra.Command, verb string) {
	command.Flags().StringVar(&f.address, "consul", "", verb+" the Consul agent at `ADDR`; \""+locate.FromEnvironment+"\" takes CONSUL_HTTP_ADDR")
	command.Flags().StringVar(&f.service, "consul-service", locate.DefaultService, "`NAME` of the nodes' service in Consul")
}

func (f *clusterFlags) addTo(command *cobra.Command) {
	flags, options := command.Flags(), &f.options
	flags.IntVar(&options.Shards, "shards", 0, "shards of a run on each node (default: whatever is fastest)")
	flags.StringSliceVar(&f.nodes, "nodes", nil, "run on the nodes at `HOST:PORT,...`; a DNS name stands for all its addresses")
	f.consul.addTo(command, "run on the nodes registered in")
	flags.IntVar(&options.MinNodes, "min-nodes", 0, "wait until `N` nodes are free (default: one for each entry of --nodes; 1 with --consul)")
	flags.DurationVar(&options.Wait, "wait", 30*time.Second, "how long to wait for nodes, at the start and whenever none is left")
	flags.BoolVar(&options.Split, "split", false, "spread every run over all nodes, in place of giving each node runs of its own")
	flags.StringVar(&f.tls, "tls", "", "`DIR` with ca.crt, controller.crt and controller.key, for mutual TLS with the nodes")
	flags.BoolVar(&options.Insecure, "insecure", false, "do not warn of plain text to nodes beyond loopback")
	flags.BoolVar(&options.MixedArchitectures, "mixed-arch", false, "accept nodes of another architecture, on which a policy of your own may round differently")
	flags.BoolVar(&options.MixedBuilds, "mixed-builds", false, "accept nodes built from other code, on which a policy of your own may round differently")
	command.MarkFlagsMutuallyExclusive("nodes", "consul")
	command.MarkFlagsMutuallyExclusive("tls", "insecure")
	f.given = flags.Changed
}

// connect gives the cluster for a study. The caller closes it.
func (f *clusterFlags) connect(ctx context.Context, prepared *study.Prepared, profiled bool) (cluster.Cluster, error) {
	options := f.options
	if err := f.check(); err != nil {
		return nil, err
	}
	var err error
	switch {
	case f.given("nodes"):
		options.Source, err = locate.NewList(f.nodes)
	case f.given("consul"):
		options.Source, err = locate.NewConsul(f.consul.address, f.consul.service)
	default:
		if options.Split {
			slog.Warn("--split has no effect without --nodes or --consul; --shards splits a run over this machine's cores")
		}
		return &cluster.Local{Shards: options.Shards}, nil
	}
	if err != nil {
		return nil, err
	}
	if options.Identity, err = trust.Load(f.tls, trust.Controller); err != nil {
		return nil, err
	}
	options.Profiled = profiled
	for _, run := range prepared.Runs {
		options.Scenarios = append(options.Scenarios, run.Scenario)
	}
	nodes, err := remote.Connect(ctx, options)
	if err != nil {
		return nil, err
	}
	return nodes, nil
}

func (f *clusterFlags) check() error {
	switch options := &f.options; {
	case options.Shards < 0 || options.Shards > layout.MaxShards:
		return badinput.At("--shards", 0, "leave it out to get the fastest", "must be from 1 to %d", layout.MaxShards)
	case options.MinNodes < 0 || options.MinNodes > protocol.MaxNodes:
		return badinput.At("--min-nodes", 0, "", "must be from 1 to %d", protocol.MaxNodes)
	case options.MinNodes > 0 && !f.given("nodes") && !f.given("consul"):
		return badinput.At("--min-nodes", 0, "add --nodes or --consul", "there is nowhere to look for nodes")
	case options.Wait < 0:
		return badinput.At("--wait", 0, "write 0s to look only once", "it cannot be negative")
	}
	return nil
}
