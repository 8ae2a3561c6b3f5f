package results

import (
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
	runsDir       = "runs"
	lockFile      = ".lock"
	partialPrefix = wholefile.PartialPrefix
)

// ComparisonTable is the file of differences that the report writes.
const ComparisonTable = "comparison.csv"

// ownEntries is all that --overwrite may remove. The manifest goes last, so that a folder which is only
// half cleared is still known as ours.
var ownEntries = []string{runsDir, summaryFile, summaryTable, groupsTable, ComparisonTable, timingFile, "report.html", "figures", "profiles", scenarioFile, manifestFile}

// manifest says whose results a folder holds.
type manifest struct {
	Version     int    `json:"version"`
	Fingerprint string `json:"fingerprint"`
	Runs        int    `json:"runs"` // that the study has in all
	Program     string `json:"program"`
	Build       string `json:"build"`
	Revision    int    `json:"revision"` // absent from folders of revision 1
}

func (m manifest) revision() int { return max(1, m.Revision) }

// occupant is what a folder holds, seen from one study.
type occupant int

const (
	nobody occupant = iota
	sameStudy
	otherStudy
	otherRevision
	otherFiles
	clashingFiles // other files, with names that results need
)

func inspect(dir, fingerprint string) (occupant, manifest, error) {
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
		case stored.Fingerprint == fingerprint:
			return sameStudy, stored, nil
		default:
			return otherStudy, stored, nil
		}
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

// refusal is why a study may not write to a folder, or nil.
func (o occupant) refusal(dir string, overwrite bool) error {
	switch {
	case o == clashingFiles:
		return badinput.At(dir, 0, "choose another --out", "holds other files with names that results would replace")
	case o == otherStudy && !overwrite:
		return badinput.At(dir, 0, "choose another --out, or add --overwrite to replace them", "holds the results of another scenario")
	case o == otherRevision && !overwrite:
		return badinput.At(dir, 0, "choose another --out, or add --overwrite to make all its runs again; `ndnemu report` still opens it", "%s", otherRevisionProblem)
	case o == otherFiles && !overwrite:
		return badinput.At(dir, 0, "choose an empty --out, or add --overwrite to write beside them", "holds other files")
	}
	return nil
}

// FreeDir is the first of base, base-2, base-3 and so on that is free or holds this study already.
func FreeDir(base, fingerprint string) string {
	dir := base
	for number := 2; ; number++ {
		// A folder that cannot be read is left for Open to explain.
		switch found, _, _ := inspect(dir, fingerprint); found {
		case nobody, sameStudy:
			return dir
		case otherRevision:
			slog.Warn(dir + " " + otherRevisionProblem + "; it is left as it is, and all runs go to a new folder")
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
