// Package trace turns a user's file of requests into a spool: one checked binary file from which each
// client reads its own requests in order. Memory is bounded; what does not fit is sorted on disk,
// next to the spool.
package trace

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/ndnemu/ndnemu/internal/scenario"
)

// Job is one trace file to be spread over a group of clients.
type Job struct {
	Spec    scenario.Trace
	Path    string
	Clients int
	// NeedTimes keeps the trace's times and orders requests by them. Otherwise the file's order holds
	// and every Record.At is 0.
	NeedTimes bool
	SpoolPath string
}

// Prepare is PrepareAll for a prefix with one trace.
func Prepare(spec scenario.Trace, path string, clients int, needTimes bool, topContents int, spoolPath string) error {
	return PrepareAll([]Job{{spec, path, clients, needTimes, spoolPath}}, topContents)
}

// PrepareAll writes the spools of all the traces of one prefix, in which the same name is the same
// content. The topContents most requested names get the numbers from 1, by rank; all others get
// numbers above 2^40. A fault in a trace is a *badinput.Error, and leaves no spool behind.
func PrepareAll(jobs []Job, topContents int) error {
	return prepareWithin(jobs, topContents, sortBudget)
}

func prepareWithin(jobs []Job, topContents, budget int) error {
	if len(jobs) == 0 {
		return nil
	}
	dir, err := os.MkdirTemp(filepath.Dir(jobs[0].SpoolPath), "sorting-")
	if err != nil {
		return fmt.Errorf("preparing %s: %w", jobs[0].Path, err)
	}
	work := &workspace{dir: dir, budget: budget}
	defer work.close()

	names := newNameCounter(work)
	scans := make([]*scan, len(jobs))
	for i, job := range jobs {
		if scans[i], err = scanTrace(job, names, work); err != nil {
			return err
		}
	}
	numbers, err := names.number(max(topContents, 0))
	if err != nil {
		return fmt.Errorf("numbering the names of %s: %w", jobs[0].Path, err)
	}
	for i, scan := range scans {
		if err := writeSpool(scan, numbers, work); err != nil {
			for _, job := range jobs[:i+1] {
				os.Remove(job.SpoolPath)
			}
			return fmt.Errorf("spooling %s: %w", scan.job.Path, err)
		}
	}
	return nil
}
