package acceptance

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/testkit"
)

func oneCacheReplaying(path string) string {
	return fmt.Sprintf(`
topology: {line: {routers: 1}}
producers: [{prefix: /p, at: r0}]
clients: [{prefix: /p, at: r0, arrivals: closed, trace: {file: %q}}]
`, path)
}

// libCacheSim's own tests assert these counts.
func TestLRUMissesAreExactlyLibCacheSims(t *testing.T) {
	got := testkit.Run(t, oneCacheReplaying(testkit.Shared(t, "data", "traces", "cloudPhysicsIO.txt.gz"))+
		"sweep: {routers.capacity: [128, 256, 384, 512, 640, 768, 896, 1024]}")
	for i, want := range []int64{99411, 96397, 95652, 95370, 95182, 94997, 94891, 94816} {
		if run := got.Runs[i]; run.FromProducer != want || run.Requests != 113872 {
			t.Errorf("%s: %d misses in %d requests, want %d in 113872", run.ID, run.FromProducer, run.Requests, want)
		}
	}
}

func TestOneTraceInTwoFormatsGivesTheSameResults(t *testing.T) {
	replay := func(file string) testkit.Results {
		return testkit.Run(t, oneCacheReplaying(testkit.Shared(t, "data", "traces", file)), "clients.0.arrivals=trace", "metrics.request_log=true")
	}
	text, binary := replay("cloudPhysicsIO.first2000.csv"), replay("cloudPhysicsIO.first2000.oracleGeneral.bin")
	if text.Runs[0].Requests != 2000 {
		t.Errorf("%d requests, want 2000", text.Runs[0].Requests)
	}
	testkit.SameResults(t, text.Dir, binary.Dir)
}

func TestTraceIsReplayedAtItsTimesByItsClients(t *testing.T) {
	trace := testkit.File(t, "log.csv", "\ufeffwhen;who;what\r\n1000,5;ann;a\r\n\r\n1003;bob;b\r\n1002,25;bob;a\r\n1004;ann;b\r\n")
	got := testkit.Run(t, fmt.Sprintf(`
topology: {line: {routers: 2}}
producers: [{prefix: /p, at: r1}]
clients: [{prefix: /p, at: [r0, r1], trace: {file: %q, name_column: what, time_column: when, client_column: who}}]
metrics: {request_log: true}`, trace))
	var log []string
	for _, row := range got.Table(0, "requests.csv") {
		log = append(log, strings.Join([]string{row["time_s"], row["client"], row["name"], row["server"]}, " "))
	}
	want := []string{"0 client0 /p/a producer0", "1.75 client1 /p/a r1", "2.5 client1 /p/b producer0", "3.5 client0 /p/b r1"}
	if !slices.Equal(log, want) {
		t.Errorf("the log is %q, want %q", log, want)
	}
}

func TestTwoTracesOfOnePrefixShareContent(t *testing.T) {
	run := testkit.Run(t, fmt.Sprintf(`
topology: {line: {routers: 1}}
producers: [{prefix: /p, at: r0}]
clients:
  - {prefix: /p, at: r0, trace: %q}
  - {prefix: /p, at: r0, trace: %q, start: 1s}
metrics: {contents: 1}`, testkit.File(t, "first", "a\na\nb\n"), testkit.File(t, "second", "c\nb\nd\n"))).Runs[0]
	if run.FromCache != 2 || run.FromProducer != 4 {
		t.Errorf("%d hits and %d misses, want a and b to hit once each, and 4 misses", run.FromCache, run.FromProducer)
	}
}

func TestTraceExampleIsTheSameOnAnyShards(t *testing.T) {
	example := testkit.Root("examples", "trace-replay.yaml")
	one := testkit.RunFile(t, example, 1)
	if run := one.Runs[0]; run.Requests != 120 || run.Failed != 0 {
		t.Errorf("%d requests of which %d failed, want 120 and 0", run.Requests, run.Failed)
	}
	testkit.SameResults(t, one.Dir, testkit.RunFile(t, example, 3).Dir)
}

