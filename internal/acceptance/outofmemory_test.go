package acceptance

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

// growingStores takes about 90 MiB at the first rate.
const growingStores = `
duration: 2s
topology: {line: 50}
routers: {capacity: 1e9}
producers: [{prefix: /v, at: r0, contents: 1e8}]
clients: [{at: r49, rate: 1/s, popularity: uniform}]
sweep: {clients.0.rate: [15000/s, 10/s, 20/s]}
`

const endlessQueue = `
duration: 600s
topology: {line: 3, links: {bandwidth: 1Mbps, queue: 1e9}}
producers: [{prefix: /v, at: r0, contents: 1e8}]
clients: [{at: r2, rate: 20000/s, popularity: uniform}]
`

// ends runs the command, and checks its exit status and some parts of all that it prints.
func ends(t *testing.T, status int, args []string, parts ...string) string {
	t.Helper()
	got := testkit.Controller(t, args...)
	text := got.Stdout + got.Stderr
	if got.Status != status {
		t.Errorf("%v ended with %d, not %d:\n%s", args, got.Status, status, text)
	}
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%v did not print %q:\n%s", args, part, text)
		}
	}
	return text
}

func TestARunThatDoesNotFitIsGivenUpAndMadeLaterWithMoreMemory(t *testing.T) {
	t.Parallel()
	path, dir := testkit.File(t, "s.yaml", growingStores), t.TempDir()
	run := []string{"run", path, "--out", dir, "--baseline", "15000/s", "--memory"}
	ends(t, 1, append(run, "48MiB"), "the results lack 1 of 3 runs", "clients.0.rate=15000/s", "48 MiB that --memory allows",
		"Data packets in stores", "lower routers.capacity", "Difference from rate 10/s", "no run of the baseline")
	if stored := testkit.Read(t, dir); len(stored.Runs) != 2 || len(stored.GivenUp) != 1 || stored.GivenUp[0].Labels[0] != "15000/s" {
		t.Errorf("the folder has %d runs, and lists %v as given up", len(stored.Runs), stored.GivenUp)
	}
	ends(t, 0, []string{"report", dir}, "Runs were given up")
	if page := testkit.Text(t, filepath.Join(dir, "report.html")); !strings.Contains(page, "Data packets in stores") {
		t.Error("the report does not give the cause")
	}

	text := ends(t, 0, append(run, "1GiB"), "2 of 3 runs are finished already", "Difference from rate 15000/s")
	_, err := os.Stat(filepath.Join(dir, "missing.json"))
	if err == nil || strings.Contains(text+testkit.Text(t, filepath.Join(dir, "report.html")), "given up") {
		t.Errorf("the notice is still there:\n%s", text)
	}
}

func TestRunsThatOutgrowTheirEstimatesSideBySideAreMadeAloneWithTheSameResults(t *testing.T) {
	t.Parallel()
	// The estimate knows nothing of the counts that this policy keeps of all names.
	path := testkit.File(t, "s.yaml", growingStores)
	run := []string{"run", path, "--set", "sweep=null", "--set", "repeats=3", "--set", "clients.0.rate=3000/s", "--set", "routers={capacity: 10, eviction: perfect-lfu}", "--out"}
	crowded, roomy := t.TempDir(), t.TempDir()
	command := testkit.Command(t, "controller", append(run, crowded, "--memory", "64MiB", "--log-level", "debug")...)
	command.Env = append(command.Env, "GOMAXPROCS=4")
	if got := testkit.Finish(t, command); got.Status != 0 || !strings.Contains(got.Stderr, "is made again alone") {
		t.Fatalf("status %d:\n%s", got.Status, got.Stderr)
	}
	ends(t, 0, append(run, roomy, "--jobs", "1"))
	testkit.SameResults(t, roomy, crowded)
}

func TestTheCauseOfAShortageIsNamed(t *testing.T) {
	t.Parallel()
	path := testkit.File(t, "s.yaml", endlessQueue)
	for cause, args := range map[string][]string{
		"packets on links and in their queues": {"run", "--shards", "2"},
		"shorten topology.links.queue":         {"step", "--every", "600s"},
		"PIT entries":                          {"run", "--set", "topology={line: 20}", "--set", "clients=[{at: r19, rate: 20000/s, popularity: uniform, unanswered_share: 1, lifetime: 1h}]"},
		"routes alone do not fit":              {"run", "--set", "topology={grid: {rows: 1000, columns: 1000}}"},
		"the results lack 1 of 2 runs":         {"run", "--set", "duration=1s", "--set", "clients.0.rate=1/s", "--set", "sweep={topology.line: [1000000, 3]}"},
	} {
		ends(t, 1, append(args, path, "--memory", "48MiB", "--out", t.TempDir()), "out of memory", cause)
	}
}

func TestCheckForeseesWhatWillNotEnd(t *testing.T) {
	t.Parallel()
	check := []string{"check", testkit.File(t, "s.yaml", endlessQueue), "--memory", "512MiB"}
	ends(t, 0, check, "for the largest run, of the 512 MiB", `the link from "r1" to "r2" is overloaded`, "never fills", "does not fit in the 512 MiB")
	ends(t, 0, append(check, "--set", "topology.links.queue=100"), "will overflow")
	ends(t, 0, append(check, "--set", "topology.links.bandwidth=unlimited", "--set", "clients.0.rate=1e9/s"), "6e+11 requests", "days")
	for _, sets := range [][]string{
		{"--set", "clients.0.rate=100/s"},
		{"--set", "producers.0.contents=200000", "--set", "routers.capacity=200000"},
		{"--set", "clients=[{at: r2, arrivals: closed}]"},
	} {
		if text := ends(t, 0, append(check, sets...)); strings.Contains(text, "Warnings") {
			t.Errorf("%v is no overload:\n%s", sets, text)
		}
	}
}

func TestTheOnlyRunIsForeseenNotToFitAndItsReportSaysWhy(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	ends(t, 1, []string{"run", testkit.File(t, "s.yaml", growingStores), "--set", "sweep={clients.0.rate: [15000/s]}", "--out", dir, "--memory", "48MiB"})
	ends(t, 2, []string{"report", dir}, "was given up", "Data packets in stores")
	// The stores alone would fit, but not with the program.
	ends(t, 0, []string{"check", testkit.File(t, "s.yaml", growingStores), "--set", "sweep={clients.0.rate: [8000/s]}", "--memory", "64MiB"}, "does not fit in the 64 MiB")
}

func TestJobsAndMemoryRefuseNonsense(t *testing.T) {
	t.Parallel()
	for _, command := range []string{"run", "reproduce", "discover"} {
		ends(t, 2, []string{command, "--jobs", "0"}, "a whole number from 1")
		ends(t, 2, []string{command, "--memory", "512"}, "add a unit")
	}
	ends(t, 2, []string{"stress", "--memory", "1MB"}, "at least 32MiB")
}
