// Package scenario reads scenario files, applies --set and sweeps, and checks what can be checked
// without the topology.
//
// The format is declared by the struct tags of Scenario and its sections; see field for the tags. A
// new section is a struct and a field: reading, errors, --set, sweeps and writing follow from those.
package scenario

import (
	"math"
	"path/filepath"
	"time"

	"github.com/ndnemu/ndnemu/internal/input/units"
)

// Scenario is one choice of parameters with every default filled in.
type Scenario struct {
	Version int    `yaml:"version" default:"1" min:"1"`
	Seed    uint64 `yaml:"seed" default:"1"`
	Repeats int    `yaml:"repeats" default:"1" min:"1" max:"10000"`
	Warmup  Length `yaml:"warmup"`
	// Duration is zero when every client replays a trace to its end.
	Duration Length `yaml:"duration,omitempty"`
	// SampleEvery may be 0 where the scenario does not give the run's length as a time.
	SampleEvery time.Duration `yaml:"sample_every,omitempty" min:"1ns" max:"3650d"`

	Topology  Topology   `yaml:"topology" example:"{grid: {rows: 3, columns: 3}}"`
	Packets   Packets    `yaml:"packets"`
	Routers   Routers    `yaml:"routers"`
	Producers []Producer `yaml:"producers,traffic" example:"[{prefix: /video, at: r0, contents: 1000}]"`
	Clients   []Client   `yaml:"clients,traffic" example:"[{at: {random: 1}, rate: 100/s}]"`
	Routing   Routing    `yaml:"routing,omitempty"`
	Events    []Event    `yaml:"events,omitempty"`
	Metrics   Metrics    `yaml:"metrics"`

	// Steppable wires the whole network, so that no event changes what happens before it.
	Steppable bool `yaml:"steppable,omitempty"`
	// StoppedAt is when a stepped run was cut short. All else is as its whole length would have it.
	StoppedAt time.Duration `yaml:"stopped_at,omitempty" min:"1ns" max:"3650d"`

	// BaseDir is the absolute folder where relative paths start. It is empty if no file is named.
	BaseDir string `yaml:"base_dir,omitempty"`

	// Served says that real applications attach, and that the run lasts until it is stopped. No key sets it.
	Served bool

	source *node    // what it was decoded from, for the places in errors
	swept  []string // the keys of the sweep
}

// Packets are sizes on the wire.
type Packets struct {
	InterestSize units.Size `yaml:"interest_size" default:"40B" max:"1GiB"`
	DataOverhead units.Size `yaml:"data_overhead" default:"50B" max:"1GiB"`
	// NackSize is nil for the size of an Interest and its link header.
	NackSize *units.Size `yaml:"nack_size,omitempty" max:"1GiB"`
}

// Metrics chooses how much detail a run keeps.
type Metrics struct {
	// Contents is how many contents of each prefix get a row of their own; the rest share ranges.
	Contents   int  `yaml:"contents" default:"100" min:"0" max:"10000"`
	RequestLog bool `yaml:"request_log"`
	// CeilingNames bounds the names that are counted for the ceilings, beside those of catalogues. 0 turns them off.
	CeilingNames *int `yaml:"ceiling_names,omitempty" min:"0" max:"20000000"`
}

// Path resolves a file named in the scenario.
func (s *Scenario) Path(relative string) string {
	if filepath.IsAbs(relative) {
		return relative
	}
	return filepath.Join(s.BaseDir, relative)
}

// Errorf is a bad-input error at the line, flag or sweep value that gave the dotted key or its nearest
// present ancestor. The problem is prefixed with the key.
func (s *Scenario) Errorf(key, remedy, format string, args ...any) error {
	return cursor{key: key, at: s.source.locate(key)}.errorf(remedy, format, args...)
}

func (s *Scenario) check(c cursor) error {
	if s.Seed > math.MaxUint64-uint64(s.Repeats-1) {
		return c.child("seed").refuse("choose a smaller seed: the seeds of the repeats would not fit 64 bits")
	}
	for _, rule := range []func(cursor) error{s.checkServed, s.checkProducers, s.checkClients, s.checkGroupNames, s.checkFiles, s.checkPayloads, s.checkClasses, s.checkReservations, s.checkLocality, s.checkTimes, s.checkEvents, s.checkStop} {
		if err := rule(c); err != nil {
			return err
		}
	}
	return nil
}
