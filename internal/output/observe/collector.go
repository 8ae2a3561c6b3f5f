package observe

import (
	"github.com/prometheus/client_golang/prometheus"

	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/version"
)

// counter is a metric with a series for each policy.
type counter struct {
	desc  *prometheus.Desc
	value func(metrics.Counts) float64
}

func newCounter(name, help string, value func(metrics.Counts) float64) counter {
	return counter{prometheus.NewDesc("ndnemu_"+name, help, []string{PlacementLabel, EvictionLabel, PolicyLabel}, nil), value}
}

var counters = []counter{
	newCounter("requests_total", "Requests made by clients.", func(c metrics.Counts) float64 { return float64(c.Requests) }),
	newCounter("packets_total", "Interests and Data delivered over a link.", func(c metrics.Counts) float64 { return float64(c.Packets) }),
	newCounter("lookups_total", "Look-ups in content stores.", func(c metrics.Counts) float64 { return float64(c.Lookups) }),
	newCounter("hits_total", "Look-ups that found the Data.", func(c metrics.Counts) float64 { return float64(c.Hits) }),
	newCounter("drops_total", "Packets lost on links.", func(c metrics.Counts) float64 { return float64(c.Drops) }),
	newCounter("virtual_time_seconds_total", "Virtual time covered, added up over runs.", func(c metrics.Counts) float64 { return c.Now.Seconds() }),
	newCounter("waiting_seconds_total", "Wall time spent waiting for other shards and nodes, added up over shards.", func(c metrics.Counts) float64 { return c.Waiting.Seconds() }),
}

var (
	runsEnded   = prometheus.NewDesc("ndnemu_runs_total", "Runs that have ended.", []string{"outcome"}, nil)
	runsActive  = prometheus.NewDesc("ndnemu_runs_active", "Runs under way.", nil, nil)
	runsPlanned = prometheus.NewDesc("ndnemu_runs_planned", "Runs that this controller set out to make; 0 on a node.", nil, nil)
	buildInfo   = prometheus.NewDesc("ndnemu_build_info", "Always 1; the labels describe the process.", []string{"role", "version"}, nil)
)

// collector works the metrics out when they are scraped.
type collector struct{ Process }

func (collector) Describe(out chan<- *prometheus.Desc) {
	for _, c := range counters {
		out <- c.desc
	}
	for _, desc := range []*prometheus.Desc{runsEnded, runsActive, runsPlanned, buildInfo} {
		out <- desc
	}
}

func (c collector) Collect(out chan<- prometheus.Metric) {
	now := c.Runs.standing()
	// An idle node shows zeros, so that it can be told from one that lacks the metrics.
	if len(now.totals) == 0 {
		now.totals = map[policy]metrics.Counts{{}: {}}
	}
	for p, counts := range now.totals {
		for _, c := range counters {
			out <- prometheus.MustNewConstMetric(c.desc, prometheus.CounterValue, c.value(counts), p.placement, p.eviction, p.full)
		}
	}
	out <- prometheus.MustNewConstMetric(runsEnded, prometheus.CounterValue, float64(now.finished), "finished")
	out <- prometheus.MustNewConstMetric(runsEnded, prometheus.CounterValue, float64(now.failed), "failed")
	out <- prometheus.MustNewConstMetric(runsActive, prometheus.GaugeValue, float64(now.running))
	out <- prometheus.MustNewConstMetric(runsPlanned, prometheus.GaugeValue, float64(now.planned))
	out <- prometheus.MustNewConstMetric(buildInfo, prometheus.GaugeValue, 1, c.Role, version.String())
}
