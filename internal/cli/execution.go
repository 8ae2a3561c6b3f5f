package cli

import (
	"context"
	"fmt"
	"log/slog"

	"github.com/ndnemu/ndnemu/internal/study"
)

// execution is an open cluster whose runs are being observed.
type execution struct {
	study.Execution
	watch *watch
}

// openExecution connects to the cluster that the flags name. The caller closes it.
func openExecution(ctx context.Context, nodes *clusterFlags, observed *observeFlags, prepared *study.Prepared) (*execution, error) {
	e := &execution{Execution: study.Execution{Tracker: new(study.Tracker)}}
	e.Layout = fmt.Sprintf("%d %q %q", nodes.options.Shards, nodes.nodes, nodes.consul.address)
	e.Note, e.Warn = func(text string) { slog.Info(text) }, func(text string) { slog.Warn(text) }
	var err error
	if e.watch, err = observed.start(&e.Tracker.Metrics); err != nil {
		return nil, err
	}
	if e.Cluster, err = nodes.connect(ctx, prepared, observed.profile); err != nil {
		e.watch.stop()
		return nil, err
	}
	return e, nil
}

func (e *execution) close() {
	e.Cluster.Close()
	e.watch.stop()
}
