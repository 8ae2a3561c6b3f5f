package acceptance

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/testkit"
)

const shortLine = `
duration: 2s
topology: {line: 5}
producers: [{prefix: /v, at: r4, contents: 1000}]
clients: [{at: r0, rate: 100/s}]
`

func runLine(t *testing.T, sets ...string) (testkit.Output, testkit.Results) {
	t.Helper()
	dir := t.TempDir()
	args := []string{"run", testkit.File(t, "line.yaml", shortLine), "--out", dir}
	for _, set := range sets {
		args = append(args, "--set", set)
	}
	output := testkit.Controller(t, args...)
	expectStatus(t, output, 0, "results are in")
	return output, testkit.Read(t, dir)
}

func TestSettingsWithNoEffectGetANote(t *testing.T) {
	for want, sets := range map[string][]string{
		"routers.placement: ccndn keeps Data as edge":  {"routers.placement=ccndn"},
		"it is then the same as lru":                   {"routers.overrides={at: r1, eviction: file}"},
		"routers.eviction: it has no effect where":     {"routers.placement=cost", "routers.eviction=mru"},
		"routers.capacity: it has no effect":           {"sweep.routers.capacity=[100]", "routers.overrides={at: all, capacity: 5}"},
		"routers.placement: it has no effect, as rout": {"sweep={routers.placement.p: [0.1, 0.2]}", "routers={placement: prob, overrides: {at: all, placement: lcd}}"},
		"as the topology sets the capacity":            {"routers.capacity=7", "topology={routers: [{name: r0, capacity: 1}, {name: r4, capacity: 2}], edges: [[r0, r4]]}"},
		"routers.overrides.0.capacity: it has no":      {"routers.overrides=[{at: r1, capacity: 5}, {at: [r1, r2], capacity: 6}]"},
		"no router that routes use has a cache":        {"routers={capacity: 0, placement: lcd}"},
		"routers.overrides.0.placement: it has no":     {"routers.overrides={at: r1, capacity: 0, placement: lcd}"},
		"clients.0.popularity: it has no effect":       {"clients.0.private_share=1", "clients.0.popularity.alpha=1.2"},
		"before these clients begin":                   {"duration={requests: 100}", "clients.1={at: r1, rate: 1/s, start: 1m}"},
		"makes the run 1h longer":                      {"topology.links.loss=0.1", "clients.0.lifetime=1h"},
		"multipath has no effect":                      {"routers.strategy=multipath"},
		"all traffic is of one class":                  {"routers.partition=fair"},
		"producers.1: it has no effect":                {"producers.1={prefix: /w, at: r1}", "clients.0.prefix=/v"},
		"topology.links.queue: it has no effect":       {"topology.links.queue=5"},
		"producers.0.payload: it changes only":         {"sweep={producers.*.payload: [1KB, 2KB]}"},
		"clients.0.phase: it has no effect":            {"clients.0.phase=random"},
		"own evicting (in 2 of 4 runs)":                {"sweep={routers.placement: [lce, cost], routers.eviction: [lru, mru]}"},
	} {
		if notes := testkit.Prepare(t, testkit.File(t, "line.yaml", shortLine), sets...).Notes; !strings.Contains(strings.Join(notes, "\n"), want) {
			t.Errorf("%q gives the notes %q, and none says %q", sets, notes, want)
		}
	}
	_, got := runLine(t, "routers.placement=cost", "routers.overrides={at: r0, capacity: 5}")
	if notes := testkit.Prepare(t, filepath.Join(got.Dir, "scenario.yaml")).Notes; len(notes) > 0 || got.Runs[0].Eviction != "cost" {
		t.Errorf("defaults that are written out give the notes %q; the eviction is %s", notes, got.Runs[0].Eviction)
	}
}

func TestASweptKeyThatChangesNothingIsPointedOut(t *testing.T) {
	output, _ := runLine(t, "repeats=2", "sweep={clients.0.retries: [1, 2], routers.capacity: [5, 50]}")
	if !strings.Contains(output.Stderr, "sweep of clients.0.retries had no effect") || strings.Contains(output.Stderr, "sweep of routers.capacity") {
		t.Errorf("got %s", output.Stderr)
	}
}

func TestAlignedClientsAreWarnedOfAndRandomPhasesMendIt(t *testing.T) {
	crowd := []string{"topology.links.bandwidth=10Mbps", "producers.0.contents=1e9", "duration=10s",
		"clients={at: r0, per_router: 200, rate: 1/s, arrivals: constant, popularity: uniform, retries: 0}"}
	for set, overflows := range map[string]bool{"clients.0.phase=aligned": true, "clients.0.phase=random": false, "topology.links.queue=199": false} {
		output, got := runLine(t, append(crowd, set)...)
		if run := got.Runs[0]; strings.Contains(output.Stderr, "`phase: random`") != overflows || run.Failed > 0 != overflows || run.Requests != 2000 {
			t.Errorf("%s: %d of %d fail, and the command says %s", set, run.Failed, run.Requests, output.Stderr)
		}
	}
}

