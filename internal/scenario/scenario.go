// Package scenario reads scenario files, applies --set and sweeps, and checks what can be checked
// without the topology.
package scenario

import (
	"time"

	"github.com/ndnemu/ndnemu/internal/units"
)

// Scenario is one choice of parameters with every default filled in.
type Scenario struct {
	Version int           `yaml:"version"`
	Seed    uint64        `yaml:"seed"`
	Repeats int           `yaml:"repeats"`
	Warmup  time.Duration `yaml:"warmup"`
	// Duration is 0 when every client replays a trace to its end.
	Duration time.Duration `yaml:"duration,omitempty"`
	// SampleEvery is 0 only with no Duration; the interval then grows with the run.
	SampleEvery time.Duration `yaml:"sample_every,omitempty"`

	Topology  Topology   `yaml:"topology"`
	Packets   Packets    `yaml:"packets"`
	Routers   Routers    `yaml:"routers"`
	Producers []Producer `yaml:"producers"`
	Clients   []Client   `yaml:"clients"`
	Metrics   Metrics    `yaml:"metrics"`
}

// Packets are sizes on the wire.
type Packets struct {
	InterestSize units.Size `yaml:"interest_size"`
	DataOverhead units.Size `yaml:"data_overhead"`
}

// Metrics chooses how much detail a run keeps.
type Metrics struct {
	// Contents is how many contents of each prefix get a row of their own; the rest share ranges.
	Contents   int  `yaml:"contents"`
	RequestLog bool `yaml:"request_log"`
}
