package results

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

var twoRuns = Study{RunIDs: []string{"a", "b"}, Fingerprint: "study", RunFingerprints: []string{"1", "2"}}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func addRun(t *testing.T, folder *Folder, id string) {
	t.Helper()
	must(t, folder.Add(Run{ID: id}, Timing{ID: id}, func(dir string) error {
		return os.WriteFile(filepath.Join(dir, "hops.csv"), []byte("hops\n1\n25\n"), 0o666)
	}))
}

// A folder in its place makes a file as hard to replace as a reader on Windows does.
func TestASummaryThatCannotBeReplacedForAWhileEndsNoSweep(t *testing.T) {
	for _, freed := range []bool{true, false} {
		dir := t.TempDir()
		folder, err := Open(dir, twoRuns, false)
		must(t, err)
		must(t, os.Mkdir(filepath.Join(dir, summaryTable), 0o777))
		addRun(t, folder, "a")
		addRun(t, folder, "b")
		if freed {
			must(t, os.Remove(filepath.Join(dir, summaryTable)))
		}
		runs, err := folder.Close()
		table, _ := os.ReadFile(filepath.Join(dir, summaryTable))
		if len(runs) != 2 || freed && (err != nil || strings.Count(string(table), "\n") != 3) || !freed && (err == nil || !strings.Contains(err.Error(), "runs are safe")) {
			t.Errorf("freed %v: %d runs, %v, and the table %q", freed, len(runs), err, table)
		}
	}
}

func TestATableOfRevision1IsReadUnlessItEndsInMidRow(t *testing.T) {
	stored := &Stored{Dir: t.TempDir(), Revision: 1}
	must(t, os.MkdirAll(stored.RunFile("a", ""), 0o777))
	for text, whole := range map[string]bool{"hops\n1\n25\n": true, "hops\n1\n2": false} {
		must(t, os.WriteFile(stored.RunFile("a", "hops.csv"), []byte(text), 0o666))
		if err := stored.Scan(t.Context(), "a", "hops.csv", "hops", func(*Row) {}); (err == nil) != whole {
			t.Errorf("%q gives %v", text, err)
		}
	}
}

func TestAManifestThatIsCutShortIsNamedAndItsRunsAreLeftAlone(t *testing.T) {
	for _, size := range []int64{0, 50} {
		dir := t.TempDir()
		folder, err := Open(dir, twoRuns, false)
		must(t, err)
		addRun(t, folder, "a")
		_, err = folder.Close()
		must(t, err)
		must(t, os.Truncate(filepath.Join(dir, manifestFile), size))
		for _, overwrite := range []bool{false, true} {
			if _, err := Open(dir, twoRuns, overwrite); err == nil || !strings.Contains(err.Error(), "manifest.json: is damaged or cut short") {
				t.Errorf("cut to %d bytes, overwrite %v: %v", size, overwrite, err)
			}
		}
		if _, damage := readRun(filepath.Join(dir, runsDir, "a")); damage != "" {
			t.Errorf("cut to %d bytes: %s", size, damage)
		}
	}
}