func TestMalformedTraceStopsTheCommandWithItsLine(t *testing.T) {
	trace := testkit.File(t, "broken.tr", "1 7 100\n2 8 100\n\n3 9\n4 7 100\n")
	scenario := testkit.File(t, "scenario.yaml", oneCacheReplaying(trace))
	for _, args := range [][]string{{"check", scenario}, {"run", scenario, "--out", filepath.Join(t.TempDir(), "out")}} {
		if got := testkit.Controller(t, args...); got.Status != 2 || !strings.Contains(got.Stderr, "broken.tr:4:") {
			t.Errorf("%s exits %d with %q", args[0], got.Status, got.Stderr)
		}
	}
}

func sampleTrace(name string) string {
	return testkit.Root("internal", "acceptance", "testdata", "traces", name)
}

// replaying sets no key but those given, as in ", name_column: 3".
func replaying(path, keys string) string {
	return fmt.Sprintf(`
topology: {line: {routers: 1}}
routers: {capacity: 100}
producers: [{prefix: /p, at: r0}]
clients: [{at: r0, trace: {file: %q%s}}]
metrics: {request_log: true}
`, path, keys)
}

func column(rows []testkit.Row, name string) string {
	var cells []string
	for _, row := range rows {
		cells = append(cells, row[name])
	}
	return strings.Join(cells, " ")
}

func TestTracesAsPeopleBringThem(t *testing.T) {
	for _, c := range []struct {
		file, keys     string
		requests, hits int64
		times          string
	}{
		{"access.log", "", 8, 4, "0 5 10 15 20 25 30 35"},
		{"requests.jsonl", "", 8, 4, ""},
		{"requests.jsonl", ", time_column: ts", 8, 4, "0 1 2 3 4 5 6 7"},
		{"ratings.dat", "", 8, 4, "0 7 14 21 28 35 42 49"},
		{"blocks.lis", "", 8, 4, ""},
		{"memory.trace", ", name_column: 2", 8, 4, ""},
		{"time-client-id.txt", ", name_column: 3", 8, 4, ""},
		{"store.log", ", name_column: 3", 4, 1, ""},
		{"ratings.csv", "", 3, 1, "0 250000000 650000000"},
		{"ratings.csv", ", name_column: movieId, time_column: timestamp", 3, 1, "0 250000000 650000000"},
		{"serial.csv", ", time_column: time, time_unit: 1d", 3, 1, "0 21600 86400"},
		{"dotted.csv", ", time_column: time", 3, 1, "0 21600 86400"},
	} {
		got := testkit.Run(t, replaying(sampleTrace(c.file), c.keys))
		run, times := got.Runs[0], column(got.Table(0, "requests.csv"), "time_s")
		if run.Requests != c.requests || run.FromCache != c.hits || c.times != "" && times != c.times {
			t.Errorf("%s%s: %d hits in %d requests at %s, want %d in %d at %s", c.file, c.keys, run.FromCache, run.Requests, times, c.hits, c.requests, c.times)
		}
		testkit.SameResults(t, got.Dir, testkit.RunFile(t, filepath.Join(got.Dir, "scenario.yaml"), 1).Dir)
	}
}

func TestATraceInDoubtGetsAMessageThatNamesTheKey(t *testing.T) {
	cut := testkit.File(t, "cut.log", testkit.Text(t, sampleTrace("access.log"))+`192.0.2.1 - - [02/Mar/2021:10:00:40 +0000] "GET /pa`)
	for _, c := range []struct{ path, keys, want string }{
		{sampleTrace("memory.trace"), "", "set name_column"},
		{sampleTrace("time-client-id.txt"), "", "set name_column"},
		{sampleTrace("store.log"), "", "set name_column"},
		{sampleTrace("serial.csv"), ", time_column: time", "time_unit: 1d"},
		{cut, "", "cut.log:9: the line is cut off"},
	} {
		if got := testkit.Controller(t, "check", testkit.File(t, "s.yaml", replaying(c.path, c.keys))); got.Status != 2 || !strings.Contains(got.Stderr, c.want) {
			t.Errorf("%s exits %d with %q, want %q", c.path, got.Status, got.Stderr, c.want)
		}
	}
	if run := testkit.Run(t, replaying(cut, ", skip_malformed: true")).Runs[0]; run.Requests != 8 || run.FromCache != 4 {
		t.Errorf("without the cut line there are %d hits in %d requests, want 4 in 8", run.FromCache, run.Requests)
	}
}

