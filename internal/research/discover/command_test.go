package discover_test

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

// line has neither clients nor a duration.
const line = "topology: {line: 10}\nproducers: [{prefix: /probe, at: r9, contents: 1000}]\n"

type verdict struct {
	Placement, At     string
	Warning           string
	P                 *float64
	Confidence        float64
	Indistinguishable []string
	Answers           int
	Runs              []verdict
}

func run(t *testing.T, dir string, args ...string) testkit.Output {
	t.Helper()
	command := testkit.Command(t, "controller", append([]string{"discover"}, args...)...)
	command.Dir = dir
	return testkit.Finish(t, command)
}

func discoverJSON(t *testing.T, path string, args ...string) (v verdict) {
	t.Helper()
	output := run(t, filepath.Dir(path), append([]string{path, "--json"}, args...)...)
	if err := json.Unmarshal([]byte(output.Stdout), &v); err != nil || output.Status != 0 {
		t.Fatalf("%v: %+v", err, output)
	}
	return v
}

func TestObservationsThatAreWrittenGiveTheSameVerdict(t *testing.T) {
	for _, c := range []struct{ placement, signal, want string }{
		{"{name: prob, p: 0.7}", "hops", "prob"}, {"probcache-weight", "delays", "probcache-weight"}, {"label", "delays", "label"},
	} {
		path := testkit.File(t, "line.yaml", line)
		probed := discoverJSON(t, path, "--set", "routers.placement="+c.placement, "--signal", c.signal)
		if probed.Placement != c.want || probed.At != "r0" || (probed.P != nil) != (c.want == "prob") || probed.P != nil && math.Abs(*probed.P-0.7) > 0.1 {
			t.Errorf("%s: %+v", c.placement, probed)
		}
		dir := filepath.Join(filepath.Dir(path), "results", "line-discovery")
		if plot := testkit.Text(t, filepath.Join(dir, "fingerprint.svg")); !strings.Contains(plot, "Verdict: "+c.want) {
			t.Errorf("%s: the plot does not give the verdict", c.placement)
		}
		file := filepath.Join(dir, "observations.csv")
		if strings.Contains(testkit.Text(t, file), "hops") != (c.signal == "hops") {
			t.Errorf("%s: the file's columns are not those of %s", c.placement, c.signal)
		}
		if read := discoverJSON(t, file); read.Placement != probed.Placement || read.Confidence != probed.Confidence || read.Answers != probed.Answers {
			t.Errorf("%s: the file gives %+v, and the probe gave %+v", c.placement, read, probed)
		}
	}
}

func TestOtherPoliciesAreUnknownOrListedAsAlike(t *testing.T) {
	hidden := []string{"mcd", "edge", "mapc", "cost"}
	all := append([]string{"none", "random-choice", "cl4m", "probcache", "probcache-plus"}, hidden...)
	runs := discoverJSON(t, testkit.File(t, "line.yaml", line+"sweep: {routers.placement: ["+strings.Join(all, ", ")+"]}")).Runs
	if len(runs) != len(all) {
		t.Fatalf("%d verdicts for %d runs", len(runs), len(all))
	}
	for i, v := range runs {
		if slices.Contains(hidden, all[i]) && !slices.Contains(v.Indistinguishable, all[i]) || !slices.Contains(hidden, all[i]) && v.Placement != "unknown" {
			t.Errorf("%s: %+v", all[i], v)
		}
	}
}

func TestPoliciesThatFollowTheLoadAreNotTakenForOthers(t *testing.T) {
	busy := line + "warmup: 5s\nclients: [{at: r0, rate: 300/s}]\nsweep: {routers.placement: [cost, mapc]}"
	for i, v := range discoverJSON(t, testkit.File(t, "busy.yaml", busy)).Runs {
		if truth := []string{"cost", "mapc"}[i]; v.Placement != "unknown" && !slices.Contains(v.Indistinguishable, truth) {
			t.Errorf("%s: %+v", truth, v)
		}
	}
}

func TestOrdinaryScenarios(t *testing.T) {
	trace := filepath.ToSlash(testkit.File(t, "trace.txt", "a\nb\na\n"))
	for what, c := range map[string]struct {
		text, want, at string
		args           []string
	}{
		"at the first client":     {line + "routers: {placement: lcd}\nclients: [{at: r3, rate: 500/s}]", "lcd", "r3", nil},
		"client beside producer":  {line + "routers: {placement: lcd}\nclients: [{at: r9, rate: 500/s}]\nduration: 1ms\nwarmup: 1s", "lcd", "r0", nil},
		"heavy cross traffic":     {line + "routers: {placement: probcache-inv}\nclients: [{at: r0, rate: 5000/s}]", "probcache-inv", "r0", nil},
		"cross traffic of trace":  {line + "routers: {placement: label}\nclients: [{at: r0, trace: '" + trace + "'}]", "label", "r0", nil},
		"caches under 50 names":   {line + "routers: {capacity: 5}", "lce", "r0", nil},
		"large caches":            {line + "routers: {capacity: 1000, placement: probcache-weight}", "probcache-weight", "r0", nil},
		"lossy links":             {line + "routers: {placement: lcd}", "lcd", "r0", []string{"--set", "topology.links.loss=0.01"}},
		"slow links":              {line + "routers: {placement: lcd}", "lcd", "r0", []string{"--set", "topology.links.delay=1s"}},
		"trains":                  {line + "routers: {placement: lcd}", "lcd", "r2", []string{"--train", "50ms", "--at", "r2", "--names", "20", "--rounds", "6"}},
		"one router tells little": {line, "unknown", "r9", []string{"--at", "r9"}},
		"second producer":         {line, "lce", "r9", []string{"--set", "producers.1={prefix: /b, at: r1}", "--prefix", "/b"}},
	} {
		t.Run(what, func(t *testing.T) {
			t.Parallel()
			if v := discoverJSON(t, testkit.File(t, "s.yaml", c.text), c.args...); v.Placement != c.want || v.At != c.at {
				t.Errorf("%+v, want %s at %s", v, c.want, c.at)
			}
		})
	}
}

