package results

import (
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/gofrs/flock"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/base/wholefile"
	"github.com/ndnemu/ndnemu/internal/version"
)

// Folder is a result folder that one study is writing to. A run's folder appears whole or not at all,
// and it alone says that the run is finished; the summaries are made from those folders.
type Folder struct {
	dir string
	// OtherBuild says that the runs found finished were made by another build of the program.
	OtherBuild bool
	// Damaged says, for each run that was finished and is whole no longer, what is wrong. It counts as not finished.
	Damaged []string

	lock      *flock.Flock
	order     []string // the IDs of the study's runs
	mutex     sync.Mutex
	finished  map[string]Run
	timings   map[string]Timing
	nextWrite time.Time
	warned    bool // that the summaries could not be written
}

// Study is what a folder needs to know of the study that writes to it.
type Study struct {
	RunIDs      []string // in order
	Scenario    []byte   // the text of scenario.yaml
	Fingerprint string   // covers all that decides the results
	// RunFingerprints has, for each of RunIDs, what decides that run's results. No two are the same.
	RunFingerprints []string
	// Name gives a summary the ID and the swept values of the run at an index.
	Name func(index int, summary *Run)
	// Explain says why a run of a stored scenario file is not in the study.
	Explain func(scenarioPath, id string) string
}

// Open claims a folder for a study. Runs that are finished there, by it or by a smaller study, are kept unless
// overwrite is set.
func Open(dir string, study Study, overwrite bool) (*Folder, error) {
	// Looking before locking keeps the lock file out of folders that are not ours.
	if _, _, err := mayWrite(dir, study, overwrite); err != nil {
		return nil, err
	}
	f := &Folder{dir: dir, order: study.RunIDs, finished: map[string]Run{}, timings: map[string]Timing{}}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, badinput.At(dir, 0, "choose another --out", "cannot be made: %v", errors.Unwrap(err))
	}
	var err error
	if f.lock, err = lockFolder(dir); err != nil {
		return nil, err
	}
	if err := f.prepare(study, overwrite); err != nil {
		return nil, errors.Join(err, f.lock.Unlock())
	}
	return f, nil
}

func mayWrite(dir string, study Study, overwrite bool) (occupant, manifest, error) {
	found, stored, err := inspect(dir, study)
	if err != nil {
		return found, stored, err
	}
	return found, stored, found.refusal(dir, study, stored, overwrite)
}

func (f *Folder) prepare(study Study, overwrite bool) error {
	found, stored, err := mayWrite(f.dir, study, overwrite)
	if err != nil {
		return err
	}
	if err := removeLeftovers(f.dir, overwrite); err != nil {
		return err
	}
	timings, _ := readJSON[Timings](f.path(timingFile))
	for _, timing := range timings.Runs {
		f.timings[timing.ID] = timing
	}
	own := newManifest(study)
	grows := found == smallerStudy && !overwrite
	if len(storedRuns(f.dir, stored)) > 0 {
		// The manifest names the build of the first runs.
		f.OtherBuild, own.Program, own.Build = stored.Build != own.Build, stored.Program, stored.Build
	}
	if grows {
		if err := f.moveAside(study, stored); err != nil {
			return err
		}
	}
	if err := wholefile.Replace(f.path(manifestFile), AsJSON(own)); err != nil {
		return err
	}
	if err := errors.Join(os.MkdirAll(f.path(runsDir), 0o777), wholefile.Replace(f.path(scenarioFile), wholefile.Bytes(study.Scenario))); err != nil {
		return err
	}
	if err := f.moveBack(study); err != nil {
		return err
	}
	if f.findFinished(); grows {
		return f.writeSummaries()
	}
	return nil
}

func newManifest(study Study) manifest {
	m := manifest{Version, study.Fingerprint, len(study.RunIDs), version.String(), version.Build(), Revision, map[string]string{}}
	for i, fingerprint := range study.RunFingerprints {
		m.RunFingerprints[study.RunIDs[i]] = fingerprint
	}
	return m
}

// Settle makes the folder, which has no finished run, that of a study which was not known when it was opened.
func (f *Folder) Settle(study Study) error {
	f.order = study.RunIDs
	return errors.Join(wholefile.Replace(f.path(scenarioFile), wholefile.Bytes(study.Scenario)), wholefile.Replace(f.path(manifestFile), AsJSON(newManifest(study))))
}

