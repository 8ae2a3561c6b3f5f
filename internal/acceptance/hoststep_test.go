package acceptance

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

const hostedGrid = `
duration: 600ms
topology: {grid: {rows: 3, columns: 3}, links: {delay: 2ms, bandwidth: 10Mbps}}
routers: {capacity: 10, placement: {name: mpc, threshold: 2}}
producers: [{prefix: /p, at: r0, contents: 50}]
clients: [{prefix: /p, at: [r5, r7], rate: 300/s, lifetime: 100ms}]
`

func TestASteppedRunWithTimersAndMessagesRepeats(t *testing.T) {
	stepped := filepath.Join(t.TempDir(), "stepped")
	command := testkit.Command(t, "controller", "step", testkit.File(t, "hosted.yaml", hostedGrid), "--every", "200ms", "--out", stepped)
	command.Stdin = strings.NewReader(fmt.Sprintln(`{"events": [{"router": "all", "set": {"strategy": {"name": "neighbour-search", "every": "20ms"}}}]}`) +
		fmt.Sprintln(`{"events": [{"router": "r4", "state": "down"}]}`))
	if got := testkit.Finish(t, command); got.Status != 0 || strings.Contains(got.Stdout, `"error"`) {
		t.Fatal(got.Stdout, got.Stderr)
	}
	again := testkit.RunFile(t, filepath.Join(stepped, "scenario.yaml"), 3)
	testkit.SameResults(t, stepped, again.Dir)
	if counters := again.Runs[0].Counters; counters["suggestions"] == 0 || counters["neighbour_tries"] == 0 {
		t.Errorf("the counters are %v", counters)
	}
}

func TestMessagesCrossInRealTime(t *testing.T) {
	out := filepath.Join(t.TempDir(), "out")
	if got := testkit.Controller(t, "run", testkit.File(t, "hosted.yaml", hostedGrid), "--clock", "realtime", "--shards", "2", "--out", out); got.Status != 0 {
		t.Fatal(got.Stderr)
	}
	if fetches := testkit.Read(t, out).Runs[0].Named("fetches"); fetches == 0 {
		t.Error("no suggestion led to a fetch")
	}
}

func TestWhatCannotFollowAPolicyWithAHostRefusesIt(t *testing.T) {
	path, trace := testkit.File(t, "hosted.yaml", hostedGrid), testkit.File(t, "requests.txt", "a\nb\na\n")
	endless := testkit.File(t, "endless.yaml", fmt.Sprintf(`
topology: {line: {routers: 2}}
routers: {capacity: 1, placement: mpc}
producers: [{prefix: /p, at: r0}]
clients: [{prefix: /p, at: r1, trace: %q, rate: 10/s}]`, trace))
	for want, args := range map[string][]string{
		"mpc acts on its own, which the models do not cover": {"predict", path},
		"reach and fill, and mpc acts on its own":            {"discover", path, "--out", t.TempDir()},
		"mpc may change which Interests come there":          {"check", endless, "--set", "routers.eviction=belady"},
		"a stepped run needs to know its end":                {"step", endless, "--no-save"},
	} {
		// predict gives its reason in place of a figure, and ends well.
		if got := testkit.Controller(t, args...); (got.Status == 0) != (args[0] == "predict") || !strings.Contains(got.Stdout+got.Stderr, want) {
			t.Errorf("%s ends with %d and says %s%s", args[0], got.Status, got.Stdout, got.Stderr)
		}
	}
}
