package results

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/ndnemu/ndnemu/internal/base/wholefile"
)

// A study that grows numbers its runs anew, so the finished ones move. They first go to movingDir under their
// fingerprints, then the manifest changes, and then they come back under their new IDs. Wherever that is
// interrupted, each run's place says what it is, and the next Open carries on.
const movingDir = ".moving"

// storedRun is a finished run of the study that a folder holds.
type storedRun struct{ id, fingerprint string }

// storedRuns lists the finished runs of a folder. The fingerprint is empty if the manifest has none.
func storedRuns(dir string, stored manifest) []storedRun {
	var runs []storedRun
	// A folder that is absent holds no runs.
	inPlace, _ := os.ReadDir(filepath.Join(dir, runsDir))
	for _, entry := range inPlace {
		if entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") {
			runs = append(runs, storedRun{entry.Name(), stored.RunFingerprints[entry.Name()]})
		}
	}
	moving, _ := os.ReadDir(filepath.Join(dir, movingDir))
	for _, entry := range moving {
		runs = append(runs, storedRun{fingerprint: entry.Name()})
	}
	return runs
}

// lacks lists the IDs of the runs that are not in the study.
func (s Study) lacks(runs []storedRun) []string {
	var ids []string
	wanted := s.idsByFingerprint()
	for _, run := range runs {
		if wanted[run.fingerprint] == "" {
			ids = append(ids, run.id)
		}
	}
	return ids
}

func (s Study) idsByFingerprint() map[string]string {
	ids := map[string]string{}
	for i, fingerprint := range s.RunFingerprints {
		ids[fingerprint] = s.RunIDs[i]
	}
	return ids
}

// moveAside takes the runs of a smaller study out of the way, and gives their timings the new IDs.
func (f *Folder) moveAside(study Study, stored manifest) error {
	if err := os.MkdirAll(f.path(movingDir), 0o777); err != nil {
		return err
	}
	ids, timings := study.idsByFingerprint(), f.timings
	f.timings = map[string]Timing{}
	for _, run := range storedRuns(f.dir, stored) {
		if run.id == "" {
			continue
		}
		if err := wholefile.Rename(f.path(runsDir, run.id), f.path(movingDir, run.fingerprint)); err != nil {
			return err
		}
		if timing, known := timings[run.id]; known {
			timing.ID = ids[run.fingerprint]
			f.timings[timing.ID] = timing
		}
	}
	// Until it is written again, it would name runs by their old IDs.
	return os.RemoveAll(f.path(timingFile))
}

// moveBack gives the runs that were moved aside their places and names in the study.
func (f *Folder) moveBack(study Study) error {
	if _, err := os.Stat(f.path(movingDir)); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	for index, fingerprint := range study.RunFingerprints {
		aside := f.path(movingDir, fingerprint)
		if _, err := os.Stat(aside); errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if err := rename(filepath.Join(aside, summaryFile), func(run *Run) { study.Name(index, run) }); err != nil {
			return err
		}
		if err := wholefile.Rename(aside, f.path(runsDir, study.RunIDs[index])); err != nil {
			return err
		}
	}
	return os.Remove(f.path(movingDir))
}

// rename rewrites a run's summary if its names change. One that cannot be read is left, and that run is made again.
func rename(path string, name func(*Run)) error {
	var before, after bytes.Buffer
	if run, unreadable := readJSON[Run](path); unreadable == nil {
		err := AsJSON(run)(&before)
		name(&run)
		if err := errors.Join(err, AsJSON(run)(&after)); err != nil {
			return err
		}
	}
	if bytes.Equal(before.Bytes(), after.Bytes()) {
		return nil
	}
	return wholefile.Replace(path, wholefile.Bytes(after.Bytes()))
}