func TestTheReadingOfATraceIsToldAndSaved(t *testing.T) {
	path, out := testkit.File(t, "s.yaml", replaying(sampleTrace("access.log"), "")), filepath.Join(t.TempDir(), "out")
	saved := filepath.Join(out, "scenario.yaml")
	const told, kept = "read as clf: 8 requests for 4 distinct names", "1 of 1 runs are finished already"
	for _, c := range []struct {
		want string
		args []string
	}{
		{told, []string{"check", path}},
		{told, []string{"run", path, "--out", out}},
		{kept, []string{"run", path, "--out", out}},
		{kept, []string{"run", saved, "--out", out}},
	} {
		if got := testkit.Controller(t, c.args...); got.Status != 0 || !strings.Contains(got.Stdout+got.Stderr, c.want) {
			t.Errorf("%v exits %d without %q:\n%s%s", c.args, got.Status, c.want, got.Stdout, got.Stderr)
		}
	}
	for file, wanted := range map[string][]string{
		"access.log":     {"format: clf", "arrivals: trace"},
		"requests.jsonl": {"format: jsonl", "name_column: url", "arrivals: closed"},
	} {
		text := string(testkit.Prepare(t, testkit.File(t, "s.yaml", replaying(sampleTrace(file), ""))).Resolved())
		for _, want := range wanted {
			if !strings.Contains(text, want) {
				t.Errorf("no %q in:\n%s", want, text)
			}
		}
	}
}

func TestAnImplausibleReadingIsWarnedOf(t *testing.T) {
	prepared := testkit.Prepare(t, testkit.File(t, "s.yaml", replaying(sampleTrace("access.log"), ", format: lines")))
	if !strings.Contains(strings.Join(prepared.Warnings, "\n"), "access.log: no name repeats") {
		t.Errorf("the warnings are %q", prepared.Warnings)
	}
}

func TestASweepOverFormatsRerunsFromItsSavedScenario(t *testing.T) {
	got := testkit.Run(t, replaying("none", "")+fmt.Sprintf("sweep: {clients.0.trace.file: [%q, %q, %q]}",
		sampleTrace("access.log"), sampleTrace("requests.jsonl"), sampleTrace("blocks.lis")))
	again := testkit.RunFile(t, filepath.Join(got.Dir, "scenario.yaml"), 1)
	testkit.SameResults(t, got.Dir, again.Dir)
	if got.Runs[0].FromCache != 4 || got.Runs[1].FromCache != 4 || got.Runs[2].FromCache != 4 {
		t.Errorf("not half of the requests hit: %+v", got.Runs)
	}
}

func TestArrivalsThatAreGivenWinOverALogsTimes(t *testing.T) {
	for set, want := range map[string]string{"arrivals=closed": "closed", "rate=5/s": "poisson", "trace.name_column=url": "closed"} {
		prepared := testkit.Prepare(t, testkit.File(t, "s.yaml", replaying(sampleTrace("access.log"), "")), "clients.0."+set)
		if got := prepared.Runs[0].Scenario.Clients[0].Arrivals; string(got) != want {
			t.Errorf("with %s arrivals are %s, want %s", set, got, want)
		}
	}
}

