package scenario

import (
	"time"

	"github.com/ndnemu/ndnemu/internal/units"
)

// Producer is a group of producers of one prefix, one at each selected router.
type Producer struct {
	Prefix string   `yaml:"prefix"`
	At     Selector `yaml:"at"`
	// Contents is 0 when all of its clients replay traces.
	Contents uint64     `yaml:"contents,omitempty"`
	Payload  units.Size `yaml:"payload"`
}

// Client is a group of clients with the same workload.
type Client struct {
	Prefix    string     `yaml:"prefix"`
	At        Selector   `yaml:"at"`
	PerRouter int        `yaml:"per_router"`
	Rate      units.Rate `yaml:"rate,omitempty"`
	Arrivals  Arrivals   `yaml:"arrivals"`
	// Exactly one of Popularity and Trace is set.
	Popularity   *Popularity   `yaml:"popularity,omitempty"`
	Trace        *Trace        `yaml:"trace,omitempty"`
	PrivateShare float64       `yaml:"private_share"`
	Lifetime     time.Duration `yaml:"lifetime"`
	Retries      int           `yaml:"retries"`
	// Start, Stop and Reshuffle count from the beginning of the warm-up. Stop 0 is the end of the run.
	Start     time.Duration   `yaml:"start"`
	Stop      time.Duration   `yaml:"stop,omitempty"`
	Reshuffle []time.Duration `yaml:"reshuffle,omitempty"`
}

// Arrivals says when a client asks.
type Arrivals string

// The kinds of Arrivals.
const (
	Poisson    Arrivals = "poisson"
	Constant   Arrivals = "constant"
	Closed     Arrivals = "closed" // when its last request ends
	TraceTimes Arrivals = "trace"  // at the trace's own times
)

// Popularity says what a client asks for.
type Popularity struct {
	Name  string
	Alpha float64 // zipf and rounds
	Q     float64 // zipf
	C     float64 // rounds
}

// The names of a Popularity.
const (
	Zipf       = "zipf"
	Uniform    = "uniform"
	Sequential = "sequential"
	Rounds     = "rounds"
)

// Trace is a file of requests to replay. Columns are header names or numbers from 1.
type Trace struct {
	File         string        `yaml:"file"`
	Format       string        `yaml:"format"` // auto, lines, csv, tsv, webcachesim or oracleGeneral
	Header       string        `yaml:"header"` // auto, true or false
	NameColumn   string        `yaml:"name_column,omitempty"`
	TimeColumn   string        `yaml:"time_column,omitempty"`
	ClientColumn string        `yaml:"client_column,omitempty"`
	TimeUnit     time.Duration `yaml:"time_unit"`
}
