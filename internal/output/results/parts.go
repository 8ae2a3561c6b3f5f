package results

import (
	"slices"

	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// Files sums up a run with files of chunks. docs/chunks.md defines each field.
type Files struct {
	Downloads      int64   `json:"downloads"`
	Failed         int64   `json:"failed"`
	DownloadMillis Delay   `json:"download_ms"`
	CopiesPerChunk float64 `json:"copies_per_chunk"`
	SkipFraction   float64 `json:"skip_fraction"`
	SkipError      float64 `json:"skip_error"`
	MaxSkipError   float64 `json:"max_skip_error"`
}

// Reservations sets the requests for reserved files beside the others. docs/chunks.md defines each field.
type Reservations struct {
	Reserved Requests `json:"reserved"`
	Other    Requests `json:"other"`
}

// Requests sums up some of a run's requests.
type Requests struct {
	Requests int64   `json:"requests"`
	HitRatio float64 `json:"hit_ratio"`
	MeanHops float64 `json:"mean_hops"`
}

// Classes sums up a run with traffic classes. docs/chunks.md defines each field.
type Classes struct {
	Partition string  `json:"partition"`
	MissRatio float64 `json:"miss_ratio"`
	// Learning counts the routers that choose their own split, and Fits how often they did.
	Learning int `json:"learning_routers"`
	Fits     int `json:"fits"`
	// Sharing counts those of them that found no split better than sharing.
	Sharing int     `json:"sharing_routers,omitempty"`
	Each    []Class `json:"each"`
}

// Class adds up one traffic class over all routers.
type Class struct {
	Prefix    string  `json:"prefix"`
	Lookups   int64   `json:"lookups"`
	MissRatio float64 `json:"miss_ratio"`
}

// Memory sums up the routers that have a memory model. docs/chunks.md defines each field.
type Memory struct {
	RouterLatencyNanos float64 `json:"router_latency_ns"`
	StoreDelayNanos    float64 `json:"store_delay_ns"`
	MaxQueueLength     float64 `json:"max_queue_length"`
	MaxLoad            float64 `json:"max_load"`
	BusiestRouter      string  `json:"busiest_router"`
	BusiestMemory      string  `json:"busiest_memory"`
}

// TraceUse says how much of one client group's trace a run got through. docs/metrics.md defines each field.
type TraceUse struct {
	Group              int     `json:"group"`
	Requests           int64   `json:"requests"`
	InWarmup           int64   `json:"in_warmup"`
	Measured           int64   `json:"measured"`
	LastRequestSeconds float64 `json:"last_request_seconds"`
}

// unsaturated is a memory's load up to which it still grows in proportion to the request rate.
const unsaturated = 0.9

// Unsaturated reports whether the point's memories were at work and had room, so that its request rate
// over its max_load estimates the rate at which they saturate.
func (p Point) Unsaturated() bool {
	return !slices.ContainsFunc(p, func(r Run) bool { return r.Memory == nil || r.Memory.MaxLoad == 0 }) &&
		p.Estimate(metrics.HighestLoad).Mean < unsaturated
}
