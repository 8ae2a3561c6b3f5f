package acceptance

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/research/stress"
	"github.com/ndnemu/ndnemu/internal/testkit"
)

const smallSweep = `duration: 1s
repeats: 2
topology:
  line: {routers: 3}
producers:
  - {prefix: /p, at: r2, contents: 500}
clients:
  - prefix: /p
    at: r0
    rate: 300/s
sweep:
  routers.placement: [lce, {name: prob, p: 0.25}]
`

func expectStatus(t *testing.T, got testkit.Output, status int, patterns ...string) {
	t.Helper()
	if got.Status != status {
		t.Fatalf("exit status %d, want %d\n%s%s", got.Status, status, got.Stdout, got.Stderr)
	}
	for _, pattern := range patterns {
		if !regexp.MustCompile(pattern).MatchString(got.Stdout + got.Stderr) {
			t.Errorf("no %q in:\n%s%s", pattern, got.Stdout, got.Stderr)
		}
	}
}

func TestRunPrintsAComparisonAndItsScenarioRepeatsIt(t *testing.T) {
	first, second := t.TempDir(), t.TempDir()
	got := testkit.Controller(t, "run", testkit.File(t, "s.yaml", smallSweep), "--out", first, "--set", "routers.capacity=7")
	expectStatus(t, got, 0, `placement +delay ms .* hit rate % .* cached items`, `(?m)^prob\(p=0.25\) +[\d.]+ ± [\d.]+ .* 21 ± 0`)
	if strings.Contains(got.Stdout, "results are in") || strings.Contains(got.Stderr, "delay ms") {
		t.Error("results and messages are on the wrong streams")
	}
	expectStatus(t, testkit.Controller(t, "run", filepath.Join(first, "scenario.yaml"), "--out", second, "--shards", "2"), 0)
	testkit.SameResults(t, first, second)
}

func TestWrongScenarioExitsBeforeAnyWork(t *testing.T) {
	for name, c := range map[string][3]string{
		"unknown key":      {"rate:", "rte:", `s.yaml:10: .*rte.*rate`},
		"missing unit":     {"duration: 1s", "duration: 1", `s.yaml:1: .*; add a unit`},
		"negative rate":    {"300/s", "-3/s", `s.yaml:10: .*; `},
		"unserved prefix":  {"- prefix: /p", "- prefix: /q", `s.yaml:8: .*/q.*; `},
		"too many clients": {"at: r0", "at: {random: 4}", `s.yaml:9: .*4.*; `},
		"in a later run":   {"routers.placement: [lce, {name: prob, p: 0.25}]", "clients.0.at: [r0, r9]", `s.yaml:12: .*r9.*; `},
		"huge rounds":      {"contents: 500}\nclients:\n  - prefix: /p", "contents: 1000000000}\nclients:\n  - popularity: {name: rounds, alpha: 0}", `s.yaml:8: .*a round; `},
		"endless closed":   {"at: r0\n    rate: 300/s", "at: r2\n    arrivals: closed", `s.yaml:10: .*never end; `},
	} {
		t.Run(name, func(t *testing.T) {
			path, out := testkit.File(t, "s.yaml", strings.Replace(smallSweep, c[0], c[1], 1)), filepath.Join(t.TempDir(), "out")
			expectStatus(t, testkit.Controller(t, "run", path, "--out", out), 2, c[2])
			expectStatus(t, testkit.Controller(t, "check", path), 2, c[2])
			if _, err := os.Stat(out); err == nil {
				t.Error("the result folder was made")
			}
		})
	}
}

func TestClosedClientThatStopsTimeIsCaught(t *testing.T) {
	got := testkit.Controller(t, "run", testkit.File(t, "s.yaml", plainLine), "--out", t.TempDir(),
		"--set", "routers.capacity=10", "--set", "producers.0.contents=5", "--set", "clients=[{at: r0, arrivals: closed}]")
	expectStatus(t, got, 2, "never end; give topology.access_links a delay")
}

func TestWrongCommandLineExits2(t *testing.T) {
	path := testkit.File(t, "s.yaml", smallSweep)
	for _, args := range [][]string{
		{"rnu"}, {"run"}, {"run", "missing.yaml"}, {"run", path, "--shard", "2"}, {"run", path, "--shards", "-1"},
		{"run", path, "--clock", "wall"}, {"run", path, "--set", "duration"}, {"run", path, "--out", path},
	} {
		expectStatus(t, testkit.Controller(t, args...), 2, "^error: ")
	}
}

func TestCheckAndPolicies(t *testing.T) {
	expectStatus(t, testkit.Controller(t, "check", testkit.File(t, "s.yaml", smallSweep)), 0, "3 routers, 2 links", "4 runs", `routers.placement=prob\(p=0.25\)`)
	expectStatus(t, testkit.Controller(t, "policies"), 0, `(?m)^  mapc `, "mode = threshold", "p = 0.5", `(?m)^  fifo `)
}

