package report

import (
	"context"

	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

// Comparison is the report's comparison of one study's runs, for showing elsewhere.
type Comparison struct{ study *study }

// Row is one combination of swept values.
type Row struct {
	Run *results.Run // the first of its repeats
	// Differs says that it has a baseline other than itself.
	Differs bool
	Values  []Value
}

// Value is one metric of a Row.
type Value struct {
	metrics.Estimate
	Best       bool // or tied for best
	Difference Difference
}

// Compare takes at least one run, and the label of the baseline, which is empty for the first. Only the runs'
// names matter for an error, so a label can be tried before anything has run.
func Compare(runs []results.Run, baseline string) (Comparison, error) {
	return compare(runs, baseline, "")
}

// CompareIn is Compare for the runs of a result folder, whose kept baseline is the default.
func CompareIn(dir string, runs []results.Run, baseline string) (Comparison, error) {
	return compare(runs, baseline, results.KeptBaseline(dir))
}

func compare(runs []results.Run, baseline, kept string) (Comparison, error) {
	s := &study{folders: []*folder{{Stored: &results.Stored{Runs: runs}}}, keptBaseline: kept}
	return Comparison{s}, s.gather(context.Background(), baseline)
}

// Rows gives some metrics of each combination, for one client group, or with "" for all together.
func (c Comparison) Rows(columns []*metrics.Metric, group string) []Row {
	rows := make([]Row, len(c.study.points))
	for i, p := range c.study.points {
		rows[i] = Row{Run: p.runs[0].Run, Differs: p.differs()}
	}
	for _, m := range ofGroup(group, columns) {
		for i, value := range c.study.valuesOf(m) {
			rows[i].Values = append(rows[i].Values, value)
		}
	}
	return rows
}

// Baseline names the baseline, as in "lce with the same capacity".
func (c Comparison) Baseline() string { return c.study.baselineName() }

// Rivals says among which rows the best are marked, as in " with the same capacity". It is empty for all rows.
func (c Comparison) Rivals() string { return c.study.sameKeys(c.study.settingKeys) }

// Caveats says where differences are not simply taken over all seeds. It is empty or starts with a space.
func (c Comparison) Caveats() string { return c.study.pairingNote() }

// Groups names the first client groups, if there are several, and counts the rest.
func (c Comparison) Groups() (shown []string, more int) { return c.study.groups() }

// valuesOf gives a metric of each point.
func (s *study) valuesOf(m metric) []Value {
	best := map[*point]bool{}
	for _, setting := range s.settings {
		for p := range m.best(setting.points) {
			best[p] = true
		}
	}
	values := make([]Value, len(s.points))
	for i, p := range s.points {
		values[i] = Value{m.estimate(p), best[p], m.difference(p, p.baseline)}
	}
	return values
}
