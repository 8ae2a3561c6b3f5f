package testkit

import (
	"math"
	"strconv"
	"testing"

	"github.com/ndnemu/ndnemu/internal/cluster"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/output/results"
	"github.com/ndnemu/ndnemu/internal/study"
)

// Results is a result folder that a test made.
type Results struct {
	*results.Stored
	t testing.TB
}

// Run runs a scenario, given as text, in this process on one shard. Sets are as for --set.
func Run(t testing.TB, text string, sets ...string) Results {
	t.Helper()
	return RunFile(t, File(t, "scenario.yaml", text), 1, sets...)
}

// RunFile runs a scenario file in this process.
func RunFile(t testing.TB, path string, shards int, sets ...string) Results {
	t.Helper()
	return runOn(t, study.Execution{Cluster: &cluster.Local{Shards: shards}}, path, sets)
}

func runOn(t testing.TB, how study.Execution, path string, sets []string) Results {
	t.Helper()
	dir := t.TempDir()
	if _, err := Prepare(t, path, sets...).Store(t.Context(), dir, false, how); err != nil {
		t.Fatal(err)
	}
	return Read(t, dir)
}

// Prepare loads and checks a scenario file.
func Prepare(t testing.TB, path string, sets ...string) *study.Prepared {
	t.Helper()
	loaded, err := scenario.Load(path, sets)
	if err != nil {
		t.Fatal(err)
	}
	prepared, err := study.Prepare(t.Context(), loaded)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { prepared.Close() })
	return prepared
}

// Read opens a result folder.
func Read(t testing.TB, dir string) Results {
	t.Helper()
	stored, err := results.Read(dir)
	if err != nil {
		t.Fatal(err)
	}
	return Results{stored, t}
}

// Row is a row of a CSV file, by column.
type Row map[string]string

// Number is the value of a cell, or NaN.
func (r Row) Number(column string) float64 {
	number, err := strconv.ParseFloat(r[column], 64)
	if err != nil {
		return math.NaN()
	}
	return number
}

// Table reads a CSV file of the run at an index.
func (r Results) Table(run int, name string) []Row {
	r.t.Helper()
	var rows []Row
	err := results.ScanTable(r.t.Context(), r.RunFile(r.Runs[run].ID, name), "", func(cells *results.Row) {
		row := Row{}
		for i, column := range cells.Columns() {
			row[column] = cells.Raw(i)
		}
		rows = append(rows, row)
	})
	if err != nil {
		r.t.Fatal(err)
	}
	return rows
}

// Near fails the test unless a value is within tolerance of what is wanted.
func Near(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if difference := math.Abs(got - want); math.IsNaN(difference) || difference > tolerance {
		t.Errorf("%s is %v, want %v ± %v", what, got, want, tolerance)
	}
}
