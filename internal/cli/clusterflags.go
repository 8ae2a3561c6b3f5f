package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/ndnemu/ndnemu/internal/badinput"
	"github.com/ndnemu/ndnemu/internal/cluster"
	"github.com/ndnemu/ndnemu/internal/plan"
	"github.com/ndnemu/ndnemu/internal/study"
)

// clusterFlags say where runs are made.
type clusterFlags struct {
	shards int
}

func (f *clusterFlags) addTo(command *cobra.Command) {
	command.Flags().IntVar(&f.shards, "shards", 0, "shards of a run on each node (default: whatever is fastest)")
}

// connect gives the cluster for a study. The caller closes it.
func (f *clusterFlags) connect(_ context.Context, _ *study.Prepared, profiled bool) (cluster.Cluster, error) {
	if f.shards < 0 || f.shards > plan.MaxShards {
		return nil, badinput.At("--shards", 0, "leave it out to get the fastest", "must be from 1 to %d", plan.MaxShards)
	}
	return &cluster.Local{Shards: f.shards, Profiled: profiled}, nil
}
