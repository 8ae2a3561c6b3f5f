package actors

import (
	"context"
	"time"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/ndnemu/ndnemu/internal/model/layout"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/real/faces"
	"github.com/ndnemu/ndnemu/internal/real/ndn"
)

// Server is a run on one shard and on the wall clock, which real applications attach to.
type Server struct {
	run   *run
	real  *realTraffic
	setup time.Duration
}

// NewServer stands at time 0. The caller closes it.
func NewServer(ctx context.Context, p *plan.Served, log Log, live *metrics.Live) (*Server, error) {
	began := time.Now()
	// The end of the context stops the serving, but the requests that are open must still end.
	r, err := newRun(context.WithoutCancel(ctx), p.Plan, layout.Execution{Shards: []int{1}, Log: log, Live: live})
	if err != nil {
		return nil, err
	}
	r.longestLifetime = max(r.longestLifetime, ndn.UsualLifetime)
	traffic := newRealTraffic(p, r.shards[0])
	err = r.spawn(func(index int, number int32) actor.Actor {
		if gateway := traffic.newGateway(number); gateway != nil {
			return gateway
		}
		return r.newActor(index, number)
	})
	if err != nil {
		r.close()
		return nil, err
	}
	traffic.watchStores()
	return &Server{r, traffic, time.Since(began)}, nil
}

// Serve carries the packets of a hub, whose faces are the plan's gateways, until the context ends. It then closes the
// hub, and ends the run as Run does.
func (s *Server) Serve(ctx context.Context, hub *faces.Hub) (*metrics.Totals, metrics.Usage, error) {
	began, r := time.Now(), s.run
	s.real.hub = hub
	end := r.engine.Serve(ctx, s.real, hub.Wake)
	hub.Close()
	s.real.stop()
	r.shorten(end)
	r.shards[0].recorder.SampleToEnd()
	totals, err := r.finish()
	return totals, r.usage(s.setup, time.Since(began)), err
}

// Close stops the actors.
func (s *Server) Close() { s.run.close() }
