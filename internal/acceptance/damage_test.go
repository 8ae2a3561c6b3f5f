package acceptance

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

func TestDamagedRunsAreNotReportedOnAndAreMadeAgain(t *testing.T) {
	t.Parallel()
	path, sets := testkit.File(t, "s.yaml", smallSweep), []string{"repeats=1", "metrics.request_log=true", "events=[{at: 500ms, router: all, set: {capacity: 3}}]"}
	whole := testkit.RunFile(t, path, 1, sets...)
	id := whole.Runs[0].ID
	dropLastRow := func(path string) error {
		text := strings.TrimSuffix(testkit.Text(t, path), "\n")
		return os.Truncate(path, int64(strings.LastIndex(text, "\n")+1))
	}
	for _, c := range []struct {
		file         string
		damage       func(path string) error
		said, report string // by run; and by report, if it would draw from the file
	}{
		{"timeseries.csv", dropLastRow, "timeseries.csv is cut short", "timeseries.csv: is cut short"},
		{"events.csv", os.Remove, "events.csv is missing", "events.csv: is missing"},
		{"requests.csv", dropLastRow, "requests.csv is cut short", ""},
		{"summary.json", dropLastRow, "summary.json cannot be read", ""},
		{"tables.json", os.Remove, "tables.json is missing", "tables.json: is missing"},
		{"", os.RemoveAll, "the folder of run " + id + " is missing", "is missing"},
	} {
		out := t.TempDir()
		if err := os.CopyFS(out, os.DirFS(whole.Dir)); err != nil {
			t.Fatal(err)
		}
		if err := c.damage(filepath.Join(out, "runs", id, c.file)); err != nil {
			t.Fatal(err)
		}
		if c.report != "" {
			expectStatus(t, testkit.Controller(t, "report", out), 2, c.report)
		}
		expectStatus(t, testkit.Controller(t, "run", filepath.Join(out, "scenario.yaml"), "--out", out), 0, "1 of 2 runs are finished already", "warning: .*made again: .*"+c.said)
		testkit.SameResults(t, whole.Dir, out)
	}
}
