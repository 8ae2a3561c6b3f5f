package acceptance

import (
	"bytes"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

func TestInterruptedRunCarriesOn(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows cannot send an interrupt")
	}
	path := testkit.File(t, "s.yaml", strings.NewReplacer("duration: 1s", "duration: 100s", "repeats: 2", "repeats: 15").Replace(smallSweep))
	whole := testkit.RunFile(t, path, 1)
	for _, signal := range []os.Signal{os.Interrupt, os.Kill} {
		out := t.TempDir()
		command := testkit.Command(t, "controller", "run", path, "--out", out, "--overwrite")
		var messages bytes.Buffer
		command.Stderr = &messages
		if err := command.Start(); err != nil {
			t.Fatal(err)
		}
		var finished []string
		for deadline := time.Now().Add(time.Minute); len(finished) == 0 && time.Now().Before(deadline); time.Sleep(time.Millisecond) {
			finished, _ = filepath.Glob(filepath.Join(out, "runs", "*", "routers.csv"))
		}
		if err := command.Process.Signal(signal); err != nil || command.Wait() == nil || len(finished) == 0 {
			t.Fatalf("the run was not interrupted: %v\n%s", err, &messages)
		}
		if signal == os.Interrupt && (command.ProcessState.ExitCode() != 1 || !strings.Contains(messages.String(), "the same command without --overwrite carries on")) {
			t.Errorf("exit status %d:\n%s", command.ProcessState.ExitCode(), &messages)
		}
		if signal == os.Interrupt {
			expectStatus(t, testkit.Controller(t, "report", out), 0, "warning: A run was not made")
		}
		before, _ := os.Stat(finished[0])
		expectStatus(t, testkit.Controller(t, "run", path, "--out", out), 0, `\d+ of 30 runs are finished already`)
		if after, _ := os.Stat(finished[0]); !after.ModTime().Equal(before.ModTime()) {
			t.Error("a finished run was run again")
		}
		testkit.SameResults(t, whole.Dir, out)
		if left, _ := filepath.Glob(filepath.Join(out, ".partial*")); len(left) > 0 {
			t.Errorf("left behind: %v", left)
		}
	}
}

func TestOtherResultsAndFilesAreNeverOverwrittenUnasked(t *testing.T) {
	path, notes := testkit.File(t, "s.yaml", smallSweep), testkit.File(t, "notes.txt", "mine")
	out := filepath.Dir(notes)
	expectStatus(t, testkit.Controller(t, "run", path, "--out", out), 2, "holds other files")
	if entries, _ := os.ReadDir(out); len(entries) != 1 {
		t.Errorf("a refused folder now has %d entries", len(entries))
	}
	expectStatus(t, testkit.Controller(t, "run", path, "--out", out, "--overwrite"), 0)
	summary := testkit.Text(t, filepath.Join(out, "summary.json"))
	expectStatus(t, testkit.Controller(t, "run", path, "--out", out, "--set", "repeats=1"), 2, "another scenario.*--overwrite")
	if testkit.Text(t, filepath.Join(out, "summary.json")) != summary {
		t.Error("refused results were changed")
	}
	expectStatus(t, testkit.Controller(t, "run", path, "--out", out, "--set", "repeats=1", "--overwrite"), 0)
	if runs, _ := os.ReadDir(filepath.Join(out, "runs")); len(runs) != 2 || testkit.Text(t, notes) != "mine" {
		t.Errorf("after --overwrite there are %d runs", len(runs))
	}

	own := testkit.File(t, "scenario.yaml", smallSweep)
	expectStatus(t, testkit.Controller(t, "run", own, "--out", filepath.Dir(own), "--overwrite"), 2, "names that results would replace")
}

func TestChangedInputFileIsAnotherScenario(t *testing.T) {
	graph, out := testkit.File(t, "net.csv", "source,target\nr0,r1\nr1,r2\n"), t.TempDir()
	args := []string{"run", testkit.File(t, "s.yaml", smallSweep), "--out", out, "--set", "topology={file: '" + graph + "'}"}
	expectStatus(t, testkit.Controller(t, args...), 0)
	expectStatus(t, testkit.Controller(t, args...), 0, "4 of 4 runs are finished already")
	if err := os.WriteFile(graph, []byte("source,target\nr0,r2\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	expectStatus(t, testkit.Controller(t, args...), 2, "another scenario")
}

func TestDefaultFolderMovesAsideForOtherResults(t *testing.T) {
	path, home := testkit.File(t, "mine.yaml", smallSweep), t.TempDir()
	for _, c := range [][2]string{{"seed=1", `results.mine \(`}, {"seed=9", `results.mine-2 \(`}, {"seed=1", `results.mine \(`}} {
		command := testkit.Command(t, "controller", "run", path, "--set", c[0])
		command.Dir = home
		expectStatus(t, testkit.Finish(t, command), 0, c[1])
	}
}

func TestHostileNamesStayTextInTables(t *testing.T) {
	got := testkit.Run(t, smallSweep, `topology={edges: [{between: ["=1+1", "a,\"b"]}, {between: ["a,\"b", "../x"]}]}`,
		"producers.0.at=../x", "metrics.request_log=true", `sweep={clients.0.at: ["=1+1"]}`)
	routers := got.Table(0, "routers.csv")
	if routers[0]["router"] != "'=1+1" || routers[1]["router"] != `a,"b` || routers[2]["router"] != "../x" {
		t.Errorf("routers.csv has %v", routers)
	}
	paths, _ := filepath.Glob(filepath.Join(got.Dir, "runs", "*", "*.csv"))
	for _, path := range append(paths, filepath.Join(got.Dir, "summary.csv")) {
		if text := testkit.Text(t, path); strings.Count(text, "=1+1") != strings.Count(text, "'=1+1") {
			t.Errorf("%s has a formula", path)
		}
	}
}

func TestSummaryTableKeepsEachRunsOwnSeed(t *testing.T) {
	got := testkit.Run(t, smallSweep, "sweep={seed: [1, 10]}")
	var seeds []string
	for line := range strings.Lines(testkit.Text(t, filepath.Join(got.Dir, "summary.csv"))) {
		seeds = append(seeds, strings.Split(line, ",")[1])
	}
	if strings.Join(seeds, " ") != "seed 1 2 10 11" {
		t.Errorf("got %v", seeds)
	}
}