func TestWholeSecondsDoNotOverflowAnIdleLink(t *testing.T) {
	text := "time,name\n"
	for i := range 1500 {
		text += fmt.Sprintf("%d,obj%d\n", i/500, i)
	}
	got := testkit.Run(t, fmt.Sprintf(`
topology: {line: 2, links: {bandwidth: 1Gbps}}
routers: {capacity: 100}
producers: [{prefix: /p, at: r1}]
clients: [{at: r0, trace: {file: %q, time_column: time}}]
sweep: {clients.0.trace.spread: [true, false]}`, testkit.File(t, "seconds.csv", text)))
	if spread, together := got.Runs[0], got.Runs[1]; spread.Requests != 1500 || spread.Failed != 0 || together.Failed != 591 {
		t.Errorf("of %d requests %d fail, and %d when kept together; want 1500, 0 and 591", spread.Requests, spread.Failed, together.Failed)
	}
	testkit.Near(t, "the mean delay", got.Table(0, "clients.csv")[0].Number("mean_delay_ms"), 2, 0.05)
}

func TestATraceAndACatalogueOfOnePrefixShareNoContent(t *testing.T) {
	got := testkit.Run(t, fmt.Sprintf(`
duration: 2s
topology: {line: 1}
producers: [{prefix: /p, at: r0, contents: 3}]
clients:
  - {at: r0, rate: 100/s, stop: 1s}
  - {at: r0, trace: %q, start: 1s}`, testkit.File(t, "names", "1\nb\n1\n")))
	if misses, rows := got.Runs[0].FromProducer, column(got.Table(0, "contents.csv"), "content"); misses != 5 || rows != "1 2 3 (other)" {
		t.Errorf("%d misses and the rows %q, want 5 and 1 2 3 (other)", misses, rows)
	}
}

func TestRareNamesOfATraceShareOneRow(t *testing.T) {
	rows := testkit.Run(t, replaying(testkit.File(t, "names", "c\na\nb\na\nb\na\nd\ne\nf\n"), ""), "metrics.contents=2").Table(0, "contents.csv")
	if names, requests := column(rows, "content"), column(rows, "requests"); names != "a b (other)" || requests != "3 2 4" {
		t.Errorf("the rows %q have %q requests", names, requests)
	}
}

// mixedScenario has a prefix with a trace alone, one that a trace shares with a catalogue, and one of files.
func mixedScenario(t *testing.T, random *rand.Rand) string {
	trace := func() string {
		text, stem, names := "time,name\n", oneOf(random, "", "/n"), rand.NewZipf(random, 1.1, 4, 300)
		for i := range 300 {
			text += fmt.Sprintf("%d,%s%d\n", i/100, stem, names.Uint64())
		}
		return fmt.Sprintf("{file: %q, time_column: time, time_unit: 100ms}", testkit.File(t, "trace.csv", text))
	}
	return fmt.Sprintf(`
seed: %d
duration: 300ms
topology: {line: 3, links: {bandwidth: 1Gbps}}
routers: {capacity: %s, placement: %s, eviction: %s}
producers:
  - {prefix: /alone, at: r2}
  - {prefix: /shared, at: r2, contents: 50}
  - {prefix: /files, at: r2, contents: 20, files: 3}
clients:
  - {prefix: /alone, at: r0, trace: %s}
  - {prefix: /shared, at: [r0, r1], trace: %s}
  - {prefix: /shared, at: r0, rate: 1000/s}
  - {prefix: /files, at: r1, rate: 100/s}
sweep:
  metrics: [{contents: 0}, {contents: 3, request_log: true}, {contents: 100}, {contents: 10000, request_log: true}]
`, random.Uint32(), oneOf(random, "10", "60"), oneOf(random, "label", anyPolicy(random, caching.Placements())), anyPolicy(random, caching.Evictions()), trace(), trace())
}

func TestNoMetricsKeyChangesAResult(t *testing.T) {
	for seed := range uint64(12) {
		text := mixedScenario(t, rand.New(rand.NewPCG(seed, 2)))
		runs := testkit.Run(t, text).Runs
		for _, run := range runs {
			run.ID, run.Point, run.Params, run.Labels = runs[0].ID, runs[0].Point, runs[0].Params, runs[0].Labels
			if !reflect.DeepEqual(run, runs[0]) || run.Requests < 600 {
				t.Fatalf("seed %d gives\n%+v and\n%+v for%s", seed, runs[0], run, text)
			}
		}
	}
}
