package acceptance

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/ndnemu/ndnemu/internal/cluster"
	"github.com/ndnemu/ndnemu/internal/study"
	"github.com/ndnemu/ndnemu/internal/testkit"
)

// storeIn runs a scenario into a folder, and counts the runs that it had to make.
func storeIn(t *testing.T, dir, path string, sets ...string) (made int, err error) {
	t.Helper()
	how := study.Execution{Cluster: &cluster.Local{Shards: 1}, Tracker: new(study.Tracker)}
	_, err = testkit.Prepare(t, path, sets...).Store(t.Context(), dir, false, how)
	return how.Tracker.Progress().Finished, err
}

func TestAGrowingStudyRunsOnlyWhatIsNew(t *testing.T) {
	t.Parallel()
	path, dir := testkit.File(t, "s.yaml", smallSweep), t.TempDir()
	short, long := testkit.File(t, "a.csv", "from,to\nr0,r2\n"), testkit.File(t, "b.csv", "from,to\nr0,r1\nr1,r2\n")
	sets := []string{"duration=100ms", "topology.line=null", "sweep.topology.file=['" + short + "']"}
	for _, step := range []struct {
		set  string
		made int
	}{
		{"repeats=2", 4},
		{"repeats=3", 2},
		{"sweep.routers.placement=[lcd, {label: Quarter, value: {name: prob, p: 0.25}}, lce]", 3},
		{"sweep.routers.capacity=[100]", 0},
		{"sweep.topology.file=['" + long + "', '" + short + "']", 9},
	} {
		sets = append(sets, step.set)
		if made, err := storeIn(t, dir, path, sets...); err != nil || made != step.made {
			t.Fatalf("%s made %d runs, want %d: %v", step.set, made, step.made, err)
		}
		fresh := testkit.RunFile(t, path, 1, sets...)
		testkit.SameResults(t, fresh.Dir, dir)
		for _, name := range []string{"groups.csv", "scenario.yaml", "manifest.json"} {
			if testkit.Text(t, filepath.Join(dir, name)) != testkit.Text(t, filepath.Join(fresh.Dir, name)) {
				t.Errorf("after %s, %s is not that of a fresh run", step.set, name)
			}
		}
		if grown := testkit.Read(t, dir); len(grown.Timings) != len(grown.Runs) {
			t.Errorf("after %s, %d runs have %d timings", step.set, len(grown.Runs), len(grown.Timings))
		}
	}
}

func TestAMismatchSaysWhatDiffers(t *testing.T) {
	path := testkit.File(t, "s.yaml", smallSweep)
	stored, fresh := testkit.RunFile(t, path, 1), testkit.RunFile(t, path, 1)
	for set, want := range map[string]string{
		"routers.capacity=5":              `4 of its 4 .* in routers.capacity \(100 there, 5 here\);`,
		"clients.0.popularity.alpha=1":    `in clients.0.popularity.alpha \(0.8 there, 1 here\);`,
		"repeats=1":                       `2 of its 4 .*002-lce-seed2 has seed 2`,
		"sweep.routers.placement=[lce]":   `in routers.placement \(prob\(p=0.25\) there, lce here\);`,
		"clients.1={at: r1, rate: 100/s}": `in clients \(`,
	} {
		if _, err := storeIn(t, stored.Dir, path, set); err == nil || !regexp.MustCompile(want).MatchString(err.Error()) {
			t.Errorf("%s gives %v, want %s", set, err, want)
		}
	}
	testkit.SameResults(t, fresh.Dir, stored.Dir)
}

// The folder is put in the state of a crash while its runs were being renumbered.
func TestRunsSurviveAnInterruptedMove(t *testing.T) {
	path := testkit.File(t, "s.yaml", smallSweep)
	for set, want := range map[string]int{"repeats=2": 0, "repeats=3": 2} {
		dir := testkit.RunFile(t, path, 1).Dir
		var manifest struct {
			Runs map[string]string `json:"run_fingerprints"`
		}
		if err := errors.Join(json.Unmarshal([]byte(testkit.Text(t, filepath.Join(dir, "manifest.json"))), &manifest), os.Mkdir(filepath.Join(dir, ".moving"), 0o777)); err != nil {
			t.Fatal(err)
		}
		const id = "003-prob-p-0.25-seed1"
		if err := os.Rename(filepath.Join(dir, "runs", id), filepath.Join(dir, ".moving", manifest.Runs[id])); err != nil {
			t.Fatal(err)
		}
		if made, err := storeIn(t, dir, path, set); err != nil || made != want {
			t.Errorf("%s made %d runs, want %d: %v", set, made, want, err)
		}
		testkit.SameResults(t, testkit.RunFile(t, path, 1, set).Dir, dir)
	}
}
