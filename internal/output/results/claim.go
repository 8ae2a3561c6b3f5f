package results

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/base/wholefile"
)

// The entries of a result folder.
const (
	manifestFile  = "manifest.json"
	scenarioFile  = "scenario.yaml"
	summaryFile   = "summary.json"
	summaryTable  = "summary.csv"
	groupsTable   = "groups.csv"
	timingFile    = "timing.json"
	baselineFile  = "baseline.txt"
	runsDir       = "runs"
	lockFile      = ".lock"
	partialPrefix = wholefile.PartialPrefix
)

// ComparisonTable is the file of differences that the report writes.
const ComparisonTable = "comparison.csv"

// ownEntries is all that --overwrite may remove. The manifest goes last, so that a folder which is only
// half cleared is still known as ours.
var ownEntries = []string{runsDir, movingDir, summaryFile, summaryTable, groupsTable, ComparisonTable, baselineFile, timingFile, missingFile, "report.html", "figures", "profiles", scenarioFile, manifestFile}

// manifest says whose results a folder holds.
type manifest struct {
	Version     int    `json:"version"`
	Fingerprint string `json:"fingerprint"`
	Runs        int    `json:"runs"` // that the study has in all
	Program     string `json:"program"`
	Build       string `json:"build"`
	Revision    int    `json:"revision"` // absent from folders of revision 1
	// RunFingerprints has, by ID, what decides the results of each run.
	RunFingerprints map[string]string `json:"run_fingerprints,omitempty"`
}

func (m manifest) revision() int { return max(1, m.Revision) }

// occupant is what a folder holds, seen from one study.
type occupant int

const (
	nobody occupant = iota
	sameStudy
	smallerStudy // all of whose finished runs are in this one too
	otherStudy
	otherRevision
	otherFiles
	clashingFiles // other files, with names that results need
	unknownStudy  // runs whose manifest is damaged
)

func inspect(dir string, study Study) (occupant, manifest, error) {
	entries, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nobody, manifest{}, nil
	} else if err != nil {
		return nobody, manifest{}, badinput.At(dir, 0, "choose another --out", "cannot be used as a folder: %v", errors.Unwrap(err))
	}
	if stored, err := readJSON[manifest](filepath.Join(dir, manifestFile)); err == nil && stored.Fingerprint != "" {
		switch {
		case stored.revision() != Revision:
			return otherRevision, stored, nil
		case stored.Fingerprint == study.Fingerprint:
			return sameStudy, stored, nil
		}
		if finished := storedRuns(dir, stored); len(finished) > 0 && len(study.lacks(finished)) == 0 {
			return smallerStudy, stored, nil
		}
		return otherStudy, stored, nil
	} else if _, garbled := errors.AsType[*json.SyntaxError](err); garbled && slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return e.Name() == runsDir }) {
		return unknownStudy, manifest{}, nil
	}
	found := nobody
	for _, entry := range entries {
		switch name := entry.Name(); {
		case slices.Contains(ownEntries, name):
			return clashingFiles, manifest{}, nil
		// A fresh volume has lost+found, and macOS leaves .DS_Store wherever it has looked.
		case name != lockFile && name != "lost+found" && name != ".DS_Store" && !strings.HasPrefix(name, partialPrefix):
			found = otherFiles
		}
	}
	return found, manifest{}, nil
}

const otherRevisionProblem = "holds runs of another release, and corrections since have changed results (see docs/compatibility.md), so runs cannot be added to it"

const unknownStudyProblem = "is damaged or cut short, so it is not known which scenario made the runs beside it"

// mismatch says how the study in a folder differs from this one.
func (s Study) mismatch(dir string, stored manifest) string {
	const problem = "holds the results of another scenario"
	finished := storedRuns(dir, stored)
	lacking := s.lacks(finished)
	if len(lacking) == 0 || lacking[0] == "" {
		return problem + ", which was interrupted"
	}
	return fmt.Sprintf("%s, and %d of its %d finished runs are not in this one: %s", problem, len(lacking), len(finished), s.Explain(filepath.Join(dir, scenarioFile), lacking[0]))
}

// refusal is why a study may not write to a folder, or nil.
func (o occupant) refusal(dir string, study Study, stored manifest, overwrite bool) error {
	switch {
	case o == clashingFiles:
		return badinput.At(dir, 0, "choose another --out", "holds other files with names that results would replace")
	case o == unknownStudy:
		return badinput.At(filepath.Join(dir, manifestFile), 0, "restore it, or choose another --out", "%s", unknownStudyProblem)
	case o == otherStudy && !overwrite:
		return badinput.At(dir, 0, "choose another --out, or add --overwrite to replace them", "%s", study.mismatch(dir, stored))
	case o == otherRevision && !overwrite:
		return badinput.At(dir, 0, "choose another --out, or add --overwrite to make all its runs again; `ndnemu report` still opens it", "%s", otherRevisionProblem)
	case o == otherFiles && !overwrite:
		return badinput.At(dir, 0, "choose an empty --out, or add --overwrite to write beside them", "holds other files")
	}
	return nil
}

// FreeDir is the first of base, base-2, base-3 and so on that is free, or holds this study or a part of it.
func FreeDir(base string, study Study) string {
	dir := base
	for number := 2; ; number++ {
		// A folder that cannot be read is left for Open to explain.
		switch found, stored, _ := inspect(dir, study); found {
		case nobody, sameStudy, smallerStudy:
			return dir
		case otherStudy:
			if dir == base {
				slog.Info(dir + " is left as it is, since it " + study.mismatch(dir, stored))
			}
		case otherRevision:
			slog.Warn(dir + " " + otherRevisionProblem + "; it is left as it is, and all runs go to a new folder")
		case unknownStudy:
			slog.Warn(filepath.Join(dir, manifestFile) + " " + unknownStudyProblem + "; all runs go to a new folder")
		}
		dir = fmt.Sprintf("%s-%d", base, number)
	}
}

// removeLeftovers clears what an interrupted run left, and with all set, the results too.
func removeLeftovers(dir string, all bool) error {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return err
	}
	var names []string
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), partialPrefix) {
			names = append(names, entry.Name())
		}
	}
	if all {
		names = append(names, ownEntries...)
	}
	for _, name := range names {
		if err := os.RemoveAll(filepath.Join(dir, name)); err != nil {
			return err
		}
	}
	return nil
}
