package results

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// These rows are all that the test says about its metrics. Nothing else knows them.
var (
	refusals = metrics.Declare(metrics.Metric{Name: "refusals", Title: "Refusals", Merge: metrics.BySum, Terminal: metrics.UnlessZero})
	backlog  = metrics.Declare(metrics.Metric{Name: "backlog", Title: "Backlog", Merge: metrics.ByMax, Report: metrics.Always})
	refused  = metrics.Declare(metrics.Metric{Name: "refused", Title: "Refused", Unit: metrics.Percent, Of: refusals, Per: metrics.Requests})
)

// storeAndRead takes runs through a result folder, and also gives the lines of its summary.csv.
func storeAndRead(t *testing.T, runs ...Run) ([]Run, []string) {
	t.Helper()
	dir, study := t.TempDir(), Study{Fingerprint: "test"}
	for _, run := range runs {
		study.RunIDs = append(study.RunIDs, run.ID)
	}
	folder, err := Open(dir, study, false)
	if err != nil {
		t.Fatal(err)
	}
	for _, run := range runs {
		err = errors.Join(err, folder.Add(run, Timing{}, func(string) error { return nil }))
	}
	_, closeErr := folder.Close()
	stored, readErr := Read(dir)
	text, tableErr := os.ReadFile(filepath.Join(dir, summaryTable))
	if err := errors.Join(err, closeErr, readErr, tableErr); err != nil {
		t.Fatal(err)
	}
	return stored.Runs, strings.Split(string(text), "\n")
}

func TestANewMetricNeedsOnlyItsRowAndItsCount(t *testing.T) {
	settings := metrics.Settings{Period: metrics.Period{End: time.Second}, SampleEvery: time.Second}
	first, second := metrics.NewRecorder(settings), metrics.NewRecorder(settings)
	for _, n := range []int64{3, 7, 1} {
		first.Add(refusals, n)
		first.Add(backlog, n)
	}
	second.Add(refusals, 4)
	second.Add(backlog, 5)
	totals := first.Finish()
	totals.Merge(second.Finish())
	busy, idle := Run{ID: "busy", Requests: 60}, Run{ID: "idle", Memory: new(Memory), Additions: Additions{RequestsWanted: 9}}
	busy.SetCounted(&totals.Counters)
	idle.SetCounted(new(metrics.Counters))

	runs, lines := storeAndRead(t, busy, idle)
	for m, want := range map[*metrics.Metric]float64{refusals: 15, backlog: 7, refused: 25} {
		if got := runs[0].Value(m); got != want {
			t.Errorf("%s is %v, want %v", m.Name, got, want)
		}
	}
	if got := runs[1].Value(refused); !math.IsNaN(got) {
		t.Errorf("a share of no requests is %v", got)
	}
	for i, want := range []string{",refusals,backlog,refused", ",15,7,0.25", ",0,0,0"} {
		if !strings.HasSuffix(lines[i], want) {
			t.Errorf("line %d of summary.csv does not end in %s: %s", i+1, want, lines[i])
		}
	}
	if !strings.Contains(lines[0], ",memory_busiest_memory,from_cache_after_retry,requests_wanted,") {
		t.Errorf("earlier columns have moved: %s", lines[0])
	}
	terminal := func(m *metrics.Metric) metrics.Shown { return m.Terminal }
	if !slices.Contains(Columns(runs, terminal), refusals) || slices.Contains(Columns(runs[1:], terminal), refusals) || slices.Contains(Columns(runs, terminal), backlog) {
		t.Error("the terminal must show refusals only where there are some, and never the backlog")
	}
}

func TestAMetricIsUndefinedInARunStoredBeforeIt(t *testing.T) {
	if runs, _ := storeAndRead(t, Run{ID: "old", Requests: 1}); !math.IsNaN(runs[0].Value(refusals)) {
		t.Errorf("got %v", runs[0].Value(refusals))
	}
}

func TestEveryRowHasItsOwnNameAndOneSource(t *testing.T) {
	names := map[string]bool{}
	for _, m := range metrics.Table() {
		counted, field, ratio := m.Merge != metrics.NotCounted, numberFields[m.Name] != nil, m.Per != nil
		if m.ByGroup && (field && !slices.Contains(groupColumns(), m.Name) || ratio && !m.Of.ByGroup) {
			t.Errorf("%s is by group, but groups lack what it is made from", m.Name)
		}
		// A ratio may have a field, as the released ones do.
		if names[m.Name] || m.Title == "" || counted == (field || ratio || m.Formula != nil) || ratio != (m.Of != nil) {
			t.Errorf("%s needs a name of its own, a title, and either a Merge rule, or Of and Per, or a Formula, or a field of Run", m.Name)
		}
		names[m.Name] = true
	}
}
