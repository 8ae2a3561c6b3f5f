// Package tabulate turns the counts of a finished run into its summary and its CSV tables. It needs the
// run's plan, which the readers of a result folder (package results) do not have.
package tabulate

import (
	"errors"
	"io"
	"path/filepath"

	"github.com/ndnemu/ndnemu/internal/base/wholefile"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

// Measurement is a finished run.
type Measurement struct {
	Run    scenario.Run
	Plan   *plan.Plan
	Totals *metrics.Totals
	Steps  *StepLog // nil unless names are followed
}

// WriteTables writes the CSV files of the run, whose summary is given, into a folder.
func (m Measurement) WriteTables(dir string, summary results.Run, log *RequestLog) error {
	tables := map[string]func(*table){
		"timeseries.csv": m.timeseries, "delays.csv": m.delays, "hops.csv": m.hops,
		"routers.csv": m.routers, "links.csv": m.links, "clients.csv": m.clients,
		"contents.csv": m.contents, "levels.csv": m.levels, "content_levels.csv": m.contentLevels,
		"router_timeseries.csv": m.routerTimeseries,
	}
	if summary.Files != nil {
		tables["downloads.csv"], tables["skips.csv"] = m.downloadTimes, m.skips
	}
	if summary.Classes != nil {
		tables["classes.csv"], tables["epochs.csv"] = m.classTable, m.epochs
	}
	if summary.Memory != nil {
		tables["memory.csv"] = m.memoryTable
	}
	if m.Run.Scenario.Events != nil {
		tables["events.csv"] = m.events
	}
	if len(m.Run.Scenario.Clients) > 1 {
		tables["group_timeseries.csv"] = m.groupTimeseries
	}
	var logErr error
	if m.Run.Scenario.Metrics.RequestLog {
		tables["requests.csv"] = func(t *table) { logErr = m.requests(t, log) }
	}
	for name, fill := range tables {
		err := wholefile.Create(filepath.Join(dir, name), func(out io.Writer) error {
			t := newTable(out)
			fill(t)
			return errors.Join(logErr, t.flush())
		})
		if err != nil {
			return err
		}
	}
	return wholefile.Create(filepath.Join(dir, "groups.csv"), summary.WriteGroupsCSV)
}