func (f *Folder) findFinished() {
	for _, id := range f.order {
		dir := f.path(runsDir, id)
		if _, err := os.Stat(dir); err != nil {
			// Only a run that was finished has a timing.
			if _, timed := f.timings[id]; timed {
				f.Damaged = append(f.Damaged, fmt.Sprintf("the folder of run %s is missing", id))
			}
		} else if run, damage := readRun(dir); damage != "" {
			f.Damaged = append(f.Damaged, fmt.Sprintf("in run %s, %s", id, damage))
		} else {
			f.finished[id] = run
		}
	}
}

func (f *Folder) path(names ...string) string { return filepath.Join(f.dir, filepath.Join(names...)) }

// Has reports whether a run is finished.
func (f *Folder) Has(id string) bool {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	_, finished := f.finished[id]
	return finished
}

// Scratch makes a folder for temporary files on the results' disk. It is removed by Close, or after a
// crash by the next Open.
func (f *Folder) Scratch() (string, error) {
	dir := f.path(partialPrefix + "scratch")
	return dir, os.MkdirAll(dir, 0o777)
}

// Add stores a finished run, whose tables writeTables puts in the folder that it is given.
// It is safe from any goroutine.
func (f *Folder) Add(summary Run, timing Timing, writeTables func(dir string) error) error {
	staging, final := f.path(partialPrefix+summary.ID), f.path(runsDir, summary.ID)
	// An earlier attempt may have run out of memory halfway.
	if err := errors.Join(os.RemoveAll(staging), os.Mkdir(staging, 0o777)); err != nil {
		return err
	}
	if err := errors.Join(writeTables(staging), recordTables(staging), wholefile.Create(filepath.Join(staging, summaryFile), AsJSON(summary)), os.RemoveAll(final)); err != nil {
		return err
	}
	if err := wholefile.Rename(staging, final); err != nil {
		return err
	}
	f.mutex.Lock()
	defer f.mutex.Unlock()
	f.finished[summary.ID], f.timings[summary.ID] = summary, timing
	if time.Now().Before(f.nextWrite) {
		return nil
	}
	// The run is safe in its own folder, and Close writes the summaries again.
	if err := f.writeSummaries(); err != nil && !f.warned {
		f.warned = true
		slog.Warn(fmt.Sprintf("%v; the runs go on, and it is tried again later", err))
	}
	return nil
}

// writeSummaries rewrites the files that list all runs. With thousands of runs or client groups that would take longer
// than the runs, so there it is held to a tenth of the time. So is waiting for a file that a reader holds.
func (f *Folder) writeSummaries() error {
	const alwaysUpTo = 200
	began := time.Now()
	summary, timings := Summary{Version, f.inOrder()}, Timings{Version, []Timing{}}
	rows := 0
	for _, run := range summary.Runs {
		rows += max(1, len(run.Groups))
		if timing, known := f.timings[run.ID]; known {
			timings.Runs = append(timings.Runs, timing)
		}
	}
	err := errors.Join(
		wholefile.Replace(f.path(timingFile), AsJSON(timings)),
		wholefile.Replace(f.path(summaryTable), Listing{Runs: summary.Runs}.WriteSummaryCSV),
		wholefile.Replace(f.path(groupsTable), Listing{Runs: summary.Runs}.WriteGroupsCSV),
		wholefile.Replace(f.path(summaryFile), AsJSON(summary)),
	)
	if rows > alwaysUpTo || err != nil {
		f.nextWrite = time.Now().Add(9 * time.Since(began))
	}
	return err
}

func (f *Folder) inOrder() []Run {
	runs := []Run{}
	for _, id := range f.order {
		if run, finished := f.finished[id]; finished {
			runs = append(runs, run)
		}
	}
	return runs
}

// Close brings the summaries up to date, frees the folder, and gives the finished runs in order.
func (f *Folder) Close() ([]Run, error) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	err := f.writeSummaries()
	if err != nil {
		err = fmt.Errorf("%w; the finished runs are safe, and the same command without --overwrite writes their summaries", err)
	}
	return f.inOrder(), errors.Join(err, removeLeftovers(f.dir, false), f.lock.Unlock())
}