func TestBurstsAreJudgedByTheDataThatTheyBring(t *testing.T) {
	for clients, overflows := range map[string]bool{
		"{at: r0, per_router: 50, rate: 1/s, popularity: rounds}":                  true,
		"{at: r0, per_router: 200, rate: 1/s, arrivals: constant, prefix: /small}": false,
	} {
		prepared := testkit.Prepare(t, testkit.File(t, "line.yaml", shortLine), "topology.links.bandwidth=10Mbps",
			"producers.1={prefix: /small, at: r4, contents: 20}", "clients="+strings.Replace(clients, "rounds", "rounds, prefix: /v", 1))
		if len(prepared.Warnings) > 0 != overflows {
			t.Errorf("%s: the warnings are %q", clients, prepared.Warnings)
		}
	}
}

func TestACountThatIsNotReachedOrTakesNoTimeIsWarnedOf(t *testing.T) {
	for want, sets := range map[string][]string{
		"Fewer requests were measured": {"duration={requests: 500}", "clients.0.stop=1s"},
		"shorter than one request":     {"duration={requests: 30}", "clients.0.per_router=100", "clients.0.arrivals=constant"},
	} {
		if output, _ := runLine(t, sets...); !strings.Contains(output.Stderr, want) {
			t.Errorf("%q: the command says %s", sets, output.Stderr)
		}
	}
}

func TestHitsAfterARetransmissionArePointedOut(t *testing.T) {
	// Nothing is asked for twice, so every hit is a retransmission that finds its own Data.
	output, got := runLine(t, "clients.0.private_share=1", "clients.0.lifetime=20ms", "topology.links.loss=0.1")
	if run := got.Runs[0]; run.FromCache == 0 || run.Value(metrics.FromCacheAfterRetry) != float64(run.FromCache) || !strings.Contains(output.Stderr, "their own Data") {
		t.Errorf("%v of %d hits after a retry, and the command says %s", run.Value(metrics.FromCacheAfterRetry), run.FromCache, output.Stderr)
	}
	if output, _ := runLine(t); strings.Contains(output.Stderr, "their own Data") {
		t.Errorf("got %s", output.Stderr)
	}
}

func TestATraceThatDoesNotFitTheMeasuredPeriodIsSaidTo(t *testing.T) {
	t.Parallel()
	// The trace lasts for about a second, by its times and also in a closed loop.
	trace := "file: " + namesFile(t, 125, func(i, name int) string { return fmt.Sprintf("%d,n%d", 8*i, name) }) + ", header: false, name_column: 2"
	const inWarmup, cut, outlasted = "inside the warm-up", "cut", "outlasts"
	for _, c := range []struct{ warmup, duration, want string }{
		{"2s", "1s", inWarmup}, {"2s", "null", inWarmup}, {"0s", "500ms", cut}, {"500ms", "9s", outlasted}, {"500ms", "null", ""},
		{"{requests: 125}", "null", inWarmup}, {"{requests: 25}", "{requests: 99}", cut}, {"{requests: 25}", "{requests: 101}", outlasted},
		{"{requests: 25}", "{requests: 100}", ""},
	} {
		for _, times := range []string{"", ", time_column: 1, time_unit: 1ms"} {
			output, _ := runLine(t, "routers.capacity=0", "clients={at: r0, trace: {"+trace+times+"}}", "warmup="+c.warmup, "duration="+c.duration)
			for _, word := range []string{inWarmup, cut, outlasted} {
				if strings.Contains(output.Stderr, " "+word) != (word == c.want) {
					t.Errorf("%+v%s: the command says %s", c, times, output.Stderr)
				}
			}
		}
	}
}

func TestLongSweptValuesAreWholeInDataFiles(t *testing.T) {
	const policy = "{name: mapc, mode: threshold, hop_count: since_producer, node_count: 900, constant: 3, q: %s}"
	output, got := runLine(t, "sweep.routers.placement=[lce, "+fmt.Sprintf(policy, "0.3")+", "+fmt.Sprintf(policy, "0.9")+"]")
	const whole = "mapc(mode=threshold,hop_count=since_producer,node_count=900,constant=3,q=0.9)"
	if table := testkit.Text(t, filepath.Join(got.Dir, "summary.csv")); !strings.Contains(table, whole) || !strings.Contains(output.Stdout, "mapc(…,q=0.9)") {
		t.Errorf("got\n%s%s", table, output.Stdout)
	}
	expectStatus(t, testkit.Controller(t, "report", got.Dir, "--only", "routers.placement="+whole, "--out", t.TempDir()), 0, "report.html")
}