func TestEveryExampleIsValid(t *testing.T) {
	paths, _ := filepath.Glob(testkit.Root("examples", "*.yaml"))
	if len(paths) == 0 {
		t.Fatal("no examples")
	}
	for _, path := range paths {
		testkit.Prepare(t, path)
	}
}

func TestMainExampleIsUncongestedAndItsTwinIsNot(t *testing.T) {
	t.Parallel()
	short := []string{"repeats=1", "duration=2s", "routers.placement=lce"}
	if run := testkit.RunFile(t, testkit.Root("examples", "mapc-grid.yaml"), 1, short...).Runs[0]; run.Drops != 0 || run.Requests != 18000 {
		t.Errorf("%d drops in %d requests", run.Drops, run.Requests)
	}
	if run := testkit.RunFile(t, testkit.Root("examples", "mapc-grid-congested.yaml"), 1, short...).Runs[0]; run.Drops == 0 || run.MaxLinkUtilization < 0.95 {
		t.Errorf("%d drops, utilization %v", run.Drops, run.MaxLinkUtilization)
	}
}

func TestRealtimeAgreesWithVirtualTime(t *testing.T) {
	path, out := testkit.File(t, "s.yaml", smallSweep), t.TempDir()
	virtual := testkit.RunFile(t, path, 1, "sweep={}", "repeats=1").Runs[0]
	expectStatus(t, testkit.Controller(t, "run", path, "--out", out, "--set", "sweep={}", "--set", "repeats=1", "--clock", "realtime", "--shards", "3"), 0, "p99 late ms")
	got := testkit.Read(t, out)
	run, lateness := got.Runs[0], got.Timings[0].Realtime
	if run.Requests+lateness.ShedRequests != virtual.Requests || lateness.LateMillis.P50 <= 0 {
		t.Errorf("%d requests, want %d; %+v", run.Requests, virtual.Requests, lateness)
	}
	expectStatus(t, testkit.Controller(t, "run", path, "--out", out, "--set", "sweep={}", "--set", "repeats=1", "--clock", "realtime", "--shards", "1"), 2, "another scenario")
	// A busy machine may shed, and then the runs differ by right.
	if lateness.ShedRequests+lateness.ShedPackets == 0 {
		testkit.Near(t, "hit ratio", run.HitRatio, virtual.HitRatio, 0.01)
	}
}

func TestRealtimeOverloadIsShedAndReported(t *testing.T) {
	out := t.TempDir()
	got := testkit.Controller(t, "run", testkit.File(t, "s.yaml", plainLine), "--out", out, "--clock", "realtime", "--shards", "2",
		"--set", "duration=300ms", "--set", "clients.0.rate=100000000/s", "--set", "clients.0.lifetime=50ms")
	expectStatus(t, got, 0, "could not keep up", " NO\n")
	if lateness := testkit.Read(t, out).Timings[0].Realtime; lateness.KeptUp || lateness.ShedRequests == 0 {
		t.Errorf("got %+v", lateness)
	}
}

func TestStressReportsEachPolicy(t *testing.T) {
	path := testkit.File(t, "s.yaml", smallSweep)
	expectStatus(t, testkit.Controller(t, "stress", path, "--step", "100ms", "--max-load", "2"), 0,
		`placement +sustained load +requests/s`, `(?m)^lce +(none|[\d.]+x)`, `(?m)^prob\(p=0.25\) +(none|[\d.]+x)`, "load=1 ")
	expectStatus(t, testkit.Controller(t, "stress", path, "--set", "clients=[{at: r0, arrivals: closed}]"), 2, "give it a rate")
	replay := "clients=[{at: r0, rate: 1/s, trace: '" + testkit.File(t, "trace.txt", "a\nb\n") + "'}]"
	expectStatus(t, testkit.Controller(t, "stress", path, "--set", replay), 2, "would run out")

	var findings []stress.Finding
	if err := json.Unmarshal([]byte(testkit.Controller(t, "stress", path, "--step", "200ms", "--max-load", "2", "--json", "--set", "sweep={}").Stdout), &findings); err != nil {
		t.Fatal(err)
	}
	for _, step := range findings[0].Steps {
		asked := 300 * step.Load * 0.2
		testkit.Near(t, "requests of a step", step.RequestsPerSecond*0.2+float64(step.ShedRequests), asked, 1+4*math.Sqrt(asked))
		if step.KeptUp && findings[0].Sustained.Load < step.Load {
			t.Errorf("load %v held, but %v is reported", step.Load, findings[0].Sustained.Load)
		}
	}
}

func TestRunsWithNoDelayStayOutOfItsMean(t *testing.T) {
	got := testkit.Controller(t, "run", testkit.File(t, "s.yaml", plainLine), "--out", t.TempDir(), "--set", "repeats=8",
		"--set", "clients=[{at: r0, rate: 0.1/s}]", "--set", "sweep={topology.links.loss: [0, 1]}")
	expectStatus(t, got, 0, `(?m)^0 +8.00 ± 0.00 `, `(?m)^1 +- +- `, "A run satisfied no request")
}
