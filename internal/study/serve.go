package study

import (
	"context"
	"errors"

	"github.com/ndnemu/ndnemu/actors"
	"github.com/ndnemu/ndnemu/internal/cluster"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/results"
	"github.com/ndnemu/ndnemu/internal/output/tabulate"
	"github.com/ndnemu/ndnemu/internal/output/watch"
	"github.com/ndnemu/ndnemu/internal/real/faces"
	"github.com/ndnemu/ndnemu/internal/version"
)

// Serve runs the study's first run, whose scenario must be served, until the context ends. It then stores the results.
// Ready is called once applications can connect. The page may be nil.
func (p *Prepared) Serve(ctx context.Context, at []faces.Face, to Destination, page *watch.Page, ready func([]faces.Face)) (Outcome, error) {
	var routers []string
	for _, face := range at {
		routers = append(routers, face.Router)
	}
	served, err := plan.CompileServed(p.Runs[0].Scenario, p.inputs[0], routers)
	if err != nil {
		return Outcome{}, err
	}
	// The sockets come before the folder, so that a face which is refused costs no earlier results.
	hub, err := faces.Listen(ctx, at)
	if err != nil {
		return Outcome{}, err
	}
	defer hub.Close()
	folder, log, err := p.claimAlone(to)
	if folder == nil {
		return Outcome{}, err
	}
	if err == nil {
		err = p.serveInto(ctx, served, hub, folder, log, page, ready)
	}
	log.Reset()
	runs, closeErr := folder.Close()
	return to.conclude(context.WithoutCancel(ctx), runs, errors.Join(err, closeErr))
}

func (p *Prepared) serveInto(ctx context.Context, served *plan.Served, hub *faces.Hub, folder *results.Folder, log *tabulate.RequestLog, page *watch.Page, ready func([]faces.Face)) error {
	job := &cluster.Job{Plan: served.Plan, Live: new(metrics.Live)}
	server, err := actors.NewServer(ctx, served, log.Append, job.Live)
	if err != nil {
		return err
	}
	defer server.Close()
	page.Follow(new(cluster.Local), func() Progress { return Progress{Runs: 1} })
	page.Begin(p.Runs[0], job)
	defer page.End(job)
	ready(hub.Faces)
	totals, usage, err := server.Serve(ctx, hub)
	if err == nil {
		err = totals.Balance()
	}
	if err != nil {
		return err
	}
	m := tabulate.Measurement{Run: p.Runs[0], Plan: served.Plan, Totals: totals}
	m.Run.Scenario = served.Counted
	summary, timing := m.Summarize(), results.Timing{ID: m.Run.ID, Realtime: results.JudgeLateness(&usage.Lateness)}
	timing.AddNode(cluster.LocalNode, version.Own(), usage)
	page.Finish(m, &summary, "")
	return folder.Add(summary, timing, func(dir string) error { return m.WriteTables(dir, summary, log) })
}
