package metrics

import (
	"cmp"
	"math"
	"strings"
)

// Metric declares one number of a run's summary. The declarations are in table.go.
//
// Its value has one of three sources: actors count it (Merge is set), it follows from other metrics (Of and Per
// are set, or Formula), or it is a field of results.Run that is worked out from the Totals.
type Metric struct {
	// Name is its field in summary.json and its column in summary.csv.
	Name string
	// Title heads it in the report. The terminal has Short, or else the Title in lower case.
	Title, Short string
	// Unit follows the title. With Percent, the value is stored as a fraction and shown times 100.
	Unit     string
	Decimals int
	Better   Direction
	// Precision is the relative error of the measurement itself. Values closer than that count as equal.
	Precision float64

	Merge   Rule
	Of, Per *Metric // the ratio is undefined where Per is 0
	Formula func(value func(*Metric) float64) float64
	// Defined, if set, says whether a run has this metric, given the values of its others.
	Defined func(value func(*Metric) float64) bool

	// Terminal and Report say when it is a column of their comparison of runs.
	Terminal, Report Shown
	// Placement, if set, shows it only where some run has that placement.
	Placement string
	// Unlike, if set, shows it only where it differs from that metric in some run.
	Unlike *Metric
	// Matters, if set, shows it only where that holds for some run.
	Matters func(value func(*Metric) float64) bool
	// Headline moves it to the front of the report's comparison.
	Headline bool
	// ByGroup gives it for each client group too. Clients count such a metric with Recorder.AddFor, and the
	// parts of such a ratio must be ByGroup as well.
	ByGroup bool

	counter int // its index in Counters
}

// Percent is the Unit of a fraction.
const Percent = "%"

// Mbps is the Unit of a value that is stored in bits a second.
const Mbps = "Mbps"

// Direction says which values of a metric are better. Times the value, it gives a score.
type Direction int

// The directions. With Neither, no run is marked as best.
const (
	Lower   Direction = -1
	Neither Direction = 0
	Higher  Direction = 1
)

// Rule says how two counts of a metric become one, within a shard as well as over shards and nodes.
type Rule uint8

// The rules.
const (
	NotCounted Rule = iota
	BySum
	ByMax
)

// Shown says when a comparison of runs has a column for a metric.
type Shown uint8

// The choices of Shown.
const (
	Never Shown = iota
	Always
	UnlessZero // in every run
)

var (
	table   []*Metric
	counted []*Metric // by counter
)

// Declare adds a row to the table. It is for initialising package variables, and not safe later.
func Declare(m Metric) *Metric {
	if m.Merge != NotCounted {
		if m.counter = len(counted); m.counter == len(Counters{}) {
			panic("metrics: make Counters longer to count " + m.Name)
		}
		counted = append(counted, &m)
	}
	table = append(table, &m)
	return &m
}

// Table lists all metrics in the order of their declaration.
func Table() []*Metric { return table }

// Label is the title with its unit, such as "Mean delay (ms)".
func (m *Metric) Label() string {
	if m.Unit == "" {
		return m.Title
	}
	return m.Title + " (" + m.Unit + ")"
}

// Heading is the terminal's form of the label, such as "delay ms".
func (m *Metric) Heading() string {
	return strings.TrimSpace(cmp.Or(m.Short, strings.ToLower(m.Title)) + " " + m.Unit)
}

// Value gives the metric as it is stored, or NaN where it is undefined. Stored looks up a run's metrics
// that are no ratios.
func (m *Metric) Value(stored func(*Metric) float64) float64 {
	value := func(other *Metric) float64 { return other.Value(stored) }
	switch {
	case m.Defined != nil && !m.Defined(value), m.Per != nil && value(m.Per) == 0:
		return math.NaN()
	case m.Per != nil:
		return value(m.Of) / value(m.Per)
	case m.Formula != nil:
		return m.Formula(value)
	}
	return stored(m)
}

// InUnit turns a stored value into the one that is shown.
func (m *Metric) InUnit(value float64) float64 {
	switch m.Unit {
	case Percent:
		return 100 * value
	case Mbps:
		return value / 1e6
	}
	return value
}

// Counters holds the metrics that actors count. It is an array so that it lies within its shard's Recorder.
type Counters [32]int64

// Add counts n for a metric that has a Merge rule: BySum adds it, and ByMax keeps it if it is the greatest
// so far. The caller leaves out what is not measured, such as the warm-up.
func (c *Counters) Add(m *Metric, n int64) {
	switch m.Merge {
	case BySum:
		c[m.counter] += n
	case ByMax:
		c[m.counter] = max(c[m.counter], n)
	default:
		panic("metrics: " + m.Name + " is counted, but declares no Merge rule")
	}
}

// Count gives what was counted for a metric that has a Merge rule.
func (c *Counters) Count(m *Metric) int64 { return c[m.counter] }

func (c *Counters) mergeCounters(other *Counters) {
	for _, m := range counted {
		c.Add(m, other.Count(m))
	}
}
