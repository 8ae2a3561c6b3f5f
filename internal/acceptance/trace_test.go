package acceptance

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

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
