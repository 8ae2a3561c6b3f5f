package acceptance

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

const (
	noEvents    = `{"events": []}`
	steppedLine = `
duration: 5s
topology: {line: {routers: 3}}
routers: {capacity: 3, placement: none}
producers: [{name: origin, prefix: /a, at: r0, contents: 5}]
clients: [{at: r2, rate: 100/s, arrivals: constant, popularity: sequential}]
`
)

func startStepping(t *testing.T, text string, args ...string) (run *testkit.Stepped, dir string) {
	t.Helper()
	dir = t.TempDir()
	return testkit.Step(t, append([]string{testkit.File(t, "s.yaml", text), "--out", dir}, args...)...), dir
}

func repeats(t *testing.T, dir string, shards ...int) {
	t.Helper()
	for _, count := range shards {
		testkit.SameResults(t, dir, testkit.RunFile(t, filepath.Join(dir, "scenario.yaml"), count).Dir)
	}
}

func TestStepShowsWhatRoutersSawAndTakesEventsAtOnce(t *testing.T) {
	run, dir := startStepping(t, steppedLine, "--top", "2")
	seen := run.Next()
	if edge := seen.Routers[2]; seen.Time != 1 || seen.Requests != 100 || seen.HitRatio != 0 || edge.Interests != 100 || edge.Capacity != 3 ||
		!slices.Equal(edge.Top, []string{"/a/1", "/a/2"}) || !slices.Equal(edge.TopInterests, []int64{20, 20}) {
		t.Errorf("the first step is %+v", seen)
	}
	for _, step := range []struct {
		event       string
		held        int
		topUpstream string
	}{
		{`"store": ["/a/1", "/a/2", "/a/3"]`, 3, "/a/4"},
		{`"drop": ["/a/2", "/a/5"]`, 2, "/a/2"},
		{`"drop": "all", "store": ["/a/2"]`, 1, "/a/1"},
		{`"drop": "all"`, 0, "/a/1"},
	} {
		seen = run.Reply(`{"events": [{"router": "r2", ` + step.event + `}]}`)
		if edge := seen.Routers[2]; edge.CachedItems != step.held || edge.Hits != int64(20*step.held) || seen.HitRatio != float64(step.held)/5 || seen.Routers[1].Top[0] != step.topUpstream {
			t.Errorf("after %s it is %+v", step.event, seen)
		}
	}
	if run.End(); !seen.Done || seen.Stopped || seen.Time != 5 || seen.Summary.FromCache != 120 || seen.Out != dir {
		t.Errorf("the last step is %+v", seen)
	}
	repeats(t, dir, 1)
}

func TestABadReplyChangesNothing(t *testing.T) {
	run, dir := startStepping(t, steppedLine)
	run.Next()
	after := func(bad string) string {
		return `{"events": [{"router": "all", "set": {"placement": "mapc"}, "store": ["/a/1"]}, ` + bad + `]}`
	}
	for line, want := range map[string]string{
		"": "ends too soon", "hello": "cannot be read", "[]": "cannot be a list", noEvents + "}": "more follows", `{"event": []}`: `unknown key "event"`,
		`{"events": [], "events": []}`: "twice", strings.Repeat("[", 99): "nested", strings.Repeat(" ", 2<<20): "1 MiB", `{"events": 3}`: "events.0",
		after(`{"at": "2s", "router": "r1", "state": "down"}`):                      "events.1.at",
		after(`{"router": "r9", "state": "down"}`):                                  "events.1.router",
		after(`{"router": "r1", "store": ["/a/6"]}`):                                "events.1.store.0",
		after(`{"router": "r1", "set": {"capacity": 0}, "store": ["/a/1"]}`):        "no cache",
		after(`{"router": "r1", "set": {"strategy": "hash-symmetric"}}`):            "off-path",
		after(`{"router": "r1", "state": "down", "until": "1s"}`):                   "events.1.until",
		after(`{"link": "all", "set": {"metric": 1e9}}`):                            "scale of costs",
		after(`{"move": "nobody", "to": "r1"}`):                                     "events.1.move",
		after(`{"link": "all", "set": {"bandwidth": "1bps", "queue": 1000000000}}`): "100 years",
	} {
		if got := run.Reply(line).Error; !strings.Contains(got, want) || strings.Contains(got, "s.yaml") {
			t.Errorf("%.150s gives %q, want %q", line, got, want)
		}
	}
	for seen := run.Reply(noEvents); !seen.Done; {
		seen = run.Reply(noEvents)
	}
	run.End()
	testkit.SameResults(t, testkit.Run(t, steppedLine).Dir, dir)
}

func TestRepliesStopBeforeTheSavedScenarioIsTooLarge(t *testing.T) {
	long := "/" + strings.Repeat("a", 200)
	text := strings.Replace(steppedLine, "/a", long, 1)
	reply := `{"events": [{"router": "r2", "store": [` + strings.Repeat(`"`+long+`/1",`, 2500) + `"` + long + `/2"]}]}`
	run, dir := startStepping(t, text)
	unsaved := testkit.Step(t, testkit.File(t, "s.yaml", text), "--no-save")
	run.Next()
	unsaved.Next()
	for i := range 3 {
		if got, free := run.Reply(reply).Error, unsaved.Reply(reply).Error; strings.Contains(got, "--no-save") != (i == 2) || free != "" {
			t.Errorf("reply %d gives %q, and %q where nothing is saved", i, got, free)
		}
	}
	run.End()
	unsaved.End()
	repeats(t, dir, 1)
}

