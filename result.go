package ndnemu

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io/fs"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/ndnemu/ndnemu/internal/output/results"
)

// Results are those of all the runs of a scenario.
type Results struct {
	// Runs has each combination of the sweep, the first key changing slowest, and within it each seed.
	Runs []Result
	// Notes say what was assumed, merged or ignored.
	Notes []string
	// Warnings say what is likely to make the numbers mislead, such as caches that were not yet warm. They include
	// those of the report. Show them to whoever reads the numbers.
	Warnings []string
}

// Result is the outcome of one run. docs/metrics.md defines the numbers.
type Result struct {
	ID     string // the name of its folder
	Seed   uint64
	Params map[string]string // the value of each swept key

	Requests, FromCache, FromProducer, Failed int64
	HitRatio                                  float64
	// These cover the requests that got their Data.
	MeanHops, MeanDelayMillis float64

	summary results.Run
	dir     string
	tables  []string
	held    map[string][]byte // by table; nil if they stay on disk
}

func newResult(summary results.Run, folder string, inMemory bool) (Result, error) {
	r := Result{
		ID: summary.ID, Seed: summary.Seed, Params: map[string]string{},
		Requests: summary.Requests, FromCache: summary.FromCache, FromProducer: summary.FromProducer, Failed: summary.Failed,
		HitRatio: summary.HitRatio, MeanHops: summary.MeanHops, MeanDelayMillis: summary.DelayMillis.Mean, summary: summary,
	}
	for i, param := range summary.Params {
		r.Params[param.Key] = summary.FullLabel(i)
	}
	var err error
	if r.dir, err = filepath.Abs((&results.Stored{Dir: folder}).RunFile(r.ID, "")); err != nil {
		return r, err
	}
	if r.tables, err = fs.Glob(os.DirFS(r.dir), "*.csv"); inMemory {
		r.held = map[string][]byte{}
	}
	for i := 0; i < len(r.tables) && inMemory && err == nil; i++ {
		r.held[r.tables[i]], err = os.ReadFile(filepath.Join(r.dir, r.tables[i]))
	}
	return r, err
}

// Metric gives any number of the run by its column in summary.csv, such as "evictions" or "delay_ms_p99". It
// reports false if there is no such metric, or if this run leaves it undefined.
func (r Result) Metric(name string) (float64, bool) {
	value := r.summary.Named(name)
	return value, !math.IsNaN(value)
}

// Counters gives those that the run's policies declare, by name.
func (r Result) Counters() map[string]int64 { return maps.Clone(r.summary.Counters) }

// Tables names the run's CSV files, such as "routers.csv". The request log is "requests.csv", and is there only if
// the scenario sets metrics.request_log.
func (r Result) Tables() []string { return slices.Clone(r.tables) }

// Table gives the rows of one of the [Result.Tables].
func (r Result) Table(name string) ([]Row, error) {
	if !slices.Contains(r.tables, name) {
		return nil, &InputError{Problem: fmt.Sprintf("the run has no table %q", name), Remedy: "choose one of " + strings.Join(r.tables, ", ")}
	}
	text, held := r.held[name]
	var err error
	if !held {
		if text, err = os.ReadFile(filepath.Join(r.dir, name)); err != nil {
			return nil, err
		}
	}
	records, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil {
		return nil, exported(results.Damaged(filepath.Join(r.dir, name), err))
	}
	var rows []Row
	for i := 1; i < len(records); i++ {
		row := make(Row, len(records[0]))
		for column, cell := range records[i] {
			row[records[0][column]] = results.UnquoteText(cell)
		}
		rows = append(rows, row)
	}
	return rows, nil
}

// Row is the cells of one row of a table, by column.
type Row map[string]string

// Number is the value of a cell. It is NaN if the cell is empty or holds text, or if there is no such column.
func (r Row) Number(column string) float64 {
	number, err := strconv.ParseFloat(r[column], 64)
	if err != nil {
		return math.NaN()
	}
	return number
}
