// Package trace turns a user's file of requests into a spool: one checked binary file from which each
// client reads its own requests in order. Memory is bounded; what does not fit is sorted on disk,
// next to the spool.
package trace

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/input/units"
)

// Job is one trace file to be spread over a group of clients.
type Job struct {
	Spec    scenario.Trace
	Path    string
	Clients int
	// NeedTimes keeps the trace's times and orders requests by them. Otherwise the file's order holds
	// and every Record.At is 0.
	NeedTimes bool
	// ArrivalsOpen says that the scenario gives no arrivals, so that a log is replayed at its own times.
	ArrivalsOpen bool
	// LargestSize, if not 0, keeps the size of each name, and refuses any above it. All jobs of a prefix agree on it.
	LargestSize units.Size
	SpoolPath   string
}

func (j Job) needsSizes() bool { return j.LargestSize != 0 }

// RankedNames is how many names of a prefix are usually numbered by rank. It is the largest value of
// metrics.contents, so that this key only chooses what is reported.
const RankedNames = 10_000

// Prepare is PrepareAll for a prefix with one trace.
func Prepare(spec scenario.Trace, path string, clients int, needTimes bool, ranked int, spoolPath string) error {
	_, err := PrepareAll([]Job{{Spec: spec, Path: path, Clients: clients, NeedTimes: needTimes, SpoolPath: spoolPath}}, ranked)
	return err
}

// PrepareAll writes the spools of all the traces of one prefix, in which the same name is the same
// content. So many of the most requested names as ranked says get the numbers from 1, by rank; all others
// get numbers above 2^40. A fault in a trace is a *badinput.Error, and leaves no spool behind.
func PrepareAll(jobs []Job, ranked int) ([]Reading, error) {
	return prepareWithin(jobs, ranked, sortBudget)
}

func prepareWithin(jobs []Job, ranked, budget int) ([]Reading, error) {
	if len(jobs) == 0 {
		return nil, nil
	}
	dir, err := os.MkdirTemp(filepath.Dir(jobs[0].SpoolPath), "sorting-")
	if err != nil {
		return nil, fmt.Errorf("preparing %s: %w", jobs[0].Path, err)
	}
	work := &workspace{dir: dir, budget: budget}
	defer work.close()

	names := newNameCounter(work)
	var sizes *sizeSorter
	if jobs[0].needsSizes() {
		sizes = newSizeSorter(work)
	}
	scans := make([]*scan, len(jobs))
	for i, job := range jobs {
		if err := names.startTrace(); err != nil {
			return nil, fmt.Errorf("preparing %s: %w", job.Path, err)
		}
		if scans[i], err = scanTrace(job, names, sizes, work); err != nil {
			return nil, err
		}
	}
	numbers, err := names.number(ranked)
	if err != nil {
		return nil, fmt.Errorf("numbering the names of %s: %w", jobs[0].Path, err)
	}
	if sizes != nil {
		if numbers.sizes, err = sizes.finish(numbers, work); err != nil {
			return nil, fmt.Errorf("sorting the sizes of %s: %w", jobs[0].Path, err)
		}
		if err := numbers.sizes.tell(scans[0]); err != nil {
			return nil, err
		}
	}
	readings := make([]Reading, len(jobs))
	for i, scan := range scans {
		if err := writeSpool(scan, numbers, work); err != nil {
			for _, job := range jobs[:i+1] {
				os.Remove(job.SpoolPath)
			}
			return nil, fmt.Errorf("spooling %s: %w", scan.job.Path, err)
		}
		readings[i] = scan.report(names.distinct[i])
	}
	return readings, nil
}
