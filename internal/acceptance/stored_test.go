package acceptance

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

// Each folder in testdata was written by the release that introduced its format, and is never changed.
func TestStoredResultsOpenAndTheirScenarioStillRuns(t *testing.T) {
	folders, _ := filepath.Glob(filepath.Join("testdata", "format-*"))
	if len(folders) == 0 {
		t.Fatal("no stored results")
	}
	for _, folder := range folders {
		dir := t.TempDir()
		if err := os.CopyFS(dir, os.DirFS(folder)); err != nil {
			t.Fatal(err)
		}
		expectStatus(t, testkit.Controller(t, "report", dir), 0, "report.html")
		stored, again := testkit.Read(t, dir), testkit.RunFile(t, filepath.Join(dir, "scenario.yaml"), 1)
		for i, run := range stored.Runs {
			if now := again.Runs[i]; now.ID != run.ID || now.Requests != run.Requests || now.FromCache != run.FromCache || now.DelayMillis != run.DelayMillis {
				t.Errorf("%s stored %+v, and now gives %+v", folder, run, now)
			}
		}
		// Columns may be added at the end, and none may go.
		tables, _ := filepath.Glob(stored.RunFile(stored.Runs[0].ID, "*.csv"))
		for _, table := range tables {
			header, _, _ := strings.Cut(testkit.Text(t, table), "\n")
			if !strings.HasPrefix(testkit.Text(t, again.RunFile(again.Runs[0].ID, filepath.Base(table))), header) {
				t.Errorf("%s no longer starts with %s", filepath.Base(table), header)
			}
		}
	}
}