func TestASteppedRunStopsCleanly(t *testing.T) {
	for name, stop := range map[string]func(*testkit.Stepped){
		"end of input": func(run *testkit.Stepped) {
			run.In.Close()
			if last := run.Next(); !last.Done || !last.Stopped || last.Time != 2000 || last.Requests != 0 || last.Summary.Requests != 2000 {
				t.Errorf("the last line is %+v", last)
			}
		},
		"closed output": func(run *testkit.Stepped) {
			run.Out.Close()
			fmt.Fprintln(run.In, noEvents)
			_ = run.Wait()
		},
		"interrupt": func(run *testkit.Stepped) {
			fmt.Fprintln(run.In, noEvents)
			if err := run.Process.Signal(os.Interrupt); err != nil {
				testkit.Missing(t, "a way to interrupt a process")
			}
			for done := false; !done; {
				done = run.Next().Done
			}
		},
	} {
		run, dir := startStepping(t, steppedLine, "--set", "duration=1000d", "--set", "clients.0.rate=1/s", "--every", "1000s")
		run.Next()
		run.Reply(`{"events": [{"router": "r2", "store": ["/a/1"]}]}`)
		if stop(run); run.ProcessState == nil {
			run.End()
		}
		if got := testkit.Read(t, dir).Runs[0]; !run.ProcessState.Success() || got.MeasuredSeconds < 2000 || got.MeasuredSeconds > 3000 || got.FromCache < 200 {
			t.Errorf("%s gives %v and %+v", name, run.ProcessState, got)
		}
		repeats(t, dir, 1)
	}
}

func TestStepRefusesWhatItCannotDrive(t *testing.T) {
	step := func(more ...string) []string {
		return append([]string{"step", testkit.File(t, "s.yaml", steppedLine+"sweep: {routers.capacity: [1, 2]}"), "--no-save"}, more...)
	}
	sayings(t, 2, step(), "one run", "--set repeats=1 --set sweep=null")
	sayings(t, 0, step("--set", "repeats=1", "--set", "sweep=null"), `"done":true`, `"warnings":["Few requests`)
	sayings(t, 2, step("--every", "1"), "--every", "unit")
	sayings(t, 2, step("--set", "sweep=null", "--set", "routers={capacity: 3, eviction: belady}"), "stepped run")
	sayings(t, 2, step("--set", "sweep=null", "--set", "clients=[{at: r2, arrivals: closed}]", "--set", "duration={requests: 10}"), "cannot be stepped")
}

func TestTheExampleAgentBeatsLRU(t *testing.T) {
	python, err := exec.LookPath("python3")
	if err != nil {
		testkit.Missing(t, "python3")
	}
	dir, out, self := t.TempDir(), t.TempDir(), testkit.Command(t, "controller")
	sayings(t, 0, []string{"example", "agent", "--out", dir})
	agent := exec.CommandContext(t.Context(), python, filepath.Join(dir, "agent.py"), out)
	agent.Env = slices.Concat(self.Env, []string{"NDNEMU=" + self.Path})
	got := testkit.Finish(t, agent)
	var lru, placed float64
	if _, err := fmt.Sscanf(got.Stdout, "lru %f\nagent %f", &lru, &placed); err != nil {
		t.Fatalf("%v: %+v", err, got)
	}
	plain := testkit.RunFile(t, filepath.Join(dir, "agent.yaml"), 1).Runs[0]
	testkit.Near(t, "the hit ratio of LRU", lru, plain.HitRatio, 0.0005)
	// The 60 most popular of the catalogue's 1,000 contents fit on a path, and no placement can do better.
	testkit.Near(t, "the hit ratio of the agent", placed, zipfShare(60, 1000, 0.9), 0.02)
	if t.Log(got.Stdout); placed < 1.5*lru {
		t.Errorf("the agent has %v, and LRU %v", placed, lru)
	}
	repeats(t, out, 2)
}

func zipfShare(top, contents int, alpha float64) float64 {
	var part, whole float64
	for rank := 1; rank <= contents; rank++ {
		if whole += math.Pow(float64(rank), -alpha); rank == top {
			part = whole
		}
	}
	return part / whole
}

func TestEventsCannotRemakeAStoreThatNeedsItsPast(t *testing.T) {
	path := testkit.File(t, "s.yaml", steppedLine+"events: [{at: 1s, router: r2, set: {placement: lce}}]")
	sayings(t, 2, []string{"check", path, "--set", "routers.eviction=belady"}, "cannot begin in mid-run")
	sayings(t, 2, []string{"check", path, "--set", "producers.0.files=2", "--set", "routers.reservations=[{at: r2, prefix: /a, files: [1], capacity: 1}]"}, "is divided")
}

func TestTheCostPlacementCanBeginWhileDataIsOnItsWay(t *testing.T) {
	if got := testkit.Run(t, steppedLine+"events: [{at: 1001ms, router: r2, set: {placement: cost}}]").Runs[0]; got.Failed != 0 || got.FromCache == 0 {
		t.Errorf("it gives %+v", got)
	}
}
