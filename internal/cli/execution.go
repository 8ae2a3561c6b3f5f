package cli

import (
	"context"
	"fmt"
	"log/slog"

	"github.com/ndnemu/ndnemu/internal/output/watch"
	"github.com/ndnemu/ndnemu/internal/study"
)

// execution is an open cluster whose runs are being observed.
type execution struct {
	study.Execution
	observed *observed
}

// openExecution connects to the cluster that the flags name. The caller closes it.
func openExecution(ctx context.Context, nodes *clusterFlags, observe *observeFlags, prepared *study.Prepared) (*execution, error) {
	e := &execution{Execution: study.Execution{Tracker: new(study.Tracker)}}
	e.Layout = fmt.Sprintf("%d %q %q", nodes.options.Shards, nodes.nodes, nodes.consul.address)
	e.Note, e.Warn = func(text string) { slog.Info(text) }, func(text string) { slog.Warn(text) }
	var err error
	if e.observed, err = observe.start(&e.Tracker.Metrics); err != nil {
		return nil, err
	}
	if e.Cluster, err = nodes.connect(ctx, prepared, observe.profile); err != nil {
		e.observed.stop()
		return nil, err
	}
	return e, nil
}

// showOn takes nil for no page.
func (e *execution) showOn(page *watch.Page) {
	e.Page = page
	page.Follow(e.Cluster, e.Tracker.Progress)
}

func (e *execution) close() {
	e.Cluster.Close()
	e.observed.stop()
}
