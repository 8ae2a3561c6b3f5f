// Package stress finds the highest request rate that a cluster sustains in real time.
package stress

import (
	"context"
	"fmt"
	"log/slog"
	"math"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/internal/cluster"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/input/units"
	"github.com/ndnemu/ndnemu/internal/output/results"
	"github.com/ndnemu/ndnemu/internal/output/tabulate"
	"github.com/ndnemu/ndnemu/internal/output/watch"
	"github.com/ndnemu/ndnemu/internal/study"
)

// Step is one run in real time at a multiple of the scenario's rates.
type Step struct {
	Load                float64 `json:"load"`
	RequestsPerSecond   float64 `json:"requests_per_second"`
	PacketHopsPerSecond float64 `json:"packet_hops_per_second"`
	// FailedShare is above 0 where the emulated links, not the host, are the limit.
	FailedShare float64 `json:"failed_share"`
	results.Realtime
}

func (s Step) verdict() string {
	if s.KeptUp {
		return fmt.Sprintf("kept up at %.4gx the load", s.Load)
	}
	return fmt.Sprintf("fell behind at %.4gx the load", s.Load)
}

// Finding is the outcome for one combination of a sweep.
type Finding struct {
	Params    results.Params `json:"params"`
	Labels    []string       `json:"labels"`
	Placement string         `json:"placement"`
	Eviction  string         `json:"eviction"`
	// Sustained is the highest step that kept up, or nil if none did.
	Sustained *Step  `json:"sustained"`
	Steps     []Step `json:"steps"`
}

// Test is how the rates are raised.
type Test struct {
	Cluster cluster.Cluster
	Tracker *study.Tracker
	Page    *watch.Page   // may be nil
	Step    time.Duration // how long each rate is held
	MaxLoad float64
}

// Check refuses a study whose load cannot be raised.
func Check(s *scenario.Study) error {
	for _, run := range s.Runs {
		for group, client := range run.Scenario.Clients {
			if client.Rate == 0 {
				return run.Scenario.Errorf(fmt.Sprintf("clients.%d", group), "give it a rate, with poisson or constant arrivals", "a stress test raises rates, and this client has none")
			}
			if client.Trace != nil {
				return run.Scenario.Errorf(fmt.Sprintf("clients.%d.trace", group), "give it a popularity instead", "a trace would run out as a stress test raises its rate")
			}
		}
	}
	return nil
}

// Run tests the first seed of each combination. It gives what it has found also along with an error.
func (t Test) Run(ctx context.Context, s *scenario.Study) ([]Finding, error) {
	var findings []Finding
	for i, run := range s.Runs {
		if i > 0 && run.Point == s.Runs[i-1].Point {
			continue
		}
		var finding Finding
		err := climb(t.MaxLoad, func(load float64) (bool, error) { return t.hold(ctx, run, load, &finding) })
		if err != nil {
			return findings, err
		}
		findings = append(findings, finding)
	}
	return findings, nil
}

// hold runs one step and adds it to the finding.
func (t Test) hold(ctx context.Context, run scenario.Run, load float64, finding *Finding) (bool, error) {
	run.Scenario = t.scaled(*run.Scenario, load)
	prepared, err := study.Prepare(ctx, &scenario.Study{Runs: []scenario.Run{run}})
	if err != nil {
		return false, err
	}
	defer prepared.Close()
	var step Step
	how := study.Execution{Cluster: t.Cluster, Realtime: true, Tracker: t.Tracker, Page: t.Page}
	err = prepared.Execute(ctx, how, func(m tabulate.Measurement, timing results.Timing, _ *tabulate.RequestLog) error {
		summary := m.Summarize()
		finding.Params, finding.Labels, finding.Placement, finding.Eviction = summary.Params, summary.Labels, summary.Placement, summary.Eviction
		step = Step{
			Load: load, Realtime: *timing.Realtime, FailedShare: float64(summary.Failed) / float64(max(1, summary.Requests)),
			RequestsPerSecond: float64(summary.Requests) / t.Step.Seconds(), PacketHopsPerSecond: float64(summary.PacketHops) / t.Step.Seconds(),
		}
		t.Page.Finish(m, &summary, step.verdict())
		return nil
	})
	if err != nil {
		return false, err
	}
	slog.Info("step", "run", run.ID, "load", load, "p99_late_ms", math.Round(100*step.LateMillis.P99)/100, "kept_up", step.KeptUp)
	finding.Steps = append(finding.Steps, step)
	if step.KeptUp {
		finding.Sustained = &step
	}
	return step.KeptUp, nil
}

// scaled is the scenario for one step: every client at work throughout, and nothing written per request.
func (t Test) scaled(s scenario.Scenario, load float64) *scenario.Scenario {
	s.Warmup, s.Duration, s.SampleEvery, s.Metrics.RequestLog = scenario.Length{}, scenario.Length{Time: t.Step}, t.Step, false
	s.Clients = slices.Clone(s.Clients)
	for i := range s.Clients {
		client := &s.Clients[i]
		client.Rate *= units.Rate(load)
		client.Start, client.Stop, client.Reshuffle = 0, 0, nil
	}
	return &s
}