func TestBadInputIsRefused(t *testing.T) {
	path := testkit.File(t, "line.yaml", line)
	dir := filepath.Dir(path)
	measured := filepath.Join(dir, "observations.csv")
	if err := os.WriteFile(measured, []byte("mine"), 0o600); err != nil {
		t.Fatal(err)
	}
	for want, args := range map[string][]string{
		`did you mean "r1"`:    {path, "--at", "rr1"},
		"--names":              {path, "--names", "1000000"},
		"--rounds":             {path, "--rounds", "1"},
		"write hops or delays": {path, "--signal", "rtt"},
		"no producer serves":   {path, "--prefix", "/other"},
		"choose one with":      {path, "--set", "producers.1={prefix: /b, at: r1}"},
		"unknown policy":       {path, "--set", "routers.placement=lcx"},
		"--overwrite":          {path, "--out", dir},
		"applies to a":         {measured, "--at", "r1"},
		"no header":            {measured},
		"--seeds":              {"confusion", "--seeds", "0"},
		"absent.txt: ":         {"confusion", "absent.txt"},
	} {
		if output := run(t, dir, args...); output.Status != 2 || !strings.Contains(output.Stderr, want) {
			t.Errorf("%v: %+v, want status 2 and %q", args, output, want)
		}
	}
	if testkit.Text(t, measured) != "mine" {
		t.Error("the user's observations were replaced")
	}
}

// Behind a small first cache, a large one serves a long run of the recall. The queues that some of those
// answers meet must not pass for the gaps of probcache-weight.
func TestUnequalCachesAndQueuesDoNotMakeLCEProbCacheWeight(t *testing.T) {
	path := testkit.File(t, "unequal.yaml", `
warmup: 2s
duration: 1s
repeats: 10
topology: {line: 10, links: {bandwidth: 10Mbps, delay: 1ms}}
routers:
  overrides: [{at: [r0, r1, r2], capacity: 50}, {at: [r7, r8, r9], capacity: 1000}]
producers: [{prefix: /video, at: r9, contents: 10000}]
clients: [{at: r0, rate: 300/s}]
sweep: {clients.0.rate: [300/s, 100/s]}`)
	for _, truth := range []string{"lce", "probcache-weight"} {
		right := 0
		for _, v := range discoverJSON(t, path, "--signal", "delays", "--set", "routers.placement="+truth).Runs {
			if v.Placement == truth {
				right++
			} else if v.Confidence > 0.6 || v.Warning != "" {
				t.Errorf("%s: %+v", truth, v)
			}
		}
		if right < 16 {
			t.Errorf("%s is found in %d of 20 runs", truth, right)
		}
	}
}

func TestAVerdictIsWarnedOfWhereTheScenarioBreaksTheMethod(t *testing.T) {
	path := testkit.File(t, "line.yaml", line)
	for set, words := range map[string]string{
		"routers.eviction=fifo":                                                      "",
		"routers.eviction=midpoint-lru":                                              "evict by age",
		"routers.overrides={at: r5, placement: lcd}":                                 "one placement",
		"routers={placement: probcache-weight, overrides: {at: r0, capacity: 2000}}": "larger than all",
	} {
		if v := discoverJSON(t, path, "--set", set); !strings.Contains(v.Warning, words) || (v.Warning == "") != (words == "") {
			t.Errorf("%s: %+v", set, v)
		}
	}
}

func TestTheProbeDoesNotEnlargeABudget(t *testing.T) {
	dir := t.TempDir()
	var outputs []string
	for _, routers := range []string{"{placement: lce, budget: 100%}", "{placement: lce, capacity: 1}"} {
		output := run(t, dir, testkit.File(t, "line.yaml", line), "--json", "--set", "routers="+routers,
			"--set", "producers.0.contents=10", "--set", "clients={at: r0, rate: 2000/s}", "--set", "duration=1s")
		if outputs = append(outputs, output.Stdout); output.Status != 0 {
			t.Fatalf("%+v", output)
		}
	}
	if outputs[0] != outputs[1] {
		t.Errorf("a budget gives\n%s\nand its capacities\n%s", outputs[0], outputs[1])
	}
}
