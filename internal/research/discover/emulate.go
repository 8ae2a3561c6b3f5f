package discover

import (
	"context"
	"maps"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/internal/cluster"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/input/trace"
	"github.com/ndnemu/ndnemu/internal/input/units"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// emulate runs a scenario with a probe added, and gives the probe's requests in the order of its script.
// With no rate, each request follows the last answer.
func emulate(ctx context.Context, s *scenario.Scenario, inputs plan.Inputs, at site, requests *script, rate units.Rate) ([]metrics.Request, error) {
	if s.Warmup.Requests != 0 {
		return nil, s.Errorf("warmup", "give it as a time", "the probe starts when the warm-up ends, which a number of requests does not say")
	}
	if s.Routers.Budget != nil {
		// The probe's own names and endpoints must not change the caches that it looks at.
		unprobed, err := plan.Compile(s, inputs)
		if err != nil {
			return nil, err
		}
		inputs.Budget = unprobed.Budget
	}
	if s.Events != nil {
		return nil, s.Errorf("events", "remove them", "the probe needs a path and caches that stay as they are")
	}
	spool, err := requests.spool()
	if err != nil {
		return nil, err
	}
	traces := map[int]*trace.Spool{len(s.Clients): spool}
	maps.Copy(traces, inputs.Traces)
	inputs.Traces = traces
	compiled, err := plan.Compile(withProbe(s, at, len(requests.asks), rate), inputs)
	if err != nil {
		return nil, err
	}
	if strategy := compiled.Strategy(); strategy.OffPath {
		return nil, s.Errorf("routers.strategy", "use best-route", "the probe tells caches by their place on its path, which %s leaves", strategy.Name)
	}
	if name, key := compiled.HostedPolicy(); compiled.Hosted() {
		return nil, s.Errorf(key, "choose another", "the probe needs caches that only the Interests on its path reach and fill, and %s acts on its own", name)
	}
	// multipath settles on one path for each name.
	for names, keys := compiled.SpreadingStrategies(); compiled.Strays && len(names) > 0; names, keys = names[1:], keys[1:] {
		if slices.Contains([]string{"multicast", "random", "asf"}, names[0]) {
			return nil, s.Errorf(keys[0], "use best-route", "the probe needs one path, and %s uses several", names[0])
		}
	}
	running, stop := context.WithCancel(ctx)
	defer stop()
	log := &probeLog{client: int32(len(compiled.Clients) - 1), requests: make([]metrics.Request, len(requests.asks)), done: stop}
	log.Reset()
	// One shard, so that the cross traffic keeps the probe's part of the log flowing.
	_, err = (&cluster.Local{Shards: 1}).Execute(running, &cluster.Job{ID: "probe", Plan: compiled, Live: new(metrics.Live), Log: log})
	if log.ended == len(log.requests) {
		err = nil
	}
	return log.requests, err
}

// withProbe adds the probe's client and producers after the others, whose places and random streams
// therefore stay as they were.
func withProbe(s *scenario.Scenario, at site, requests int, rate units.Rate) *scenario.Scenario {
	prefix := "/probe"
	for slices.ContainsFunc(s.Producers, func(p scenario.Producer) bool { return p.Prefix == prefix }) ||
		slices.ContainsFunc(s.Clients, func(c scenario.Client) bool { return c.Prefix == prefix }) {
		prefix += "-"
	}
	// A retransmission would be served by the copies that its lost forerunner left, so there is none.
	client := scenario.Client{
		Prefix: prefix, At: named(at.router), PerRouter: 1, Trace: &traceSpec,
		Arrivals: scenario.Closed, Lifetime: at.lifetime, Start: s.Warmup.Time,
	}
	each := at.lifetime.Seconds()
	if rate != 0 {
		client.Arrivals, client.Rate, each = scenario.Constant, rate, each+1/float64(rate)
	}
	probed := *s
	probed.Clients = append(slices.Clone(s.Clients), client)
	probed.Producers = append(slices.Clone(s.Producers), scenario.Producer{Prefix: prefix, At: named(at.producers...), Payload: scenario.FixedPayload(at.payload)})
	// This is only a bound: the run is stopped once the probe is done.
	probed.Duration = scenario.Length{Time: time.Duration(min(float64(requests+1)*each, scenario.MaxTime.Seconds()) * float64(time.Second))}
	probed.SampleEvery = probed.Warmup.Time + probed.Duration.Time
	probed.Metrics = scenario.Metrics{RequestLog: true}
	return &probed
}

func named(routers ...string) scenario.Selector {
	return scenario.Selector{Among: scenario.Places{Names: routers}}
}

// probeLog keeps the requests of one client, and calls done when it has them all.
type probeLog struct {
	client   int32
	requests []metrics.Request
	ended    int
	done     func()
}

func (l *probeLog) Append(_ int, requests []metrics.Request) error {
	for _, request := range requests {
		if request.Client == l.client {
			l.requests[request.Serial-1] = request
			l.ended++
		}
	}
	if l.ended == len(l.requests) {
		l.done()
	}
	return nil
}

func (l *probeLog) Reset() {
	l.ended = 0
	for i := range l.requests {
		l.requests[i] = metrics.Request{Source: metrics.Failed}
	}
}
