// Package results is the result folder: its summaries, and how it is claimed, filled, read and packed.
package results

import (
	"bytes"
	"encoding/json"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// Version is that of the folder format. Fields and files may be added without changing it.
const Version = 1

// Revision rises with each release whose corrections change what a scenario gives; docs/compatibility.md
// lists them. Runs of two revisions never share a folder.
const Revision = 2

// Summary is summary.json.
type Summary struct {
	Version int   `json:"version"`
	Runs    []Run `json:"runs"`
}

// Run is the outcome of one run. docs/metrics.md defines each field.
type Run struct {
	ID     string `json:"id"`
	Seed   uint64 `json:"seed"`
	Params Params `json:"params"`
	// Labels has a short text for each of Params. Runs of one Point differ in their seed only.
	Labels    []string `json:"labels"`
	Point     int      `json:"point"`
	Placement string   `json:"placement"`
	Eviction  string   `json:"eviction"`

	Requests          int64   `json:"requests"`
	FromCache         int64   `json:"from_cache"`
	FromProducer      int64   `json:"from_producer"`
	Failed            int64   `json:"failed"`
	HitRatio          float64 `json:"hit_ratio"`
	Lookups           int64   `json:"lookups"`
	Hits              int64   `json:"hits"`
	LookupHitRatio    float64 `json:"lookup_hit_ratio"`
	Aggregated        int64   `json:"aggregated"`
	ProducerInterests int64   `json:"producer_interests"`
	MeanHops          float64 `json:"mean_hops"`
	DelayMillis       Delay   `json:"delay_ms"`
	Retransmissions   int64   `json:"retransmissions"`
	Drops             int64   `json:"drops"`

	CachedItems         int64   `json:"cached_items"`
	DistinctCachedItems int64   `json:"distinct_cached_items"`
	CopiesPerContent    float64 `json:"copies_per_content"`
	CapacityOnRoutes    int64   `json:"capacity_on_routes"`
	Evictions           int64   `json:"evictions"`

	PacketHops         int64   `json:"packet_hops"`
	TrueCost           int64   `json:"true_cost"`
	MaxLinkUtilization float64 `json:"max_link_utilization"`
	WarmupSeconds      float64 `json:"warmup_seconds"`
	MeasuredSeconds    float64 `json:"measured_seconds"`

	// These are absent from a run that does not use what they measure.
	Files        *Files        `json:"files,omitempty"`
	Reservations *Reservations `json:"reservations,omitempty"`
	Classes      *Classes      `json:"classes,omitempty"`
	Memory       *Memory       `json:"memory,omitempty"`

	// Counted holds, by name, the metrics of the table that have no field here. MarshalJSON writes them and
	// the Additions as if they were fields.
	Counted   map[string]float64 `json:"-"`
	Additions `json:"-"`
}

// Additions are the fields that the first release lacked.
type Additions struct {
	// RequestsWanted is the scenario's duration, if that is in requests.
	RequestsWanted int64      `json:"requests_wanted,omitempty"`
	Traces         []TraceUse `json:"traces,omitempty"`
	// FullLabels stands beside Labels where one of those was shortened.
	FullLabels []string  `json:"full_labels,omitempty"`
	Groups     []Group   `json:"groups,omitempty"`
	Ceilings   *Ceilings `json:"ceilings,omitempty"`
	// WindowGroups counts the client groups that have a window.
	WindowGroups int `json:"window_groups,omitempty"`
	// Counters are those that the run's policies declare.
	Counters map[string]int64 `json:"counters,omitempty"`
}

// FullLabel is the whole text of the swept value at an index.
func (r *Run) FullLabel(index int) string {
	if index < len(r.FullLabels) {
		return r.FullLabels[index]
	}
	return r.Labels[index]
}

// Delay sums up a distribution of delays.
type Delay struct {
	Mean float64 `json:"mean"`
	P50  float64 `json:"p50"`
	P95  float64 `json:"p95"`
	P99  float64 `json:"p99"`
	Max  float64 `json:"max"`
}

// DescribeDelays sums up a histogram.
func DescribeDelays(h *metrics.Histogram) Delay {
	return Delay{
		Mean: h.Total().MeanMillis(), Max: millis(h.Max),
		P50: h.QuantileMillis(0.5), P95: h.QuantileMillis(0.95), P99: h.QuantileMillis(0.99),
	}
}

func millis(d time.Duration) float64 { return float64(d) / 1e6 }

// Params is a JSON object that keeps its order: a run's swept values, in the order of the sweep.
type Params []Param

// Param is one member of Params.
type Param struct {
	Key   string
	Value json.RawMessage
}

// MarshalJSON writes the object.
func (p Params) MarshalJSON() ([]byte, error) {
	var members [][]byte
	for _, param := range p {
		key, err := json.Marshal(param.Key)
		if err != nil {
			return nil, err
		}
		members = append(members, slices.Concat(key, []byte(":"), param.Value))
	}
	return slices.Concat([]byte("{"), bytes.Join(members, []byte(",")), []byte("}")), nil
}

// UnmarshalJSON reads the object.
func (p *Params) UnmarshalJSON(text []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(text))
	if opening, err := decoder.Token(); err != nil || opening != json.Delim('{') {
		return errors.New("params is not an object")
	}
	*p = nil
	for decoder.More() {
		key, err := decoder.Token()
		if err != nil {
			return err
		}
		var param Param
		param.Key, _ = key.(string)
		if err := decoder.Decode(&param.Value); err != nil {
			return err
		}
		*p = append(*p, param)
	}
	return nil
}

// Point is the repeats of one combination of swept values.
type Point []Run

// Points groups runs that are in the order of their study.
func Points(runs []Run) []Point {
	var points []Point
	for i, run := range runs {
		if i == 0 || run.Point != runs[i-1].Point {
			points = append(points, nil)
		}
		points[len(points)-1] = append(points[len(points)-1], run)
	}
	return points
}

// Estimate is the mean of a metric over the repeats in which it is defined.
func (p Point) Estimate(metric *metrics.Metric) metrics.Estimate {
	var values []float64
	for i := range p {
		if value := p[i].Value(metric); !math.IsNaN(value) {
			values = append(values, value)
		}
	}
	return metrics.Mean(values)
}
